/* Drawn models, at drawn values, against the numerical solver. ALGEBRA_MODELS asks for more. */
#include "support/textbook.h"

#include <stdio.h>
#include <stdlib.h>

enum { MODELS = 150, DRAWS = 6 };

typedef struct {
    int points, judged;
} Score;

static int pick(uint64_t *seed, int count)
{
    return (int)(test_random(seed) * count);
}

/* X is the equation's own variable, Y any variable, and # a parameter or now and then a number. */
static void add_term(Builder *text, const char *pattern, int own, int count, uint64_t *seed)
{
    for (const char *at = pattern; *at; at++) {
        if (*at == 'X' || *at == 'Y')
            builder_add_char(text, "xyz"[*at == 'X' ? own : pick(seed, count)]);
        else if (*at == '#')
            builder_add_char(text, "abcdfgk12"[pick(seed, 9)]);
        else
            builder_add_char(text, *at);
    }
}

static const char *draw_model(Arena *arena, uint64_t *seed)
{
    static const char *const gains[] = {"#*X",           "#*X",           "#",
                                        "#*X*(1 - X/#)", "#*X*Y",         "#*Y",
                                        "#*X/(# + Y)",   "#*X*Y/(# + Y)", "#*X*exp(-#*Y)",
                                        "#*X*ln(#/X)",   "#*X*(X - #)",   "#*X*(1 - (X/#)^#)"};
    static const char *const losses[] = {"#*X",   "#*X", "#*X^2",       "#*X*Y",
                                         "#*X*Y", "#",   "#*X/(# + X)", "#*sqrt(X)"};
    const int count = 1 + pick(seed, 5) / 2;
    const bool is_map = pick(seed, 4) == 0;
    Builder text = builder_new(arena);
    for (int v = 0; v < count; v++) {
        builder_printf(&text, is_map ? "%s%c(t+1) = " : "%s%c' = ", v ? "; " : "", "xyz"[v]);
        add_term(&text, gains[pick(seed, COUNT_OF(gains) - 4 * (count == 3))], v, count, seed);
        for (int k = pick(seed, 3) / 2; k >= 0; k--) {
            builder_add(&text, " - ");
            add_term(&text, losses[pick(seed, COUNT_OF(losses) - 3 * (count == 3))], v, count,
                     seed);
        }
    }
    return text.text;
}

static bool lies_at(const ExactEquilibrium *formula, const double *values, int count)
{
    for (int v = 0; v < count; v++)
        if (!(fabs(expr_eval(formula->at[v], values) - values[v + 1]) <=
              1e-6 * fabs(values[v + 1])))
            return false;
    for (int i = 0; i < formula->equations.count; i++)
        if (!(fabs(expr_eval(formula->equations.items[i]->args[0], values)) < 1e-4))
            return false;
    return expr_eval(formula->exists, values) != 0;
}

static bool is_ordinary(const double *at, int count)
{
    for (int v = 0; v < count; v++)
        if (at[v] != 0 && !(fabs(at[v]) > 1e-4 && fabs(at[v]) < 1e2))
            return false;
    return true;
}

static void check_point(const char *text, const ExactAnswer *answer, const Equilibrium *point,
                        double *values, Score *score)
{
    const int count = answer->variables.count;
    const bool is_map = model_has(answer->model, HAS_WHOLE_STEPS);
    const double growth =
        is_map ? hypot(point->eigenvalues->re, point->eigenvalues->im) - 1 : point->eigenvalues->re;
    bool found = false;
    memcpy(values + 1, point->at, count * sizeof *values);
    for (const ExactEquilibrium *formula = answer->equilibria.items;
         formula < LIST_END(answer->equilibria); formula++) {
        if (!lies_at(formula, values, count))
            continue;
        found = true;
        /* A root's conditions are written for variables that are not 0. */
        bool is_inside = true;
        for (int i = 0; i < formula->unknowns.count; i++)
            is_inside = is_inside && values[formula->unknowns.items[i]->slot] != 0;
        if (!formula->stable || !(fabs(growth) > 1e-6) || !is_inside)
            continue;
        score->judged++;
        if ((expr_eval(formula->stable, values) != 0) != (growth < 0))
            fail_msg("%s: the stability at x = %g is wrong", text, point->at[0]);
    }
    score->points += found;
    if (!found && answer->complete && !point->no_jacobian)
        fail_msg("%s: x = %g is missed", text, point->at[0]);
}

