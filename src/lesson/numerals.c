#include "lesson/numerals.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#define DIGITS "0123456789"

/* Well above the rounding of a line of arithmetic, and below any digit that is typed. */
static const double LAST_BITS = 1e-9;

static bool is_digit(char character)
{
    return isdigit((unsigned char)character);
}

static bool touches_next(Words words, int at)
{
    return at >= 0 && at + 1 < words.count && words.items[at].end == words.items[at + 1].start;
}

static bool has_kind(Words words, int at, WordKind kind)
{
    return at >= 0 && at < words.count && words.items[at].kind == kind;
}

static bool stands_between_factors(Words words, int at)
{
    return at > 0 && at + 1 < words.count &&
           (words.items[at - 1].kind != WORD_SIGN || word_nesting(&words.items[at - 1]) < 0 ||
            isdigit((unsigned char)*words.items[at - 1].key)) &&
           (words.items[at + 1].kind != WORD_SIGN || word_nesting(&words.items[at + 1]) > 0 ||
            words_match(words, at + 1, "\\|√"));
}

static bool is_times(Words words, int at, bool x_is_times)
{
    if (words_match(words, at - 1, "% of|% de") && has_kind(words, at + 1, WORD_DIGITS))
        return true;
    if (!stands_between_factors(words, at))
        return false;
    if (words_match(words, at, ".")) {
        const bool after_digits = has_kind(words, at - 1, WORD_DIGITS);
        if (touches_next(words, at) && has_kind(words, at + 1, WORD_DIGITS))
            return touches_next(words, at - 1) && !after_digits;
        return !after_digits || !words_match(words, at + 1, "e") || words_match(words, at + 2, "^");
    }
    return words_match(words, at, vocabulary.times) || (x_is_times && words_match(words, at, "x"));
}

/* "3 1/3": a whole number that stands by itself, then a proper fraction. */
static bool is_mixed_fraction(Words words, int at)
{
    double above, below;
    return has_kind(words, at, WORD_DIGITS) && has_kind(words, at + 1, WORD_DIGITS) &&
           words_match(words, at + 2, "/") && has_kind(words, at + 3, WORD_DIGITS) &&
           !(touches_next(words, at - 1) && !words_match(words, at - 1, "-|+|*|(")) &&
           !words_match(words, at + 4, ".|,|^") && *words.items[at + 1].key != '0' &&
           number_read(words.items[at + 1].key, &above) &&
           number_read(words.items[at + 3].key, &below) && above < below;
}

/* Adds a function's name in lower case, and parts it from a figure: ln2 is ln 2. In log10 and
 * log2(8) the figure is the base. */
static bool add_function(Builder *out, Words words, int at)
{
    const Builtin *builtin = builtin_find(words.items[at].key);
    if (!builtin || !builtin->name[1]) /* E need not be e */
        return false;
    const bool has_base = words_match(words, at, "log 10") || words_match(words, at + 2, "(");
    const bool joined = touches_next(words, at) && has_kind(words, at + 1, WORD_DIGITS);
    builder_printf(out, "%s%s", builtin->name, joined && !has_base ? " " : "");
    return true;
}

static const char *with_plain_signs(Arena *arena, const char *text, bool x_is_times)
{
    const Words words = words_of(arena, text);
    Builder out = builder_new(arena);
    for (int at = 0; at < words.count; at++) {
        const Word *word = &words.items[at];
        const int out_of = words_match(words, at, vocabulary.out_of);
        builder_add(&out, at > 0 && !touches_next(words, at - 1) ? " " : "");
        if (is_times(words, at, x_is_times)) {
            builder_add(&out, "*");
        } else if (words_match(words, at, vocabulary.minus)) {
            builder_add(&out, "-");
        } else if (has_kind(words, at - 1, WORD_DIGITS) && out_of &&
                   has_kind(words, at + out_of, WORD_DIGITS)) {
            builder_add(&out, "/");
            at += out_of - 1;
        } else if (is_mixed_fraction(words, at)) {
            builder_printf(&out, "(%s + %s/%s)", word->key, word[1].key, word[3].key);
            at += 3;
        } else if (words_match(words, at, "{ , }")) { /* LaTeX's decimal comma */
            builder_add(&out, ",");
            at += 2;
        } else if (!add_function(&out, words, at)) {
            builder_add_bytes(&out, word->start, word->end - word->start);
        }
    }
    return out.text;
}

