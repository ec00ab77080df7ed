#include "solve/numeric/jumps.h"

#include "solve/numeric/bracket.h"

#include <math.h>

#define SHARPNESS 1024 /* how much more exactly than its blur a break is placed */

int jumps_of_node(Arena *arena, const Expr *node, Break breaks[MOST_BREAKS])
{
    const Op op = node->op;
    const Expr *const *args = node->args;
    int count = 0;
    if (op == OP_ABS || op == OP_SIGN || op == OP_STEP)
        breaks[count++] = (Break){args[0], false};
    else if (op == OP_MIN || op == OP_MAX || (op >= OP_LT && op <= OP_GE))
        breaks[count++] = (Break){expr_binary(arena, OP_SUB, args[0], args[1]), false};
    else if (op == OP_FLOOR || op == OP_CEIL)
        breaks[count++] = (Break){args[0], true};
    else if (op == OP_ROUND)
        breaks[count++] =
            (Break){expr_binary(arena, OP_ADD, args[0], expr_number(arena, 0.5)), true};
    else if (op == OP_MOD || op == OP_PULSE)
        breaks[count++] = (Break){expr_binary(arena, OP_DIV, args[0], args[1]), true};
    if (op == OP_PULSE) {
        const Expr *since_end = expr_binary(arena, OP_SUB, args[0], args[2]);
        breaks[count++] = (Break){expr_binary(arena, OP_DIV, since_end, args[1]), true};
    }
    return count;
}

typedef struct {
    int age_slot, time_slot;
    Exprs *signs;
} SignCollector;

static void add_sign(Arena *arena, const SignCollector *collector, const Expr *sign)
{
    if (!expr_reads_slot(sign, collector->age_slot) && !expr_reads_slot(sign, collector->time_slot))
        return;
    for (int i = 0; i < collector->signs->count; i++)
        if (expr_equal(collector->signs->items[i], sign))
            return;
    LIST_PUSH(arena, *collector->signs, sign);
}

static const Expr *collect_signs(Arena *arena, const Expr *node, void *context)
{
    const SignCollector *collector = context;
    Break breaks[MOST_BREAKS];
    const int count = jumps_of_node(arena, node, breaks);
    for (int i = 0; i < count; i++) {
        const Expr *argument = breaks[i].argument, *zero = expr_number(arena, 0);
        if (breaks[i].is_stair) {
            add_sign(arena, collector, expr_unary(arena, OP_FLOOR, argument));
            continue;
        }
        /* Its turning points too, or a narrow window such as (age - 5)^2 < 0.001 would pass unseen.
         */
        const Expr *slope = expr_derivative(arena, argument, collector->age_slot);
        if (collector->time_slot != collector->age_slot)
            slope = expr_binary(arena, OP_ADD, slope,
                                expr_derivative(arena, argument, collector->time_slot));
        add_sign(arena, collector, expr_binary(arena, OP_LT, argument, zero));
        add_sign(arena, collector, expr_binary(arena, OP_LT, slope, zero));
    }
    return node;
}

void jumps_add_signs(Arena *arena, const Expr *formula, int age_slot, int time_slot, Exprs *signs)
{
    expr_rewrite(arena, formula, collect_signs, &(SignCollector){age_slot, time_slot, signs});
}

JumpFinder jump_finder_new(Arena *arena, Exprs signs, int varying, const double *values)
{
    const Program *program = program_compile(arena, signs.items, signs.count, varying);
    return (JumpFinder){machine_new(arena, program, values), signs.count,
                        NEW_ARRAY(arena, double, signs.count),
                        NEW_ARRAY(arena, double, signs.count)};
}

static void signs_at(const JumpFinder *finder, const JumpLine *line, double x, double *signs)
{
    if (line->time_slot >= 0)
        finder->machine.registers[line->time_slot] = line->born + line->pace * x;
    finder->machine.registers[line->age_slot] = x;
    machine_run(&finder->machine, signs);
}

static bool has_changed(const JumpFinder *finder, const JumpLine *line, double x)
{
    signs_at(finder, line, x, finder->probe);
    for (int i = 0; i < finder->count; i++)
        if (islessgreater(finder->probe[i], finder->first[i]))
            return true;
    return false;
}

static double blur_at(const JumpLine *line, double x)
{
    return line->blur + line->relative_blur * fabs(x);
}

double jump_finder_next(const JumpFinder *finder, const JumpLine *line, double from, double to)
{
    if (finder->count == 0)
        return to;
    from += blur_at(line, from);
    signs_at(finder, line, from, finder->first);
    /* Bisection finds some break, so look again before it until none is left. */
    for (;;) {
        const double span = to - blur_at(line, to) - from;
        Bisection place = {.near = from, .far = NAN};
        for (int i = 0; i <= line->look_count && span > 0 && isnan(place.far); i++) {
            place.middle = from + span * (i < line->look_count ? line->looks[i] : 1);
            bisection_narrow(&place, has_changed(finder, line, place.middle));
        }
        if (isnan(place.far))
            return to;
        place.absolute = blur_at(line, place.near) / SHARPNESS;
        while (bisection_next(&place))
            bisection_narrow(&place, has_changed(finder, line, place.middle));
        to = place.far;
    }
}
