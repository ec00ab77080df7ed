#include "lesson/typed_number.h"

#include "expr/parse.h"

#include <math.h>
#include <string.h>

enum { MAX_TRAILING_WORDS = 16, MAX_RESTATEMENTS = 3 };

/* Two forms of one answer may differ by a rounding to two digits, as 2/3 and 0.67 do. */
static const double RESTATEMENT_SLACK = 0.05;

typedef struct {
    Arena *arena;
    const Wording *wording;
    TypedNumber result;
} NumberReader;

static void add_reading(NumberReader *reader, NumberReading reading)
{
    TypedNumber *result = &reader->result;
    if (!isfinite(reading.value)) {
        result->refusal = "That is not a finite number.";
        return;
    }
    for (int i = 0; i < result->readings.count; i++) {
        NumberReading *known = &result->readings.items[i];
        if (numerals_equal(known->value, reading.value)) {
            if (!reading.doubt && (known->doubt || !known->precision.digits))
                *known = reading;
            return;
        }
    }
    if (result->readings.count < ANSWER_MAX_READINGS)
        LIST_PUSH(reader->arena, result->readings, reading);
}

static void add_scaled(NumberReader *reader, NumberReading reading, double factor,
                       const char *doubt)
{
    reading.value *= factor;
    reading.doubt = reading.doubt ? reading.doubt : doubt;
    add_reading(reader, reading);
}

/* Whether a lesson that names no unit may yet count in the scale that the student has typed. */
static bool may_be_implied(const Wording *wording, const Gloss *gloss, double figure)
{
    if (wording->stated || wording->unit.scale || wording->share || !gloss->scale)
        return false;
    if (gloss->unit.scale < 1)
        return !wording->unit.noun && fabs(figure) > 1 && fabs(figure) <= 100;
    const char *word = gloss->scale->key;
    for (int i = 0; i < wording->nouns.count; i++)
        if (strncmp(wording->nouns.items[i], word, strlen(word)) == 0 &&
            strlen(wording->nouns.items[i]) <= strlen(word) + 1)
            return true;
    return strcmp(word, "m") == 0; /* metres, perhaps */
}

/* `reading` is in the question's dimensions, and now gets its scale. */
static void add_scales(NumberReader *reader, NumberReading reading, const Gloss *gloss)
{
    const Wording *wording = reader->wording;
    const double given = gloss->unit.scale, wanted = wording->unit.scale ? wording->unit.scale : 1;
    const char *again = arena_printf(reader->arena, "Mind the scale. The unit here is: %s.",
                                     wording->unit.name ? wording->unit.name : "");
    bool has_amount = false;
    for (Dimension dimension = 0; dimension < DIMENSION_COUNT; dimension++)
        has_amount = has_amount || gloss->unit.parts[0][dimension].power;
    if (given) {
        add_scaled(reader, reading, given / wanted, NULL);
        if (may_be_implied(wording, gloss, reading.figure))
            add_scaled(reader, reading, 1,
                       given < 1 ? "Give the figure alone, without the percent sign."
                                 : "Give the figure alone, in the step's own units.");
    } else if (wanted > 1 && (has_amount || gloss->unit.noun)) {
        add_scaled(reader, reading, 1 / wanted, NULL);
        if (!has_amount)
            add_scaled(reader, reading, 1, again);
    } else {
        add_scaled(reader, reading, 1, NULL);
        add_scaled(reader, reading, 1 / wanted, wanted > 1 ? NULL : again);
        if (wording->share && reading.value > 1)
            add_scaled(reader, reading, 0.01, "If that is a percentage, add the % sign.");
    }
}

/* "2% less" is -2%, unless the question itself asks how much less. */
static void add_signs(NumberReader *reader, NumberReading reading, const Gloss *gloss)
{
    const int asked = reader->wording->trend;
    NumberReading turned = reading;
    turned.value = -reading.value;
    if (reading.value <= 0 || gloss->trend == 0 || (gloss->trend > 0 && asked > 0)) {
        add_scales(reader, reading, gloss);
        return;
    }
    if (gloss->trend == asked)
        add_scales(reader, reading, gloss);
    add_scales(reader, turned, gloss);
    /* In a whole sentence the word may be about something else. */
    reading.doubt = "Give the number alone, with its sign.";
    if (gloss->unit.noun || gloss->unit.parts[0][DIMENSION_TIME].power)
        add_scales(reader, reading, gloss);
}

