#include "cli/fit_options.h"

#include "cli/subject.h"

#include <math.h>
#include <string.h>

typedef struct {
    const Study *study;
    FitOptions *options;
    Error *error;
} BoundReader;

Spans fit_free_names(const Call *call)
{
    const char *text = call_option(call, "free");
    return span_items(call->arena, span_of(call->arena, text ? text : ""));
}

Strings fit_implied_names(const Call *call)
{
    const Spans free = fit_free_names(call);
    Strings names = {0};
    for (int i = 0; i < free.count; i++)
        if (name_is_valid(span_text(call->arena, free.items[i])))
            LIST_PUSH(call->arena, names, span_text(call->arena, free.items[i]));
    return names;
}

static bool is_name(const BoundReader *reader, Span text)
{
    Error ignored;
    return scope_slot(&reader->study->scenario.model->scope, text, &ignored) >= 0;
}

static bool is_free_name(const BoundReader *reader, Span text)
{
    Error ignored;
    const int slot = scope_slot(&reader->study->scenario.model->scope, text, &ignored);
    return slot >= 0 && integers_find(reader->study->free, slot) >= 0;
}

/* An end that is left empty stays as it is. */
static bool read_end(const BoundReader *reader, Span text, double *end)
{
    if (span_empty(text))
        return true;
    const Scenario *scenario = &reader->study->scenario;
    const Expr *expr =
        expr_parse(reader->study->arena, text, &scenario->model->scope, reader->error);
    if (!expr)
        return false;
    if (expr_reads_any(expr, reader->study->free))
        return fail_at(reader->error, text,
                       "a bound is a fixed number, and cannot use a value that is being fitted");
    *end = expr_eval(expr, scenario->values);
    return !isnan(*end) || fail_at(reader->error, text, "this bound is not a number");
}

static Range *range_for(const BoundReader *reader, int slot)
{
    FitOptions *options = reader->options;
    for (int i = 0; i < options->bounds.count; i++)
        if (options->bounds.items[i].slot == slot)
            return &options->bounds.items[i].range;
    LIST_PUSH(reader->study->arena, options->bounds, (FitBound){slot, {-INFINITY, INFINITY}});
    return &LIST_LAST(options->bounds).range;
}

static bool add_bound(const BoundReader *reader, Span name, Span lo, Span hi)
{
    const int slot = scope_slot(&reader->study->scenario.model->scope, name, reader->error);
    if (slot < 0)
        return false;
    if (!is_free_name(reader, name))
        return fail_at(reader->error, name, "%.*s has a bound but is not fitted: add it to --free",
                       SPAN_ARGS(name));
    Range given = {-INFINITY, INFINITY};
    if (!read_end(reader, lo, &given.lo) || !read_end(reader, hi, &given.hi))
        return false;
    Range *range = range_for(reader, slot);
    *range = (Range){fmax(range->lo, given.lo), fmin(range->hi, given.hi)};
    return range->lo < range->hi ||
           fail_at(reader->error, name, "no room is left for %.*s between %s and %s",
                   SPAN_ARGS(name), number_text(range->lo, 6).text, number_text(range->hi, 6).text);
}

/* Cuts at the first sign of inequality. Returns 1 if it says "less", -1 for "greater", or 0. */
static int cut_inequality(Span text, Span *before, Span *after)
{
    /* Of two that start together, the longer comes first. */
    static const struct {
        const char *sign;
        int order;
    } signs[] = {{"<=", 1}, {"≤", 1}, {"<", 1}, {">=", -1}, {"≥", -1}, {">", -1}};
    int order = 0;
    for (int i = 0; i < COUNT_OF(signs); i++) {
        Span left, right;
        if (span_cut(text, signs[i].sign, &left, &right) && (!order || left.end < before->end)) {
            *before = left;
            *after = right;
            order = signs[i].order;
        }
    }
    return order;
}

static bool add_inequality(const BoundReader *reader, Span left, int order, Span right)
{
    const Span less = order > 0 ? left : right, greater = order > 0 ? right : left, none = {0};
    if (span_empty(left) || span_empty(right))
        return fail_at(reader->error, span_empty(left) ? right : left,
                       "a bound needs a name and a number, as in \"b > 0\"");
    const bool left_is_name =
        !is_free_name(reader, right) && (is_name(reader, left) || !is_name(reader, right));
    const bool names_less = is_free_name(reader, less) || left_is_name == (order > 0);
    return names_less ? add_bound(reader, less, none, greater)
                      : add_bound(reader, greater, less, none);
}

/* b > 0, 0 < b <= 1, or g = 0..2 */
static bool read_bound(const BoundReader *reader, Span text)
{
    Span left, rest, middle, right;
    const int order = cut_inequality(text, &left, &rest);
    const int second = order ? cut_inequality(rest, &middle, &right) : 0;
    if (second)
        return add_inequality(reader, left, order, middle) &&
               add_inequality(reader, middle, second, right);
    if (order)
        return add_inequality(reader, left, order, rest);
    if (!span_cut(text, "=", &left, &rest))
        return fail_at(reader->error, text,
                       "write each bound in full and all of them in quotes, as in --bounds "
                       "\"b > 0, g = 0..2\"");
    if (!span_cut(rest, "..", &middle, &right))
        return fail_at(reader->error, rest,
                       "a bound is a range, such as 0..2: to fix a value, set it after the model "
                       "and take it out of --free");
    return add_bound(reader, left, middle, right);
}

static bool read_bounds(const BoundReader *reader, const char *text)
{
    Arena *arena = reader->study->arena;
    const Spans items = span_items(arena, span_of(arena, text));
    for (int i = 0; i < items.count; i++)
        for (Span rest = items.items[i], bound; !span_empty(rest);) {
            const Span item = rest;
            if (!span_cut(item, ";", &bound, &rest))
                span_cut(item, "and", &bound, &rest);
            if (!span_empty(bound) && !read_bound(reader, bound))
                return false;
        }
    return true;
}

int fit_read_options(const Call *call, Study *study, FitOptions *options)
{
    Error error;
    if (!subject_free(study, fit_free_names(call), &error))
        return call_fail(call, &error);
    const BoundReader reader = {study, options, &error};
    for (int i = 0; i < call->names.count; i++)
        if (strcmp(call->names.items[i], "bounds") == 0 &&
            !read_bounds(&reader, call->values.items[i])) {
            call_fail(call, &error);
            return EXIT_BAD_USAGE;
        }
    options->keeps_start =
        study->scenario.range_set[SLOT_TIME] || study->scenario.value_set[SLOT_TIME];
    study->fit_options = options;
    return EXIT_OK;
}
