/* A drawn model, written in each notation, must give the run that its own tree gives. */
#include "support/support.h"

#include "base/builder.h"
#include "model/load.h"

enum { MODELS = 40, DEPTH = 3, STEPS = 4, SUBSTEPS = 100 };

typedef enum { SUM, DIFFERENCE, PRODUCT, QUOTIENT, SQUARE, DECAY, CALL, LEAF } Shape;
typedef enum { X1, X2, BETA, K_M, TIME, NUMBER, LEAF_COUNT } Leaf;

typedef struct Tree {
    Shape shape;
    Leaf leaf;
    const struct Tree *a, *b;
} Tree;

/* In a template $1 and $2 are the parts. A quotient is a/(2 + b^2), and a call is f(a, b). */
typedef struct {
    const char *flow, *map; /* the equation of variable $1, with the right side $2 */
    const char *shapes[LEAF];
    const char *flow_variable, *map_variable, *others[LEAF_COUNT - BETA];
    const char *before, *after; /* the rest of the text */
} Spelling;

#define VALUES "beta = 0.7; K_m = 1.3; x1 = 0.4; x2 = -0.2; x1 = -9..9; t = 0..4"

static const Spelling notations[] = {
    {"x$1' = $2; ",
     "x$1(t+1) = $2; ",
     {"($1 + $2)", "($1 - $2)", "($1*$2)", "($1/(2 + $2^2))", "($1^2)", "exp(-$1^2)", "f($1, $2)"},
     "x$1",
     "x$1",
     {"beta", "K_m", "t", "0.5"},
     "",
     "f(u, v) = u - v/2; " VALUES},
    {"dx[$1] <- $2\n",
     "x$1[t+1] <- $2\n",
     {"($1+$2)", "($1-$2)", "($1 * $2)", "($1/(2+$2**2))", "($1**2)", "exp(-$1**2)", "f($1,$2)"},
     "x[$1]",
     "x$1[t]",
     {"beta", "K_m", "t", "5e-1"},
     "",
     "f(u, v) <- u - v/2\n" VALUES},
    {"\\frac{dx_{$1}}{dt} &= $2 \\\\\n",
     "x_{$1,t+1} &= $2 \\\\\n",
     {"\\left($1 + $2\\right)", "\\left[$1 - $2\\right]", "\\left($1 \\cdot $2\\right)",
      "\\frac{$1}{2 + {$2}^{2}}", "\\left({$1}^2\\right)", "\\left(\\mathrm{e}^{-{$1}^2}\\right)",
      "f\\left($1, $2\\right)"},
     "x_{$1}(t)",
     "x_{$1,t}",
     {"\\beta", "K_{\\mathrm{m}}", "t", "\\frac12"},
     "\\begin{align}\n",
     "f(u, v) &= u - \\frac{v}{2}.\n\\end{align}\n" VALUES},
    {"x$1'[t] == $2, ",
     "x$1[n+1] == $2, ",
     {"($1 + $2)", "($1 - $2)", "($1*$2)", "($1/(2 + $2^2))", "($1^2)", "Exp[-$1^2]", "f[$1, $2]"},
     "x$1[t]",
     "x$1[n]",
     {"β", "K_m", "t", "(1/2)"},
     "",
     "f[u, v] := u - v/2; " VALUES},
    {"ẋ_$1 = $2\n",
     "x_$1ₜ₊₁ = $2\n",
     {"($1 + $2)", "($1 − $2)", "($1 × $2)", "($1 ÷ (2 + $2²))", "($1²)", "(𝑒^(−$1²))",
      "f($1, $2)"},
     "𝑥$1",
     "x$1ₜ",
     {"𝛽", "K_m", "𝑡", "½"},
     "",
     "f(x1, β) = x1 − β/2\n" VALUES},
    {"dx$1/dt = $2\n",
     "x$1(t+1) = $2\n",
     {"[$1 + $2]", "{$1 - $2}", "($1)($2)", "($1/(2 + ($2)^2))", "pow($1, 2)", "(e^(-($1)^2))",
      "f($1, $2)"},
     "x$1 (t)",
     "x$1_t",
     {"beta", "K_m", "t", "50%"},
     "[equations]\n",
     "[definitions]\nf(u, v) = u - v/2\n[parameters]\nbeta = 0.7\nK_m = 1.3\n"
     "[start]\nx1 = 0.4\nx2 = -0.2\n[ranges]\nt = 0..4\n[model]\nsigned = x1\n"},
    {"dx$1/dt=$2\n",
     "x$1(t+1)=$2\n",
     {"($1+$2)", "($1-$2)", "($1*$2)", "($1/(2+$2^2))", "($1**2)", "EXP(-$1^2)", "F($1,$2)"},
     "X$1",
     "x$1",
     {"Beta", "k_m", "T", ".5"},
     "# drawn\n",
     "f(x1,t)=x1-t/2\npar beta=0.7, K_m=1.3\ninit x1=.4\nx2(0)=-.2\n@ total=4\ndone\n"},
};