static void check_draw(Arena *arena, const char *text, const Solved *solved, uint64_t *seed,
                       Score *score)
{
    const ExactAnswer *answer = &solved->answer;
    const int count = answer->variables.count;
    Scenario scenario = solved->scenario;
    for (int i = 0; i < answer->parameters.count; i++)
        scenario_set(&scenario, answer->parameters.items[i]->slot,
                     exp(3 * test_random(seed) - 1.5));
    Equilibria found;
    if (!equilibria_find(arena, &scenario, &(EquilibriaSearch){.budget = 500}, &found, &(Error){0}))
        return;
    double values[MODEL_MAX_SLOTS];
    memcpy(values, scenario.values, sizeof values);
    for (int i = 0; i < found.list.count; i++)
        if (is_ordinary(found.list.items[i].at, count))
            check_point(text, answer, &found.list.items[i], values, score);
    for (const ExactEquilibrium *formula = answer->equilibria.items;
         formula < LIST_END(answer->equilibria); formula++) {
        if (formula->unknowns.count > 0 || expr_eval(formula->exists, values) == 0)
            continue;
        for (int v = 0; v < count; v++)
            if (!((values[v + 1] = expr_eval(formula->at[v], values)) >= 0))
                fail_msg("%s: a point exists with a coordinate of %g", text, values[v + 1]);
        for (int v = 0; v < count && is_ordinary(values + 1, count); v++) {
            const double change = expr_eval(answer->model->equations[v].expr, values) -
                                  (model_has(answer->model, HAS_WHOLE_STEPS) ? values[v + 1] : 0);
            if (fabs(change) > 1e-5)
                fail_msg("%s: x = %g is no equilibrium", text, values[1]);
        }
    }
}

static void check_reads_back(Arena *arena, const Solved *solved, const Expr *formula,
                             const double *values)
{
    for (Notation notation = 0; formula && notation < NOTATION_LATEX; notation++) {
        const char *text = typeset_formula(&(Typesetter){arena, notation, &solved->scope}, formula);
        const double wanted = expr_eval(formula, values),
                     read = expr_eval(test_formula(arena, &solved->scope, text), values);
        if (isfinite(wanted) && !(fabs(read - wanted) <= 1e-6 * (1 + fabs(wanted))))
            fail_msg("%s reads back as %g, not %g", text, read, wanted);
    }
}

static void formulas_hold_at_any_values_and_read_back_as_printed(void **state)
{
    const char *asked = getenv("ALGEBRA_MODELS");
    const int models = asked ? (int)strtol(asked, NULL, 10) : MODELS;
    Score score = {0};
    for (int m = 0; m < models; m++) {
        Arena *arena = arena_new();
        uint64_t seed = m;
        const char *text = draw_model(arena, &seed);
        const double started = processor_seconds();
        const Solved *solved = test_solve(arena, text);
        if (models > MODELS && processor_seconds() - started > 0.5)
            printf("%.1f s: %s\n", processor_seconds() - started, text);
        for (int draw = 0;
             draw < DRAWS && solved->answer.totals.count + solved->answer.assumptions.count == 0;
             draw++)
            check_draw(arena, text, solved, &seed, &score);
        double values[MODEL_MAX_SLOTS];
        for (int slot = 0; slot < MODEL_MAX_SLOTS; slot++)
            values[slot] = 0.5 + test_random(&seed);
        for (int i = 0; i < solved->answer.equilibria.count; i++) {
            const ExactEquilibrium *each = &solved->answer.equilibria.items[i];
            const Expr *formulas[] = {each->at[0], each->at[1], each->exists, each->stable,
                                      each->trace};
            for (int k = 0; k < COUNT_OF(formulas); k++)
                check_reads_back(arena, solved, formulas[k], values);
        }
        arena_free(arena);
    }
    printf("%d points were met, and %d judged\n", score.points, score.judged);
    assert_true(score.points > 4 * models && score.judged > 3 * models);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(formulas_hold_at_any_values_and_read_back_as_printed),
    };
    return RUN_TESTS(tests);
}