/* A scale word's language says which mark is the decimal one, and nobody writes 425,000 for 425. */
static const char *doubt_on_marks(const Respelling *way, const Gloss *gloss, double figure)
{
    const bool foreign = way->mark && gloss->mark && way->mark != gloss->mark;
    const bool idle = way->mark == DECIMAL_COMMA && figure == round(figure) &&
                      numerals_precision(way->text).digits && strstr(way->text, ".000");
    return foreign || idle ? "That mark can be read in two ways. Leave out any between thousands, "
                             "and use a point for decimals."
                           : NULL;
}

static const Expr *arithmetic(Arena *arena, const char *text, const Scope *scope, Error *error)
{
    return expr_parse(arena, span_of(arena, text), scope, error);
}

static void add_figure(NumberReader *reader, const char *text, Gloss gloss)
{
    Arena *arena = reader->arena;
    Respelling ways[2];
    Error error;
    int count = numerals_respell(arena, text, true, ways);
    if (strchr(text, ',') && arithmetic(arena, text, &(Scope){0}, &error)) {
        ways[0] = (Respelling){text, DECIMAL_EITHER}; /* its commas part arguments */
        count = 1;
    }
    const char *percent = strchr(text, '%');
    /* The sign in "2 x 10^3 %" is the whole figure's, and is read as its unit. */
    if (percent && !percent[1] &&
        numerals_precision(arena_text(arena, ways[0].text, strcspn(ways[0].text, "%"))).digits)
        return;
    if (percent && !gloss.unit.scale)
        gloss.unit.scale = 1; /* the arithmetic has taken care of it */
    const Unit *wanted = &reader->wording->unit;
    const double factor = unit_factor(&gloss.unit, wanted);
    bool read = false;
    for (int i = 0; i < count; i++) {
        const Respelling *way = &ways[gloss.mark == DECIMAL_COMMA ? count - 1 - i : i];
        const Expr *expr = arithmetic(arena, way->text, &(Scope){0}, &error);
        if (!expr || statement_is_condition(expr))
            continue;
        read = true;
        const double figure = expr_eval(expr, NULL);
        if (!isnan(factor))
            add_signs(reader,
                      (NumberReading){figure * factor, figure, numerals_precision(way->text),
                                      doubt_on_marks(way, &gloss, figure)},
                      &gloss);
        else if (wanted->name)
            reader->result.refusal = arena_printf(
                arena, "That is another kind of unit. The one here is: %s.", wanted->name);
        else
            reader->result.refusal = "This answer has no unit. Give the number alone.";
    }
    reader->result.has_unit |=
        read && (gloss.unit.scale || gloss.unit.noun || unit_has_dimension(&gloss.unit));
}

/* Where the words from `at` on stop making sense after a figure; their count if they all do. */
static int read_trailing(Words words, int at, const Wording *wording, Gloss *gloss)
{
    for (int length; at < words.count; at += length) {
        const bool hyphen = words_match(words, at, "-") && at + 1 < words.count &&
                            words.items[at + 1].kind == WORD_LETTERS;
        length = hyphen || words_match(words, at, "(|)|[|]|{|}|,|.|\\ ,|\\ text|\\ mathrm");
        length =
            length ? 1 + (*words.items[at].key == '\\') : gloss_read(words, at, wording, gloss);
        if (length == 0)
            break;
    }
    return at;
}

