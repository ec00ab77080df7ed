#include "lesson/referent.h"

#include "lesson/vocabulary.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

const char *referent_name_at(Arena *arena, Words words, int at, int *length)
{
    *length = 0;
    if (at >= words.count || words.items[at].kind != WORD_LETTERS)
        return "";
    const Word *first = &words.items[at], *last = first;
    for (*length = 1; at + *length < words.count && last->end == last[1].start; ++*length, last++)
        if (last[1].kind != WORD_LETTERS && !isdigit((unsigned char)*last[1].key))
            break;
    return name_fold(arena, first->start, last->end - first->start);
}

bool referent_has_name(const Referent *referent, const char *name)
{
    for (int i = 0; i < referent->names.count; i++)
        if (strcasecmp(referent->names.items[i], name) == 0)
            return true;
    return false;
}

static size_t stem_length(const char *key)
{
    const size_t length = strlen(key);
    return length - (length > 0 && key[length - 1] == 's');
}

bool referent_has_noun(const Referent *referent, const char *key)
{
    const size_t length = stem_length(key);
    for (int i = 0; i < referent->nouns.count; i++) {
        const char *noun = referent->nouns.items[i];
        if (stem_length(noun) == length && strncmp(noun, key, length) == 0)
            return true;
    }
    return false;
}

/* Whether the name from `at` to `end` is a whole side of an equation: the x of "so x* = 5". */
static bool is_label(Words words, int at, int end)
{
    end += words_match(words, end, "*|^ *");
    end += words_match(words, end, "( ∞ )|( t )|( inf )|∞");
    if (end == words.count) /* in "x = K" the K is the answer */
        return words_match(words, at - 1, "=") && at > 1 &&
               (words.items[0].kind != WORD_LETTERS ||
                words_find(words_part(words, 0, at), "+|-|/|^") >= 0) &&
               words_find(words, "/ dt =") < 0;
    const bool opens = at == 0 || words_match(words, at - 1, ",") ||
                       words_match(words, at - 1, vocabulary.fillers);
    return opens && words_match(words, end, "=|≈|~|:|→|- >|is|equals");
}

bool referent_is_named(Arena *arena, const Referent *referent, Words answer)
{
    for (int at = 0, length; at < answer.count; at++) {
        if (answer.items[at].kind == WORD_LETTERS && words_match(answer, at, vocabulary.per))
            break;
        const char *name = referent_name_at(arena, answer, at, &length);
        if (length && referent_has_name(referent, name) && is_label(answer, at, at + length))
            return true;
        if (length && !words_match(answer, at - 1, "/|a|an|each") &&
            referent_has_noun(referent, answer.items[at].key))
            return true;
    }
    return false;
}
