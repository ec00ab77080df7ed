#include "lesson/typed_point.h"

#include <math.h>
#include <string.h>

enum { MAX_CUTS = 12 }; /* places tried for each kind of gap */

/* What may part x from y, from the surest to the least sure. */
typedef enum { GAP_SEMICOLON, GAP_COMMA_AND_SPACE, GAP_SPACE, GAP_COMMA } PointGap;

/* How many words the gap before word `at` takes, or -1 if there is none of that kind. */
static int gap_at(Words words, int at, PointGap gap)
{
    const Word *word = &words.items[at];
    if (gap == GAP_SPACE) {
        const bool signs_next = words_match(words, at, "-") && word->end[0] != ' ';
        const bool after_operator = words_match(words, at - 1, "+|-|*|/|^|=|,");
        return word[-1].end != word->start && !after_operator &&
                       (word->kind != WORD_SIGN || signs_next)
                   ? 0
                   : -1;
    }
    if (gap == GAP_SEMICOLON)
        return words_match(words, at, ";|and") ? 1 : -1;
    const bool in_figure = word[-1].kind == WORD_DIGITS && *word->end >= '0' && *word->end <= '9';
    return words_match(words, at, ",") && in_figure == (gap == GAP_COMMA) ? 1 : -1;
}

static Words unbracketed(Words words)
{
    int depth = 0;
    for (int at = 0; at < words.count; at++)
        if ((depth += word_nesting(&words.items[at])) <= 0 && at < words.count - 1)
            return words;
    return words.count > 2 && depth == 0 ? words_part(words, 1, words.count - 1) : words;
}

/* Passes over the "(t, N) =" or "at" before a pair in brackets. */
static Words pair_of(Words words)
{
    int open = words.count - 1;
    for (int depth = words_match(words, open, ")|]") ? -1 : 0; open > 0 && depth < 0;)
        depth += word_nesting(&words.items[--open]);
    const bool led = words_match(words, open - 1, "=|≈") ||
                     (open == 1 && words_match(words, 0, vocabulary.fillers));
    const Words pair = words_part(words, open, words.count);
    return unbracketed(led && words_find(pair, ",|;") >= 0 ? pair : words);
}

/* In "(N2, N1) = (100, 0)" the first name goes with the first figure. */
static Words labelled_pair_of(Arena *arena, Words words)
{
    const Words pair = pair_of(words);
    int length;
    referent_name_at(arena, words, 1, &length);
    if (!length || pair.count == 0 || pair.items <= words.items + 1 ||
        !words_match(words, 0, "(") || !words_match(words, 1 + length, ",|;"))
        return pair;
    return words_of(arena, arena_printf(arena, "%s = %s",
                                        words_text(arena, words_part(words, 1, 1 + length)),
                                        words_text(arena, pair)));
}

typedef struct {
    Arena *arena;
    const Wording *wordings;
    bool needs_height;
    TypedPoint point;
} PointReader;

/* `pattern` says how the text was parted. `up` may have no readings if no height is needed. */
static void add_points(PointReader *reader, PointReading pattern, const TypedNumber *across,
                       const TypedNumber *up)
{
    const NumberReading none = {.value = NAN, .figure = NAN};
    for (int i = 0; i < across->readings.count; i++) {
        for (int j = 0; j < (reader->needs_height ? up->readings.count : 1); j++) {
            const NumberReading *x = &across->readings.items[i],
                                *y = up->readings.count ? &up->readings.items[j] : &none;
            pattern.x = x->value;
            pattern.is_worked = x->precision.digits == 0 && x->value != 0;
            pattern.y = reader->needs_height ? y->value : NAN;
            pattern.figures = (Point){x->figure, y->figure};
            pattern.doubt = x->doubt || !reader->needs_height ? x->doubt : y->doubt;
            if (reader->point.readings.count < ANSWER_MAX_READINGS)
                LIST_PUSH(reader->arena, reader->point.readings, pattern);
        }
    }
}

static bool has_figure(Words words)
{
    for (int at = 0; at < words.count; at++)
        if (words.items[at].kind == WORD_DIGITS)
            return true;
    return false;
}

/* The parts are x and y in that order, unless their labels say otherwise. */
static void add_pair(PointReader *reader, const Words parts[2], PointReading pattern, bool is_sure)
{
    Arena *arena = reader->arena;
    bool in_order = false, swapped = false;
    for (int i = 0; i < 2; i++) {
        in_order = in_order || referent_is_named(arena, &reader->wordings[i].sought, parts[i]);
        swapped = swapped || referent_is_named(arena, &reader->wordings[i].others, parts[i]);
    }
    if (in_order && swapped)
        return;
    pattern.is_labelled = referent_is_named(arena, &reader->wordings[1].sought, parts[!swapped]);
    const TypedNumber across = typed_number_read(arena, words_text(arena, parts[swapped]),
                                                 &reader->wordings[0]),
                      up = typed_number_read(arena, words_text(arena, parts[!swapped]),
                                             &reader->wordings[1]);
    const bool is_aside = is_sure && (pattern.is_labelled || !has_figure(parts[!swapped]));
    if (!up.refusal || (!reader->needs_height && is_aside))
        add_points(reader, pattern, &across, &up);
}

static void add_pairs(PointReader *reader, Words words, PointGap gap)
{
    for (int at = 1, depth = 0, cuts = 0; at < words.count && cuts < MAX_CUTS; at++) {
        depth += word_nesting(&words.items[at - 1]);
        const int length = depth == 0 ? gap_at(words, at, gap) : -1;
        if (length < 0)
            continue;
        cuts++;
        const Words parts[] = {words_part(words, 0, at),
                               words_part(words, at + length, words.count)};
        const bool is_loose = gap == GAP_SPACE || words_match(words, at, "and");
        add_pair(reader, parts, (PointReading){.cut = at, .is_loose = is_loose},
                 gap <= GAP_COMMA_AND_SPACE);
    }
}

TypedPoint typed_point_read(Arena *arena, const char *typed, const Wording wordings[2],
                            bool needs_height)
{
    if (strlen(typed) > ANSWER_MAX_BYTES)
        return (TypedPoint){.refusal = "That is too long for a point."};
    const Words words = labelled_pair_of(arena, words_of(arena, words_tidy(arena, typed)));
    PointReader reader = {arena, wordings, .needs_height = needs_height};
    TypedPoint *point = &reader.point;
    add_pairs(&reader, words, GAP_SEMICOLON);
    if (point->readings.count == 0)
        add_pairs(&reader, words, GAP_COMMA_AND_SPACE);
    if (point->readings.count > 0)
        return *point;
    const char *refusal = "Give the point as two numbers, across and then up: x, y.";
    /* "875,5" and "1 200" are one number before they are two, and the space parts "9,6 331". */
    if (!needs_height) {
        const TypedNumber whole = typed_number_read(arena, words_text(arena, words), wordings);
        add_points(&reader, (PointReading){0}, &whole, &(TypedNumber){0});
        refusal = words.count && words.items[0].kind == WORD_DIGITS
                      ? whole.refusal
                      : "Give the place along the horizontal axis.";
    }
    if (point->readings.count == 0)
        add_pairs(&reader, words, GAP_SPACE);
    add_pairs(&reader, words, GAP_COMMA);
    point->refusal = point->readings.count ? NULL : refusal;
    return *point;
}