/* Passes over "it is about", "N is" or "£", and puts a figure for any number in words. */
static Words after_leading(NumberReader *reader, Words words, Gloss *gloss)
{
    Arena *arena = reader->arena;
    const char *sign = "", *figure = "";
    int at = 0;
    for (int length; at < words.count; at += length) {
        const bool is_word = words.items[at].kind == WORD_LETTERS;
        if ((length = numerals_from_words(arena, words, at, &figure))) {
            at += length;
            break;
        }
        figure = "";
        if (is_word && strlen(words.items[at].key) > 2 &&
            !words_match(words, at - 1, vocabulary.in) &&
            number_word_at(scale_words, words, at, &length)) {
            figure = "1"; /* "a million" */
            break;
        }
        if (words_match(words, at, "- £|- $|- €")) {
            sign = "-";
            length = 1;
        } else if (at > 0 && words_match(words, at, ",|.") && words.items[at].end[0] == ' ') {
            length = 1;
        } else if (words_match(words, at, "min (") ||
                   !(length = gloss_read(words, at, reader->wording, gloss))) {
            if (at > 0 || !is_word || !words_match(words, 1, vocabulary.copulas))
                break;
            length = words_match(words, 0, vocabulary.negations) ? words.count : 2;
        }
    }
    const char *rest = words_text(arena, words_part(words, at, words.count));
    return words_of(arena, arena_printf(arena, "%s%s %s", sign, figure, rest));
}

/* Why nothing could be read. `stray` is the word at which a unit stopped making sense, if any. */
static const char *refusal_of(const NumberReader *reader, Words words, const Word *stray)
{
    Arena *arena = reader->arena;
    Respelling ways[2];
    Error error;
    numerals_respell(arena, words_text(arena, words), false, ways);
    const Expr *formula = arithmetic(arena, ways[0].text, reader->wording->scope, &error);
    if (formula && statement_is_condition(formula))
        return "Give one number only.";
    if (formula)
        return "Work that out with this step's values, and give a number, or arithmetic such as "
               "ln(2)/3.";
    if (stray && stray->kind == WORD_LETTERS)
        return arena_printf(arena,
                            "I cannot tell what '%.*s' does to the number. Give just the number, "
                            "with its unit if you like.",
                            (int)(stray->end - stray->start), stray->start);
    for (int i = 0; i < words.count; i++)
        if (words.items[i].kind == WORD_LETTERS && strlen(words.items[i].key) > 2 &&
            !words_match(words, i + 1, "("))
            return "Give a number, or arithmetic such as ln(2)/3.";
    return arena_printf(arena, "I cannot read that: %s.", error.message);
}

/* One figure among words. Each place where the figure may end is tried, the last first. */
static TypedNumber read_amount(Arena *arena, Words typed, const Wording *wording)
{
    NumberReader reader = {arena, .wording = wording};
    Gloss leading = {0};
    const Words words = after_leading(&reader, typed, &leading);
    const Word *stray = NULL;
    for (int end = words.count; end > 0 && end >= words.count - MAX_TRAILING_WORDS; end--) {
        Gloss gloss = leading;
        const int stop = read_trailing(words, end, wording, &gloss);
        const char *figure = words_text(arena, words_part(words, 0, end));
        if (stop == words.count)
            add_figure(&reader, figure, gloss);
        else if (words.items[end - 1].kind == WORD_DIGITS && !stray)
            stray = &words.items[stop];
    }
    TypedNumber *result = &reader.result;
    if (result->readings.count > 0)
        result->refusal = NULL;
    else if (!result->refusal)
        result->refusal = words.count ? refusal_of(&reader, words, stray)
                                      : "Give a number, or arithmetic such as ln(2)/3.";
    return *result;
}

/* The readings of `first` that `second` bears out, as in "0.75 or 75%". */
static TypedNumber agreed(Arena *arena, const TypedNumber *first, const TypedNumber *second)
{
    TypedNumber both = {.has_unit = true};
    for (int i = 0; i < first->readings.count; i++) {
        const NumberReading *one = &first->readings.items[i];
        bool found = false;
        for (int j = 0; j < second->readings.count; j++) {
            const NumberReading *other = &second->readings.items[j];
            /* The same form twice, as in "420 or 430", is two guesses. */
            const bool same_form =
                one->precision.digits && other->precision.digits &&
                numerals_equal(one->value * other->figure, other->value * one->figure);
            const double slack = same_form ? 0 : RESTATEMENT_SLACK * fabs(one->value);
            found = found || (!other->doubt && (numerals_equal(one->value, other->value) ||
                                                fabs(one->value - other->value) <= slack));
        }
        if (found && (both.readings.count > 0 || !one->doubt))
            LIST_PUSH(arena, both.readings, *one);
    }
    both.refusal = both.readings.count ? NULL : "Give one number only.";
    return both;
}

