/* Where a huge factor hides the rates, a doubt is a note and not an equilibrium. */
#include "solve/equilibria/equilibria.h"
#include "support/support.h"

/* In each, w' - b u' = b u - c w is free of the huge factor, so every equilibrium has w = b u/c. */
static void a_reactor_has_no_equilibria_beyond_its_balance(void **state)
{
    (void)state;
    static const struct {
        const char *reaction;
        double b, c;
    } rows[] = {
        {"0.1 (1 - u) exp(w)", 3, 2}, {"0.05 (1 - u) exp(w)", 2, 1}, {"0.3 (1 - u) exp(2w)", 1, 3},
        {"(2 - u) exp(w)", 0.5, 4},   {"0.1 (1 - u) 10^w", 1, 2},    {"(1 - u) (1 + w^12)", 1, 2},
    };
    for (int i = 0; i < COUNT_OF(rows); i++) {
        Study *study =
            test_study(arena_printf(test_arena(), "u' = %s - u\nw' = %g*%s - %g w",
                                    rows[i].reaction, rows[i].b, rows[i].reaction, rows[i].c));
        Error error;
        const Equilibria *found = study_equilibria(study, &error);
        assert_non_null(found);
        assert_int_equal(found->list.count, 1);
        const double *at = found->list.items[0].at;
        assert_close(at[1], rows[i].b * at[0] / rows[i].c, 1e-9);
        if (i == 0)
            assert_close(at[0], 0.1 * (1 - at[0]) * exp(1.5 * at[0]), 1e-9);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_reactor_has_no_equilibria_beyond_its_balance),
    };
    return RUN_TESTS(tests);
}
