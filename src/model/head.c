/* A head is first boiled down: brackets that only group are dropped, and one that follows a name
 * becomes "@". So \frac{dN(t)}{dt} gives dN@t/dt, and N_{t+1} gives N@t+1. Then it is matched. */
#include "model/head.h"

#include "expr/expr.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

enum { HEAD_MAX_BYTES = 200 };
enum { STEPS = 1, ALSO_A_NAME = 2 }; /* traits, as in Head */

/* %n is the variable, %c the name of time, %s one of the letters that count steps, %a any other
 * name or number, and %i an index that ends the variable's name. The first match wins. */
static const struct {
    const char *pattern;
    HeadForm form;
    unsigned traits;
} patterns[] = {
    {"d2%n/d%c2", HEAD_SECOND, 0},
    {"d^2%n/d%c^2", HEAD_SECOND, 0},
    {"d^2%n@%c/d%c^2", HEAD_SECOND, 0},
    {"%n''", HEAD_SECOND, 0},
    {"%n''@%c", HEAD_SECOND, 0},

    {"%n'", HEAD_PLAIN, 0},
    {"%n'%i", HEAD_PLAIN, 0},
    {"%n'@%c", HEAD_PLAIN, 0},
    {"%n@%c'", HEAD_PLAIN, 0},
    {"d%n/d%c", HEAD_PLAIN, 0},
    {"d%n@%c/d%c", HEAD_PLAIN, 0},
    {"d%n/d%c@%c", HEAD_PLAIN, 0},
    {"d@%n/d%c", HEAD_PLAIN, 0},
    {"d@%n@%c/d%c", HEAD_PLAIN, 0},
    {"d/dt%n", HEAD_PLAIN, 0},
    {"d/dt@%n", HEAD_PLAIN, 0},
    {"d/dt%n@t", HEAD_PLAIN, 0},
    {"d/dt@%n@t", HEAD_PLAIN, 0},
    {"diff@%n@%c,%c", HEAD_PLAIN, 0},
    {"D@%n@%c,%c", HEAD_PLAIN, 0},

    {"1/%nd%n/dt", HEAD_PER_HEAD, 0},
    {"1/%n*d%n/dt", HEAD_PER_HEAD, 0},
    {"1/%n@d%n/dt", HEAD_PER_HEAD, 0},
    {"d%n/%ndt", HEAD_PER_HEAD, 0},
    {"d%n/%n*dt", HEAD_PER_HEAD, 0},
    {"d%n/dt/%n", HEAD_PER_HEAD, 0},
    {"%n'/%n", HEAD_PER_HEAD, 0},
    {"%a*d%n/d%c", HEAD_SCALED, 0},
    {"%a*%n'", HEAD_SCALED, 0},
    {"Δ%n/Δt", HEAD_UNSURE, 0},

    {"%n@%s+1", HEAD_PLAIN, STEPS},
    {"%n@1+%s", HEAD_PLAIN, STEPS},
    {"%n_%s+1", HEAD_PLAIN, STEPS},
    {"%n%s+1", HEAD_PLAIN, STEPS},
    {"%n@%s+1-%n", HEAD_CHANGE, STEPS},
    {"%n@%s+1-%n@%s", HEAD_CHANGE, STEPS},
    {"%n@%s+1-%n_%s", HEAD_CHANGE, STEPS},
    {"%n@%s+1/%n@%s", HEAD_PER_HEAD, STEPS},
    {"%n@%s+1/%n_%s", HEAD_PER_HEAD, STEPS},
    {"%n@%s+%a", HEAD_LEAP, STEPS},

    {"d%n.dt", HEAD_PLAIN, ALSO_A_NAME},
    {"d%n_dt", HEAD_PLAIN, ALSO_A_NAME},
    {"d%ndt", HEAD_PLAIN, ALSO_A_NAME},
    {"d%ndt%i", HEAD_PLAIN, ALSO_A_NAME},
    {"deriv@%n", HEAD_PLAIN, ALSO_A_NAME},
    {"diff@%n,%c", HEAD_PLAIN, ALSO_A_NAME},
    {"D@%n", HEAD_PLAIN, ALSO_A_NAME},
    {"%n_dot", HEAD_PLAIN, ALSO_A_NAME},
    {"%ndot", HEAD_PLAIN, ALSO_A_NAME},
    {"d%n", HEAD_PLAIN, ALSO_A_NAME},
    {"update@%n", HEAD_PLAIN, STEPS | ALSO_A_NAME},
    {"%n_next", HEAD_PLAIN, STEPS | ALSO_A_NAME},
    {"%n.next", HEAD_PLAIN, STEPS | ALSO_A_NAME},
    {"%nnext", HEAD_PLAIN, STEPS | ALSO_A_NAME},
    {"Δ%n", HEAD_CHANGE, STEPS | ALSO_A_NAME},
    {"%n@%s", HEAD_PRESENT, STEPS | ALSO_A_NAME},
    {"%n_%s", HEAD_PRESENT, STEPS | ALSO_A_NAME},
};