/* A figure, perhaps with another form of it in brackets: "3/4 (0.75)". */
static TypedNumber read_side(Arena *arena, Words words, const Wording *wording)
{
    const TypedNumber whole = read_amount(arena, words, wording);
    if (!words_match(words, words.count - 1, ")"))
        return whole;
    int open = words.count - 1;
    for (int depth = -1; open > 0 && depth < 0;)
        depth += word_nesting(&words.items[--open]);
    if (open == 0 || words.items[open - 1].end == words.items[open].start)
        return whole;
    const int joint =
        words_match(words, open + 1, vocabulary.restating) + words_match(words, open + 1, "=");
    const TypedNumber before = read_amount(arena, words_part(words, 0, open), wording),
                      inside = read_amount(
                          arena, words_part(words, open + 1 + joint, words.count - 1), wording);
    NumberReader reader = {arena, wording, agreed(arena, &before, &inside)};
    if (reader.result.refusal)
        return whole;
    for (int i = 0; !before.has_unit && !inside.has_unit && i < whole.readings.count; i++)
        add_reading(&reader, whole.readings.items[i]); /* "2 (2)" is a product as well */
    return reader.result;
}

static bool is_formula(Arena *arena, Words side, const Wording *wording)
{
    Error error;
    return statement_is_label(side) ||
           arithmetic(arena, words_text(arena, side), wording->scope, &error);
}

/* The last side that is a number counts. Those after it, and between, must be plain formulas. */
static TypedNumber read_statement(Arena *arena, Words words, const Wording *wording)
{
    const Statement statement = statement_of(arena, words);
    const Words *sides = statement.sides.items;
    int side = statement.sides.count - 1;
    const TypedNumber last = read_side(arena, sides[side], wording);
    TypedNumber number = last;
    if (number.refusal && side > 0 && is_formula(arena, sides[side], wording))
        number = read_side(arena, sides[--side], wording);
    if (number.refusal)
        return last;
    /* "N = 425 when t = 8" */
    if (side > 1 && !is_formula(arena, sides[side - 1], wording) &&
        read_side(arena, sides[side - 1], wording).refusal)
        return (TypedNumber){.refusal = "Give one number only."};
    const char *refusal = statement_refusal(&statement, wording);
    return refusal ? (TypedNumber){.refusal = refusal} : number;
}

/* How many words at `at` part one form of the answer from the next. */
static int joint_at(Words words, int at)
{
    if (words_match(words, at, "or so") || words_match(words, at - 1, "mais ou menos"))
        return 0;
    return words_match(words, at, vocabulary.restating);
}

TypedNumber typed_number_read(Arena *arena, const char *typed, const Wording *wording)
{
    if (strlen(typed) > ANSWER_MAX_BYTES)
        return (TypedNumber){.refusal = "That is too long for a number."};
    const Words words = words_of(arena, words_tidy(arena, typed));
    TypedNumber number = {0};
    for (int at = 0, first = 0, depth = 0, forms = 0; at <= words.count; at++) {
        const int joint = depth == 0 && at > first ? joint_at(words, at) : 0;
        depth += at < words.count ? word_nesting(&words.items[at]) : 0;
        if (!joint && at < words.count)
            continue;
        const TypedNumber form = read_statement(arena, words_part(words, first, at), wording);
        if (++forms > MAX_RESTATEMENTS)
            return (TypedNumber){.refusal = "Give one number only."};
        number = forms > 1 ? agreed(arena, &number, &form) : form;
        first = at + joint;
        at += joint ? joint - 1 : 0;
    }
    return number;
}
