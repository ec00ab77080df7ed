#include "lesson/words.h"

#include <ctype.h>
#include <string.h>
#include <utf8proc.h>

enum { MAX_PARTS = 20 }; /* Unicode's longest decomposition has 18 */

static bool is_among(int codepoint, const char *characters)
{
    while (*characters)
        if (text_next(&characters) == codepoint)
            return true;
    return false;
}

/* The character's compatibility form, without case or accents. */
static void add_folded(Builder *out, int codepoint)
{
    if (codepoint < 0x80) {
        builder_add_char(out, codepoint >= 'A' && codepoint <= 'Z' ? codepoint | ' ' : codepoint);
        return;
    }
    if (name_of_greek(utf8proc_tolower(codepoint))) {
        builder_add(out, name_of_greek(utf8proc_tolower(codepoint)));
        return;
    }
    if (utf8proc_category(codepoint) == UTF8PROC_CATEGORY_SM && codepoint > (int)U'−') {
        builder_add_char(out, codepoint); /* the stroke of ≠ is no accent */
        return;
    }
    utf8proc_int32_t parts[MAX_PARTS];
    const utf8proc_ssize_t count = utf8proc_decompose_char(
        codepoint, parts, MAX_PARTS,
        UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_STRIPMARK | UTF8PROC_CASEFOLD, NULL);
    for (int i = 0; i < count && i < MAX_PARTS; i++)
        builder_add_char(out, parts[i] == U'−' ? '-' : parts[i] == U'⁄' ? '/' : parts[i]);
}

static void add_tidied(Builder *out, int codepoint)
{
    const char last = out->length ? out->text[out->length - 1] : ' ';
    if (text_is_space(codepoint)) {
        builder_add(out, last == ' ' ? "" : " ");
    } else if (is_among(codepoint, "−–—‐‑")) {
        builder_add(out, "-");
    } else if (is_among(codepoint, "’‘′")) {
        builder_add(out, "'");
    } else if (is_among(codepoint, "¼½¾⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞")) {
        const char before = last == ' ' && out->length > 1 ? out->text[out->length - 2] : last;
        const bool mixed = isdigit((unsigned char)before);
        builder_add(out, !mixed ? "(" : last == ' ' ? "" : " ");
        add_folded(out, codepoint);
        builder_add(out, mixed ? "" : ")");
    } else if (codepoint >= (int)U'！' && codepoint <= (int)U'～') {
        builder_add_char(out, codepoint - (int)U'！' + '!');
    } else if (utf8proc_category(codepoint) != UTF8PROC_CATEGORY_CF &&
               !is_among(codepoint, "\"“”„«»`¿¡")) {
        builder_add_char(out, codepoint);
    }
}

/* In many fonts ln looks like In. "In 2 years" stays as it is. */
static void mend_ln(char *text)
{
    for (char *at = text; (at = strstr(at, "In")); at++) {
        const char *next = at + 2 + (at[2] == ' ');
        const size_t digits = strspn(next, "0123456789");
        const bool divided = next[digits + strspn(next + digits, " ")] == '/';
        if ((at == text || !isalpha((unsigned char)at[-1])) &&
            (*next == '(' || (digits && (at[2] != ' ' || divided))))
            *at = 'l';
    }
}

char *words_tidy(Arena *arena, const char *text)
{
    Builder out = builder_new(arena);
    while (*text)
        add_tidied(&out, text_next(&text));
    mend_ln(out.text);
    char *start = out.text, *end = out.text + out.length;
    for (;; start++, end--) {
        while (end > start && strchr(" .,;!?", end[-1]))
            end--;
        start += start < end && *start == ' ';
        if (end - start < 2 || *start != end[-1] || !strchr("$'", *start))
            break;
    }
    *end = '\0';
    return start;
}

static WordKind kind_of(int codepoint)
{
    if (codepoint >= '0' && codepoint <= '9')
        return WORD_DIGITS;
    const bool accent = utf8proc_category(codepoint) == UTF8PROC_CATEGORY_MN;
    return accent || name_starts_with(codepoint) ? WORD_LETTERS : WORD_SIGN;
}

Words words_of(Arena *arena, const char *text)
{
    Words words = {0};
    while (*text) {
        const char *start = text;
        const int first = text_next(&text);
        if (text_is_space(first))
            continue;
        const WordKind kind = kind_of(first);
        Builder key = builder_new(arena);
        add_folded(&key, first);
        for (const char *next = text; kind != WORD_SIGN && *text; text = next) {
            const int codepoint = text_next(&next);
            if (kind_of(codepoint) != kind)
                break;
            add_folded(&key, codepoint);
        }
        LIST_PUSH(arena, words, (Word){kind, start, text, key.text});
    }
    return words;
}

Words words_part(Words words, int first, int end)
{
    return first >= 0 && first < end ? (Words){words.items + first, end - first, end - first}
                                     : (Words){0};
}

char *words_text(Arena *arena, Words words)
{
    if (words.count == 0)
        return arena_text(arena, "", 0);
    return arena_text(arena, words.items[0].start, LIST_LAST(words).end - words.items[0].start);
}

static int entry_match(Words words, int at, const char *entry)
{
    for (int count = 1; at + count <= words.count; count++) {
        const char *key = words.items[at + count - 1].key;
        if (*key != *entry)
            return 0;
        const size_t length = strcspn(entry, " |");
        if (strncmp(key, entry, length) != 0 || key[length])
            return 0;
        if (entry[length] != ' ')
            return count;
        entry += length + 1;
    }
    return 0;
}

int words_match(Words words, int at, const char *list)
{
    int longest = 0;
    for (const char *entry = list; at >= 0 && entry; entry = strchr(entry, '|')) {
        entry += *entry == '|';
        const int count = entry_match(words, at, entry);
        longest = count > longest ? count : longest;
    }
    return longest;
}

int words_find(Words words, const char *list)
{
    for (int at = 0; at < words.count; at++)
        if (words_match(words, at, list))
            return at;
    return -1;
}

int word_nesting(const Word *word)
{
    return strchr("([{", *word->start) ? 1 : strchr(")]}", *word->start) ? -1 : 0;
}