/* The end of the groups of thousands that follow a numeral's first digits, or `at` if there are
 * none. All but the last may have two digits, as in India. */
static const char *after_groups(const char *start, const char *at, char separator)
{
    const char *end = at;
    const char mark = *at;
    if (at == start || at - start > 3 || *start == '0' || !mark ||
        (mark != separator && !strchr(" '_", mark)))
        return at;
    while (*at == mark) {
        const size_t digits = strspn(at + 1, DIGITS);
        if (digits != 3 && (digits != 2 || mark != ','))
            break;
        at += 1 + digits;
        end = digits == 3 ? at : end;
    }
    return end;
}

/* Adds the numeral at `*text` and moves past it. False, with neither changed, if it cannot be
 * written so with this decimal mark. */
static bool add_numeral(Builder *out, const char **text, DecimalMark mark)
{
    const bool comma = mark == DECIMAL_COMMA;
    const char *start = *text;
    const char *whole_end = after_groups(start, start + strspn(start, DIGITS), comma ? '.' : ',');
    const size_t raised = comma && strncmp(whole_end, "·", strlen("·")) == 0 ? strlen("·") : 0;
    const char *fraction = whole_end + (raised ? raised : *whole_end == (comma ? ',' : '.'));
    const size_t places = fraction > whole_end ? strspn(fraction, DIGITS) : 0;
    const char *end = places ? fraction + places : whole_end;
    const bool times_ten = comma && strncmp(end, ".10^", 4) == 0;
    if (end == start || (!times_ten && (*end == '.' || *end == ',') && is_digit(end[1])))
        return false;
    for (const char *at = start; at < whole_end; at++)
        builder_add_bytes(out, at, is_digit(*at));
    if (places)
        builder_printf(out, ".%.*s", (int)places, fraction);
    builder_add(out, times_ten ? "*" : "");
    *text = end + times_ten;
    return true;
}

/* NULL if a numeral does not suit `mark`, unless `mixed` lets it take the other. */
static const char *with_plain_numerals(Arena *arena, const char *text, DecimalMark mark, bool mixed)
{
    const DecimalMark other = mark == DECIMAL_POINT ? DECIMAL_COMMA : DECIMAL_POINT;
    Builder out = builder_new(arena);
    for (bool in_name = false; *text;) {
        const bool bare_fraction =
            is_digit(text[1]) && (*text == '.' || (*text == ',' && out.length == 0));
        if (in_name || !(is_digit(*text) || bare_fraction)) {
            const int codepoint = text_next(&text);
            in_name = in_name ? name_goes_on_with(codepoint) : name_starts_with(codepoint);
            builder_add_char(&out, codepoint);
        } else if (!add_numeral(&out, &text, mark) && !(mixed && add_numeral(&out, &text, other))) {
            return NULL;
        }
    }
    return out.text;
}

int numerals_respell(Arena *arena, const char *text, bool x_is_times, NumeralSpelling ways[2])
{
    text = with_plain_signs(arena, text, x_is_times);
    int count = 0;
    for (int mixed = 0; mixed < 2 && count == 0; mixed++) {
        for (DecimalMark mark = DECIMAL_POINT; mark <= DECIMAL_COMMA; mark++) {
            const char *respelt = with_plain_numerals(arena, text, mark, mixed);
            if (respelt && (count == 0 || strcmp(respelt, ways[0].text) != 0))
                ways[count++] = (NumeralSpelling){respelt, mark};
        }
    }
    if (count < 2)
        ways[0] = (NumeralSpelling){count ? ways[0].text : text, DECIMAL_EITHER};
    return count ? count : 1;
}