static bool ends_with(const Builder *text, const char *ending)
{
    const size_t length = strlen(ending);
    return text->length >= length && strcmp(text->text + text->length - length, ending) == 0;
}

static void drop_last(Builder *text, size_t bytes)
{
    text->text[text->length -= bytes] = '\0';
}

static bool ends_in_name(const Builder *text)
{
    if (text->length == 0)
        return false;
    const char *last = text_before(text->text, text->text + text->length);
    return name_goes_on_with(text_next(&last));
}

/* Whether the last word is d or Δ, so that a space after it is no product. */
static bool ends_in_operator(const Builder *text)
{
    if (ends_with(text, "Δ") || ends_with(text, "/dt") || ends_with(text, "d^2"))
        return true;
    Builder before = *text;
    before.length--;
    return ends_with(text, "d") && !ends_in_name(&before);
}

/* Newton's dot, as in Ṅ, is a prime. */
static void put_character(Builder *out, int codepoint)
{
    enum { DOT_ABOVE = 0x307 };
    utf8proc_int32_t parts[4];
    if (codepoint > 0x7F &&
        utf8proc_decompose_char(codepoint, parts, COUNT_OF(parts), UTF8PROC_DECOMPOSE, NULL) == 2 &&
        parts[1] == DOT_ABOVE) {
        builder_add_char(out, parts[0]);
        builder_add(out, "'");
    } else if (codepoint == DOT_ABOVE || name_is_prime(codepoint)) {
        if (ends_with(out, "^"))
            drop_last(out, 1);
        builder_add(out, "'");
    } else if (codepoint == U'″' || codepoint == U'²') {
        builder_add(out, codepoint == U'″' ? "''" : "^2");
    } else {
        builder_add_char(out, codepoint == U'−' || codepoint == U'–' ? '-'
                              : codepoint == U'∆'                    ? (int)U'Δ'
                                                  : name_plain_letter(codepoint));
    }
}

static const char *boil_down(Arena *arena, Span key)
{
    key = respell(arena, key);
    Builder out = builder_new(arena);
    bool spaced = false;
    for (const char *at = key.start; at < key.end;) {
        const int codepoint = text_next(&at);
        const bool opens = codepoint == '(' || codepoint == '[' || codepoint == '{';
        const size_t digits = strspn(at, "0123456789");
        const bool is_index = digits > 0 && (at[digits] == ')' || at[digits] == ']');
        if (strcmp(out.text, "Delta") == 0 || ends_with(&out, "/Delta")) {
            drop_last(&out, strlen("Delta"));
            builder_add(&out, "Δ");
        }
        if (opens && !is_index && !ends_with(&out, "^2") && at[0] != '(' &&
            (ends_in_name(&out) || ends_with(&out, "'"))) {
            if (ends_with(&out, "_"))
                drop_last(&out, 1);
            builder_add(&out, "@");
        } else if (!opens && !text_is_space(codepoint) &&
                   !(codepoint < 0x80 && strchr(")]}&$", codepoint))) {
            if (spaced && name_starts_with(codepoint) && ends_in_name(&out) &&
                !ends_in_operator(&out))
                builder_add(&out, "*");
            put_character(&out, codepoint);
        }
        spaced = text_is_space(codepoint) || (spaced && opens);
    }
    return out.text;
}

typedef struct {
    Span variable, clock, factor, index;
} Captures;

static bool may_capture(char kind, const char *start, const char *last)
{
    const bool is_first = last == start;
    const int codepoint = text_next(&last);
    if (kind == 's')
        return is_first && codepoint < 0x80 && strchr("tnkijT", codepoint);
    if (kind == 'i')
        return codepoint == '_' || (codepoint < 0x80 && isdigit(codepoint));
    if (kind == 'a')
        return codepoint == '.' || name_goes_on_with(codepoint);
    return is_first ? name_starts_with(codepoint) : name_goes_on_with(codepoint);
}

