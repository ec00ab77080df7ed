#include "cli/fit_left.h"

#include "cli/fit_options.h"
#include "cli/subject.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_LEFT_NAMES = 16 };

typedef struct {
    Arena *arena;
    Spans lines;
    Strings implied; /* as for model_type() */
    int at;          /* the line with the left side */
    IniEntry sides;
    Span formula;    /* the left side, respelt */
    Strings names;   /* on the left */
    Scope constants; /* those of them that another line sets, and only the left side reads */
} Regression;

static bool is_built_in(Arena *arena, const char *name)
{
    static const char *const calls[] = {"(1)", "(1, 1)", "(1, 1, 1)"};
    Error ignored;
    for (int i = 0; i < COUNT_OF(calls); i++)
        if (expr_parse(arena, span_of(arena, arena_printf(arena, "%s%s", name, calls[i])),
                       &(Scope){0}, &ignored))
            return true;
    return false;
}

static const char *end_of_name(const char *start)
{
    const char *end = start;
    for (const char *next = end; *end && name_goes_on_with(text_next(&next));)
        end = next;
    return end;
}

/* False where a name has an argument or an index, as in f(x) and N[0]. */
static bool list_names(const Regression *regression, const char *text, Strings *names)
{
    Arena *arena = regression->arena;
    while (*text && names->count <= MAX_LEFT_NAMES) {
        const char *start = text;
        if (isdigit((unsigned char)*text)) {
            char *end;
            strtod(start, &end);
            text = end;
        } else if (name_starts_with(text_next(&text))) {
            text = end_of_name(text);
            const char *name = arena_text(arena, start, text - start);
            if (strings_find(regression->implied, name) < 0 && is_built_in(arena, name))
                continue;
            const char next = text[strspn(text, " ")];
            if (next && strchr("([{'", next))
                return false;
            if (strings_find(*names, name) < 0)
                LIST_PUSH(arena, *names, name);
        }
    }
    return names->count > 0 && names->count <= MAX_LEFT_NAMES;
}

/* Functions that data are often put through, and that formulas lack. */
static const struct {
    const char *name, *before, *after;
} transforms[] = {{"log2", "ln(", ")/ln(2)"},
                  {"logit", "-ln(1/(", ") - 1)"},
                  {"ln", "ln(", ")"},
                  {"log", "ln(", ")"},
                  {"log10", "log10(", ")"}};

static bool encloses_rest(const char *open)
{
    int depth = 1;
    while (depth > 0 && *++open)
        depth += (*open == '(') - (*open == ')');
    return depth == 0 && !open[1];
}

/* The left side as a formula can read it: N for N(t), and any transform in any case spelt out. */
static Span spell_out(Arena *arena, Span key)
{
    Builder text = builder_new(arena);
    for (const char *at = key.start; at < key.end;) {
        const char *start = at;
        const bool is_name = name_starts_with(text_next(&at));
        at = is_name ? end_of_name(at) : at;
        const char *word = arena_text(arena, start, at - start);
        builder_add(&text, word);
        if (is_name && (strncmp(at, "(t)", 3) == 0 || strncmp(at, "[t]", 3) == 0) &&
            !is_built_in(arena, word))
            at += 3;
    }
    const Span plain = span_of(arena, text.text);
    const char *open = strchr(plain.start, '(');
    for (int i = 0; open && encloses_rest(open) && i < COUNT_OF(transforms); i++)
        if (span_is(span_part(plain, plain.start, open), transforms[i].name))
            return span_of(arena, arena_printf(arena, "%s%s%s", transforms[i].before, open,
                                               transforms[i].after));
    return plain;
}

static bool has_left_side(Regression *regression, Span line)
{
    Arena *arena = regression->arena;
    regression->names = (Strings){0};
    if (!line_cut(line, &regression->sides))
        return false;
    regression->formula = spell_out(arena, regression->sides.key);
    if (!list_names(regression, regression->formula.start, &regression->names))
        return false;
    Scope scope = {0};
    for (int i = 0; i < regression->names.count; i++)
        scope_add_slot(arena, &scope, regression->names.items[i], i);
    Error ignored;
    const Expr *left = expr_parse(arena, regression->formula, &scope, &ignored);
    return left && left->op != OP_SLOT;
}

/* Only among typed lines that have no dynamics. */
static bool find_left_side(Regression *regression, Strings words)
{
    Arena *arena = regression->arena;
    for (int i = 0; i < words.count; i++) {
        const Span word = span_of(arena, words.items[i]);
        if (!model_is_line(word) || file_exists(words.items[i]) || model_is_equation(word))
            return false;
        model_split_lines(arena, word, &regression->lines);
    }
    for (regression->at = 0; regression->at < regression->lines.count; regression->at++)
        if (has_left_side(regression, regression->lines.items[regression->at]))
            return true;
    return false;
}