static const Tree *draw_tree(uint64_t *seed, int depth)
{
    Tree *tree = NEW(test_arena(), Tree);
    tree->shape = depth == 0 ? LEAF : (Shape)(test_random(seed) * (LEAF + 1));
    tree->leaf = (Leaf)(test_random(seed) * LEAF_COUNT);
    if (tree->shape != LEAF) {
        tree->a = draw_tree(seed, depth - 1);
        tree->b = draw_tree(seed, depth - 1);
    }
    return tree;
}

static double value_of(const Tree *tree, const double *x, double t)
{
    if (tree->shape == LEAF)
        return (double[]){x[0], x[1], 0.7, 1.3, t, 0.5}[tree->leaf];
    const double a = value_of(tree->a, x, t), b = value_of(tree->b, x, t);
    return (double[]){
        a + b, a - b, a * b, a / (2 + b * b), a * a, exp(-a * a), a - b / 2}[tree->shape];
}

static const char *filled(const char *form, const char *first, const char *second)
{
    Builder text = builder_new(test_arena());
    for (; *form; form++) {
        if (*form == '$')
            builder_add(&text, *++form == '1' ? first : second);
        else
            builder_add_bytes(&text, form, 1);
    }
    return text.text;
}

static const char *written(const Tree *tree, const Spelling *notation, bool steps)
{
    if (tree->shape != LEAF)
        return filled(notation->shapes[tree->shape], written(tree->a, notation, steps),
                      written(tree->b, notation, steps));
    if (tree->leaf >= BETA)
        return notation->others[tree->leaf - BETA];
    return filled(steps ? notation->map_variable : notation->flow_variable,
                  tree->leaf == X1 ? "1" : "2", "");
}

/* The classical Runge-Kutta step. */
static void advance(const Tree *const *rates, double *x, double t, double h)
{
    static const double reach[] = {0, 0.5, 0.5, 1}, weight[] = {1, 2, 2, 1};
    double slope[2] = {0}, sum[2] = {0};
    for (int stage = 0; stage < 4; stage++) {
        const double ahead = h * reach[stage];
        const double at[] = {x[0] + ahead * slope[0], x[1] + ahead * slope[1]};
        for (int i = 0; i < 2; i++) {
            slope[i] = value_of(rates[i], at, t + ahead);
            sum[i] += weight[stage] * slope[i];
        }
    }
    for (int i = 0; i < 2; i++)
        x[i] += h * sum[i] / 6;
}

/* False for a model that grows too fast to be a fair test. */
static bool solve_tree(const Tree *const *trees, bool steps, double *x)
{
    for (int i = 0; i < (steps ? STEPS : STEPS * SUBSTEPS); i++) {
        if (steps)
            memcpy(x, (double[]){value_of(trees[0], x, i), value_of(trees[1], x, i)},
                   2 * sizeof *x);
        else
            advance(trees, x, (double)i / SUBSTEPS, 1.0 / SUBSTEPS);
        if (!(fabs(x[0]) + fabs(x[1]) < 8))
            return false;
    }
    return true;
}

static Study *study_of(const char *text)
{
    Arena *arena = test_arena();
    if (*text == '[')
        return test_study(text);
    Problems problems = {.arena = arena};
    Spans lines = {0};
    model_split_lines(arena, span_of(arena, text), &lines);
    const Model *model = *text == '#' ? model_parse_xpp(arena, "drawn.ode", text, &problems)
                                      : model_type(arena, lines, (Strings){0}, &problems);
    if (!model)
        fail_msg("%s\n%s", text, test_messages(&problems));
    Scenario scenario;
    scenario_init(&scenario, model);
    return study_new(arena, &scenario);
}

static void expect_run(const Tree *const *trees, const Spelling *notation, bool steps,
                       const double *end)
{
    const char *line = steps ? notation->map : notation->flow;
    const char *text =
        arena_printf(test_arena(), "%s%s%s%s", notation->before,
                     filled(line, "1", written(trees[0], notation, steps)),
                     filled(line, "2", written(trees[1], notation, steps)), notation->after);
    Study *study = study_of(text);
    const double got[] = {test_ask(study, "at(x1, 4)"), test_ask(study, "at(x2, 4)")};
    if (!(fabs(got[0] - end[0]) + fabs(got[1] - end[1]) < 1e-5))
        fail_msg("%s\nends at (%g, %g), not (%g, %g)", text, got[0], got[1], end[0], end[1]);
}

static void every_notation_gives_the_same_run(void **state)
{
    uint64_t seed = 1;
    for (int tried = 0; tried < MODELS;) {
        const Tree *const trees[] = {draw_tree(&seed, DEPTH), draw_tree(&seed, DEPTH)};
        const bool steps = tried % 2;
        double end[] = {0.4, -0.2};
        if (!solve_tree(trees, steps, end))
            continue;
        for (int i = 0; i < COUNT_OF(notations); i++)
            expect_run(trees, &notations[i], steps, end);
        tried++;
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_notation_gives_the_same_run)};
    return RUN_TESTS(tests);
}