/* Takes the shortest capture that lets the rest match. */
static bool matches(const char *pattern, const char *text, Captures *captures)
{
    for (; *pattern && *pattern != '%'; pattern++, text++)
        if (*pattern != *text)
            return false;
    if (!*pattern)
        return !*text;
    Span *capture = pattern[1] == 'n'   ? &captures->variable
                    : pattern[1] == 'a' ? &captures->factor
                    : pattern[1] == 'i' ? &captures->index
                                        : &captures->clock;
    if (capture->start) {
        const size_t length = capture->end - capture->start;
        return !strncmp(text, capture->start, length) &&
               matches(pattern + 2, text + length, captures);
    }
    for (const char *end = text; *end && may_capture(pattern[1], text, end);) {
        text_next(&end);
        *capture = (Span){text, end, NULL};
        if (matches(pattern + 2, end, captures))
            return true;
    }
    *capture = (Span){0};
    return false;
}

Head head_read(Arena *arena, Span key)
{
    if (key.end - key.start > HEAD_MAX_BYTES)
        return (Head){HEAD_NONE};
    const char *text = boil_down(arena, key);
    for (int i = 0; i < COUNT_OF(patterns); i++) {
        Captures found = {0};
        if (!matches(patterns[i].pattern, text, &found))
            continue;
        Head head = {patterns[i].form, .steps = patterns[i].traits & STEPS,
                     .is_name = patterns[i].traits & ALSO_A_NAME};
        head.variable = span_text(arena, found.variable);
        if (found.index.start)
            head.variable = arena_printf(arena, "%s%.*s", head.variable, SPAN_ARGS(found.index));
        head.clock = found.clock.start ? span_text(arena, found.clock) : NULL;
        head.factor = found.factor.start ? span_text(arena, found.factor) : NULL;
        return head;
    }
    return (Head){HEAD_NONE};
}

/* Whether `word` stands at `at` as a whole name. */
static bool word_at(Span text, const char *at, const char *word)
{
    const char *after = at + strlen(word);
    if (after > text.end || strncmp(at, word, strlen(word)) != 0)
        return false;
    const char *before = at > text.start ? text_before(text.start, at) : " ";
    return !name_goes_on_with(text_next(&before)) &&
           (after == text.end || !name_goes_on_with(text_next(&after)));
}

/* The whole number in "- 2)", with its closing bracket in `*rest`; else 0. */
static long steps_back(const char *at, const char **rest)
{
    at += strspn(at, " ");
    const int sign = text_next(&at);
    if (sign != '-' && sign != U'−' && sign != U'–')
        return 0;
    char *end;
    const long steps = strtol(at, &end, 10);
    *rest = end + strspn(end, " ");
    return steps > 0 && (**rest == ')' || **rest == ']') ? steps : 0;
}

const char *head_step_on(Arena *arena, const Head *head, Span value)
{
    value = respell(arena, value);
    Builder out = builder_new(arena);
    bool looks_back = false;
    for (const char *at = value.start; at < value.end;) {
        if (!word_at(value, at, head->clock)) {
            builder_add_bytes(&out, at++, 1);
            continue;
        }
        at += strlen(head->clock);
        const bool opened = ends_with(&out, "(") || ends_with(&out, "[");
        const char *rest = at;
        const long back = opened && at < value.end ? steps_back(at, &rest) : 0;
        const size_t length = strlen(head->variable);
        looks_back =
            looks_back || (back && out.length > length &&
                           !strncmp(out.text + out.length - 1 - length, head->variable, length));
        builder_printf(&out,
                       back                          ? "%s"
                       : opened && strchr(")]", *at) ? "%s+1"
                                                     : "(%s+1)",
                       head->clock);
        if (back > 1)
            builder_printf(&out, "-%ld", back - 1);
        at = back ? rest : at;
    }
    return looks_back ? out.text : NULL;
}

const char *head_name_rate(Arena *arena, const Head *head, Span value, const char *rate)
{
    value = respell(arena, value);
    const char *clock = head->clock ? head->clock : "t";
    const char *const spellings[] = {arena_printf(arena, "%s'(%s)", head->variable, clock),
                                     arena_printf(arena, "%s'[%s]", head->variable, clock),
                                     arena_printf(arena, "%s'", head->variable),
                                     arena_printf(arena, "%s′", head->variable),
                                     arena_printf(arena, "%s’", head->variable),
                                     arena_printf(arena, "d%s/d%s", head->variable, clock),
                                     arena_printf(arena, "((d%s)/(d%s))", head->variable, clock)};
    Builder out = builder_new(arena);
    for (const char *at = value.start; at < value.end;) {
        int i = 0;
        while (i < COUNT_OF(spellings) && strncmp(at, spellings[i], strlen(spellings[i])) != 0)
            i++;
        if (i < COUNT_OF(spellings))
            builder_printf(&out, ends_in_name(&out) ? " %s" : "%s", rate);
        else
            builder_add_bytes(&out, at, 1);
        at += i < COUNT_OF(spellings) ? strlen(spellings[i]) : 1;
    }
    return out.text;
}
