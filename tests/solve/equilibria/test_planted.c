/* Random systems built around known roots. Whenever the search claims to be complete it must have
 * every one of them, and it must never report another. */
#include "support/support.h"

#include "base/builder.h"
#include "model/load.h"

enum { MAX_SIZE = 4, MAX_FACTORS = 4 };

/* Equation i is a product over k of (u_i - levels[i][k]), where u = mix g(x) for an invertible
 * `mix`, and g raises each variable to a power. The roots come from every choice of levels. */
typedef struct {
    int n, factors;
    double mix[MAX_SIZE][MAX_SIZE], inverse[MAX_SIZE][MAX_SIZE];
    double levels[MAX_SIZE][MAX_FACTORS];
    double power[MAX_SIZE], unit[MAX_SIZE];
} Planted;

typedef struct {
    const char *name;
    int systems, n, factors;
    bool expanded, curved, scaled;
    double least_proved;
} Batch;

static int draw(uint64_t *seed, int lo, int hi)
{
    return lo + (int)((hi - lo + 1) * test_random(seed));
}

/* Small whole numbers and powers of four keep every coefficient exact, so the roots are too. */
static Planted plant(const Batch *batch, uint64_t *seed)
{
    static const double powers[] = {1, 1, 2, 3, 0.5};
    Planted p = {.n = batch->n, .factors = batch->factors};
    for (int i = 0; i < p.n; i++) {
        p.mix[i][i] = p.inverse[i][i] = 1;
        p.power[i] = batch->curved ? powers[draw(seed, 0, 4)] : 1;
        p.unit[i] = batch->scaled ? ldexp(1, 2 * draw(seed, -15, 18)) : 1;
    }
    for (int shear = 0; p.n > 1 && shear < 2 * p.n; shear++) {
        int i = draw(seed, 0, p.n - 1), j = (i + draw(seed, 1, p.n - 1)) % p.n,
            by = draw(seed, -1, 1);
        for (int k = 0; k < p.n; k++) {
            p.mix[i][k] += by * p.mix[j][k];
            p.inverse[k][j] -= by * p.inverse[k][i];
        }
    }
    double centre[MAX_SIZE];
    for (int j = 0; j < p.n; j++)
        centre[j] = draw(seed, 0, 12);
    for (int i = 0; i < p.n; i++) {
        for (int j = 0; j < p.n; j++)
            p.levels[i][0] += p.mix[i][j] * centre[j];
        for (int k = 1; k < p.factors; k++)
            p.levels[i][k] = p.levels[i][k - 1] + ldexp(draw(seed, 1, 7), -draw(seed, 0, 4));
    }
    return p;
}

static const Model *model_of(Arena *arena, const Planted *p, bool expanded)
{
    Spans lines = {0};
    for (int i = 0; i < p->n; i++) {
        Builder text = builder_new(arena);
        builder_printf(&text, "%c' = 1", "xyzw"[i]);
        for (int k = 0; k < p->factors; k++) {
            builder_printf(&text, "*(%.17g", -p->levels[i][k]);
            for (int j = 0; j < p->n; j++)
                builder_printf(&text, " + (%g)*(%c/%.17g)^%g", p->mix[i][j], "xyzw"[j],
                               p -> unit[j], p -> power[j]);
            builder_add(&text, ")");
        }
        /* A sum hides the factors, just as typing it multiplied out would. */
        builder_add(&text, expanded ? " + 1 - 1" : "");
        LIST_PUSH(arena, lines, span_of(arena, text.text));
    }
    const Model *model = model_type(arena, lines, (Strings){0}, &(Problems){.arena = arena});
    assert_non_null(model);
    return model;
}

/* The root for one choice of levels. False if it is not in the range searched. */
static bool root_of(const Planted *p, int choice, double *root)
{
    double g[MAX_SIZE] = {0};
    for (int i = 0; i < p->n; i++, choice /= p->factors)
        for (int j = 0; j < p->n; j++)
            g[j] += p->inverse[j][i] * p->levels[i][choice % p->factors];
    for (int j = 0; j < p->n; j++) {
        root[j] = p->unit[j] * pow(g[j], 1 / p->power[j]);
        if (g[j] < 0 || root[j] > EQUILIBRIA_REACH)
            return false;
    }
    return true;
}

static bool is_listed(const Equilibria *found, const Planted *p, const double *root)
{
    for (int i = 0; i < found->list.count; i++) {
        int j = 0;
        while (j < p->n && fabs(found->list.items[i].at[j] - root[j]) <= 1e-7 * root[j])
            j++;
        if (j == p->n)
            return true;
    }
    return false;
}

static bool is_proved(Arena *arena, const Planted *p, bool expanded)
{
    Scenario scenario;
    scenario_init(&scenario, model_of(arena, p, expanded));
    Equilibria found;
    assert_true(equilibria_find(arena, &scenario, &(EquilibriaSearch){.budget = 20000}, &found,
                                &(Error){0}));
    int planted = 0, listed = 0;
    for (int choice = 0; choice < pow(p->factors, p->n); choice++) {
        double root[MAX_SIZE];
        bool inside = root_of(p, choice, root);
        planted += inside;
        listed += inside && is_listed(&found, p, root);
    }
    if (found.continuum || (found.complete && (listed < planted || found.list.count > planted))) {
        for (int i = 0; i < p->n; i++)
            print_error("%s\n", expr_print(arena, scenario.model->equations[i].expr, false));
        fail_msg("%d planted, %d of them among %d listed, and %s", planted, listed,
                 found.list.count, found.continuum ? "a curve" : "called complete");
    }
    return found.complete;
}

static void a_complete_answer_has_every_planted_root(void **state)
{
    (void)state;
    static const Batch batches[] = {
        {"1 variable, quartic, expanded, powers, scaled", 1200, 1, 4, true, true, true, 0.99},
        {"2 variables, cubic, factored, powers, scaled", 300, 2, 3, false, true, true, 0.93},
        {"3 variables, quadratic, factored, scaled", 500, 3, 2, false, false, true, 0.99},
        {"4 variables, quadratic, factored", 200, 4, 2, false, false, false, 0.99},
        {"2 variables, quadratic, expanded", 30, 2, 2, true, false, false, 0.7},
        {"2 variables, quadratic, expanded, powers, scaled", 20, 2, 2, true, true, true, 0.6},
        {"3 variables, quadratic, expanded", 6, 3, 2, true, false, false, 0.1},
    };
    uint64_t seed = 1;
    for (int b = 0; b < COUNT_OF(batches); b++) {
        int proved = 0;
        for (int i = 0; i < batches[b].systems; i++) {
            Arena *arena = arena_new();
            Planted planted = plant(&batches[b], &seed);
            proved += is_proved(arena, &planted, batches[b].expanded);
            arena_free(arena);
        }
        print_message("proved %d of %d: %s\n", proved, batches[b].systems, batches[b].name);
        assert_true(proved >= batches[b].least_proved * batches[b].systems);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_complete_answer_has_every_planted_root),
    };
    return RUN_TESTS(tests);
}
