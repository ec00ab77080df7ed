/* `eq --formulas` as a whole process on the textbook's models, beside Maxima and SymPy finding the
 * equilibria alone; and the marking of answers in symbols. */
#include "support/bench.h"
#include "support/textbook.h"

#include "coach/coach.h"

#include <stdio.h>

enum { REPEATS = 9 };

/* Names such as gamma, E and I mean other things to the peers. */
static const Expr *renamed(Arena *arena, const Expr *node, void *context)
{
    (void)context;
    if (node->op == OP_POW && node->args[0]->op == OP_NUMBER && node->args[0]->name)
        return expr_unary(arena, OP_EXP, node->args[1]);
    return node->op == OP_SLOT
               ? expr_slot(arena, node->slot, arena_printf(arena, "v%d", node->slot))
               : node;
}

static Strings changes_of(const Model *model)
{
    Arena *arena = test_arena();
    Strings changes = {0};
    for (int v = 0; v < model->variable_count; v++) {
        const char *right =
            expr_print(arena, expr_rewrite(arena, model->equations[v].expr, renamed, NULL), false);
        LIST_PUSH(arena, changes,
                  model_has(model, HAS_WHOLE_STEPS) ? arena_printf(arena, "%s - v%d", right, v + 1)
                                                    : right);
    }
    return changes;
}

static double maxima_seconds(Strings changes)
{
    Arena *arena = test_arena();
    Strings unknowns = {0};
    for (int v = 0; v < changes.count; v++)
        LIST_PUSH(arena, unknowns, arena_printf(arena, "v%d", v + 1));
    const char *batch = arena_printf(
        arena, "--batch-string=ln(x) := log(x)$ display2d: false$ errcatch(solve([%s], [%s]));",
        text_join(arena, changes, ", "), text_join(arena, unknowns, ", "));
    /* It may ask whether an exponent is whole, and never hear back. */
    return bench_run(1,
                     (const char *const[]){"sh", "-c",
                                           "timeout 5 maxima --very-quiet \"$0\" </dev/null; true",
                                           batch, NULL})
        .seconds;
}

static double sympy_seconds(Strings changes)
{
    const char *argv[4 + EXACT_MAX_VARIABLES] = {"/usr/bin/python3",
                                                 "tests/bench/formulas_sympy.py",
                                                 arena_printf(test_arena(), "%d", changes.count)};
    for (int i = 0; i < changes.count; i++)
        argv[3 + i] = changes.items[i];
    return bench_run(1, argv).seconds;
}

/* The longest that any key or known mistake of the model's lesson takes to mark. */
static double slowest_marking(const Solved *solved)
{
    Problems problems = {.arena = arena_new()};
    Error error;
    const char *text =
        coach_lesson(problems.arena, test_library(), &solved->scenario, &solved->request, &error);
    const Lesson *lesson = text ? lesson_visit(problems.arena, test_library(),
                                               &(Visit){COACH_LESSON_PATH, .text = text}, &problems)
                                : NULL;
    double slowest = 0;
    for (int i = 0; lesson && i < lesson->steps.count; i++) {
        Variant variant = variant_for(lesson, "");
        Sheet *sheet = sheet_open(&variant, i, &error);
        const Question *question = &lesson->steps.items[i].question;
        for (int k = -1; question->kind && k < question->mistakes.count; k++) {
            const char *typed = question->kind->typed(
                sheet, k < 0 ? &question->key : &question->mistakes.items[k], &error);
            const double started = processor_seconds();
            assert_true(question->kind->mark(sheet, typed, &(Marking){0}, &error));
            slowest = fmax(slowest, processor_seconds() - started);
        }
        sheet_close(sheet);
    }
    arena_free(problems.arena);
    return slowest;
}

int main(void)
{
    support_start();
    const TextbookModels models = textbook_models();
    Numbers own = {0}, over_maxima = {0}, over_sympy = {0};
    double slowest = 0, marking = 0;
    for (int i = 0; i < models.count; i++) {
        const Solved *solved = test_solve(test_arena(), models.items[i].equations);
        const Strings changes = changes_of(solved->scenario.model);
        const double seconds =
            BENCH_POPTUTOR(REPEATS, "eq", models.items[i].equations, "--formulas").seconds;
        LIST_PUSH(test_arena(), own, seconds);
        LIST_PUSH(test_arena(), over_maxima, maxima_seconds(changes) / seconds);
        LIST_PUSH(test_arena(), over_sympy, sympy_seconds(changes) / seconds);
        slowest = changes.count <= 3 ? fmax(slowest, seconds) : slowest;
        marking = fmax(marking, slowest_marking(solved));
    }
    printf("        the median of %d models takes %.1f ms\n", models.count,
           1e3 * bench_quantile(own, 0.5));
    bench_at_least("eq --formulas, median, faster than Maxima", bench_quantile(over_maxima, 0.5),
                   10, "times");
    bench_at_least("eq --formulas, median, faster than SymPy", bench_quantile(over_sympy, 0.5), 50,
                   "times");
    bench_at_most("eq --formulas, slowest of up to 3 variables", 1e3 * slowest, 100, "ms");
    bench_at_most("marking an answer in `work`, slowest", 1e3 * marking, 16, "ms");
    return bench_status();
}