/* The other line that gives a name its value, or -1. */
static int line_that_sets(const Regression *regression, const char *name, IniEntry *entry)
{
    for (int i = 0; i < regression->lines.count; i++)
        if (line_cut(regression->lines.items[i], entry) &&
            strcmp(span_text(regression->arena, entry->key), name) == 0)
            return i;
    return -1;
}

/* Whether the model loads, without the line `skipped` if that is not -1. */
static bool loads(const Regression *regression, int skipped)
{
    Spans lines = {0};
    for (int i = 0; i < regression->lines.count; i++)
        if (i != skipped)
            LIST_PUSH(regression->arena, lines, regression->lines.items[i]);
    Problems ignored = {.arena = regression->arena};
    return model_type(regression->arena, lines, regression->implied, &ignored) != NULL;
}

static void define(Regression *regression, const char *name)
{
    Arena *arena = regression->arena;
    regression->lines.items[regression->at] =
        span_of(arena, arena_printf(arena, "%s = %.*s", name, SPAN_ARGS(regression->sides.value)));
}

/* The first name that has no value and that the right side does not read: R in S/R = a + bS.
 * If no name lets the model load, one is left in place for the loader to explain. */
static const char *choose_observed(Regression *regression)
{
    const char *chosen = NULL;
    for (int i = 0; i < regression->names.count; i++) {
        const char *name = regression->names.items[i];
        IniEntry entry;
        if (strcmp(name, "t") == 0 || line_that_sets(regression, name, &entry) >= 0)
            continue;
        define(regression, chosen = name);
        if (loads(regression, -1))
            break;
    }
    return chosen;
}

/* The model would take K=665 for a mistake if only the left side read it. */
static void take_constants(Regression *regression)
{
    Arena *arena = regression->arena;
    for (int i = 0; i < regression->names.count; i++) {
        IniEntry entry;
        Error ignored;
        const int at = line_that_sets(regression, regression->names.items[i], &entry);
        const Expr *value = at < 0 ? NULL : expr_parse(arena, entry.value, &(Scope){0}, &ignored);
        if (!value || at == regression->at ||
            strings_find(regression->implied, regression->names.items[i]) >= 0 ||
            !loads(regression, at))
            continue;
        scope_add(arena, &regression->constants, regression->names.items[i], value);
        Spans *lines = &regression->lines;
        memmove(lines->items + at, lines->items + at + 1, (--lines->count - at) * sizeof(Span));
        regression->at -= at < regression->at;
    }
}

/* Least squares would shrink the left side, rather than explain it. */
static bool check_nothing_free(const Call *call, const Regression *regression, Error *error)
{
    const Spans free = fit_free_names(call);
    for (int j = 0; j < free.count; j++) {
        const char *name = span_text(call->arena, free.items[j]);
        if (strings_find(regression->names, name) >= 0)
            return fail_at(error, regression->sides.key,
                           "%s cannot be fitted on the left side, which is worked out from the "
                           "data first: give it a value and take it out of --free, or move it to "
                           "the right, as in N = K*(...) for N/K = ...",
                           name);
    }
    return true;
}

static bool parse_left_side(const Regression *regression, const Model *model, LeftSide *left,
                            Error *error)
{
    Arena *arena = regression->arena;
    Scope scope = scope_copy(arena, &regression->constants);
    scope_add_slot(arena, &scope, left->name, FIT_OBSERVED_SLOT);
    LIST_APPEND(arena, scope, model->scope.items, model->scope.count);
    left->text = span_text(arena, regression->sides.key);
    left->expr = expr_parse(arena, regression->formula, &scope, error);
    return left->expr != NULL;
}

int fit_read_subject(const Call *call, Strings words, const Table *table, Study **study,
                     LeftSide *left)
{
    Regression regression = {.arena = call->arena, .implied = fit_implied_names(call)};
    Strings columns = {0};
    LIST_APPEND(call->arena, columns, table->names, table->columns);
    for (int i = 0; i < table->columns; i++)
        if (name_is_valid(table->names[i]))
            LIST_PUSH(call->arena, regression.implied, table->names[i]);
    if (!find_left_side(&regression, words))
        return subject_read_beside(call, words, fit_implied_names(call), columns, study);
    Error error;
    if (!check_nothing_free(call, &regression, &error))
        return call_fail(call, &error);
    left->name = choose_observed(&regression);
    if (!left->name) {
        error_set_at(&error, regression.sides.key,
                     "nothing on the left side comes from the table: one of its names must stand "
                     "for a column, and have no value of its own");
        return call_fail(call, &error);
    }
    take_constants(&regression);
    Strings lines = {0};
    for (int i = 0; i < regression.lines.count; i++)
        LIST_PUSH(call->arena, lines, span_text(call->arena, regression.lines.items[i]));
    const int status = subject_read(call, lines, regression.implied, study);
    if (status != EXIT_OK || parse_left_side(&regression, (*study)->scenario.model, left, &error))
        return status;
    return call_fail(call, &error);
}