/* A whole number below a thousand, its parts in falling order: "four hundred and twenty-five". */
static int read_cardinal(Words words, int start, double *value)
{
    int at = start, length;
    *value = 0;
    for (double room = 1000;;) {
        const int joint =
            at > start && (words_match(words, at, vocabulary.plus) || words_match(words, at, "-"));
        const NumberWord *row = number_word_at(cardinal_words, words, at + joint, &length);
        if (!row || row->value >= room)
            return at - start;
        at += joint + length;
        const bool hundreds = room == 1000 && row->value < 100 && words_match(words, at, "hundred");
        const double part = hundreds ? 100 * row->value : row->value;
        at += hundreds;
        *value += part;
        room = part >= 100 ? 100 : part >= 20 ? 10 : 0;
    }
}

int numerals_from_words(Arena *arena, Words words, int at, const char **figure)
{
    const int sign = words_match(words, at, vocabulary.minus);
    const char *minus = sign ? "-" : "";
    double count;
    int length, end = at + sign + read_cardinal(words, at + sign, &count);
    const bool counted = end > at + sign;
    const NumberWord *scale = number_word_at(scale_words, words, end, &length);
    if (counted && scale && scale->value == 1000) {
        double rest;
        const int start = end + length + words_match(words, end + length, vocabulary.plus);
        const int more = read_cardinal(words, start, &rest);
        count = more ? 1000 * count + rest : count;
        end = more ? start + more : end;
    }
    const int hyphen = counted && words_match(words, end, "-");
    const int half = counted ? words_match(words, end, "and a half|e meio|e meia|y medio") : 0;
    const NumberWord *part = number_word_at(fraction_words, words, end + hyphen, &length);
    if (part) {
        *figure = arena_printf(arena, "%s%g/%g", minus, counted ? count : 1, part->value);
        end += hyphen + length;
        return end + words_match(words, end, "a|an|of a|of an") - at; /* "half a year" is no rate */
    }
    *figure = arena_printf(arena, "%s%g", minus, half ? count + 0.5 : count);
    return counted ? end + half - at : 0;
}

/* Whether the text is nothing, or only a power of ten: "e5", "*10^5", "×10⁵". */
static bool is_exponent(const char *text)
{
    static const char *const signs[] = {"*", "×", "·", "⋅", "\\times", "\\cdot"};
    text += strspn(text, " ");
    if (!*text || *text == 'e' || *text == 'E')
        return !*text || (text[1] && !text[2 + strspn(text + 2, DIGITS " ")]);
    for (int i = 0; i < COUNT_OF(signs); i++) {
        if (strncmp(text, signs[i], strlen(signs[i])) != 0)
            continue;
        text += strlen(signs[i]);
        text += strspn(text, " ");
        if (strncmp(text, "10", 2) != 0 || !text[2] || is_digit(text[2]))
            return false;
        text += 2;
        if (*text == '^') {
            text += 1 + strspn(text + 1, "({-+");
            return !text[strspn(text, DIGITS ")} ")];
        }
        for (const char *next = text; *text && text_superscript(text_next(&next));)
            text = next;
        return !text[strspn(text, " ")];
    }
    return false;
}

Precision numerals_precision(const char *respelt)
{
    const char *text = respelt + strspn(respelt, "+- ");
    const size_t length = strspn(text, DIGITS ".");
    const char *first = text + strspn(text, "0."), *end = text + length;
    Precision precision = {0};
    if (!is_exponent(end))
        return precision;
    if (!memchr(text, '.', length))
        for (; end > first && end[-1] == '0'; end--)
            precision.padded = true;
    for (; first < end; first++)
        precision.digits += *first != '.';
    return precision;
}

double numerals_leeway(double value, Precision precision)
{
    if (precision.digits == 0 || value == 0)
        return 0;
    const double first_place = floor(log10(fabs(value) * (1 + LAST_BITS)));
    return pow(10, first_place - precision.digits + 1) / 2 * (1 + LAST_BITS);
}

bool numerals_equal(double a, double b)
{
    return fabs(a - b) <= LAST_BITS * fmax(fabs(a), fabs(b));
}
