#include "algebra/working.h"

#include "algebra/atoms.h"

enum { LONGEST_SHOWN = 60 }; /* terms */

void working_begin(const ExactSystem *system)
{
    PolyRing *ring = system->ring;
    Arena *arena = ring->arena;
    ExactAnswer *answer = system->answer;
    for (int i = 0; i < answer->totals.count; i++) {
        const ExactTotal *total = &answer->totals.items[i];
        WORK_LINE(arena, &answer->steps, 0,
                  "The changes cancel in $, so it stays constant. Call it $, and put $.",
                  total->formula, total->symbol,
                  system_equation(system, answer->variables.items[total->variable - 1],
                                  system->replaced[total->variable - 1]));
    }
    WORK_LINE(arena, &answer->steps, 0,
              system->is_map ? "At a fixed point, the next value less this one is 0. Factor that:"
                             : "At an equilibrium nothing changes. Set each rate to 0, and factor:",
              NULL);
    for (int i = 0; i < system->kept.count; i++) {
        const Ratio change = system->changes[system->kept.items[i]];
        if (ratio_is_defined(change))
            WORK_LINE(arena, &answer->steps, 2, "$", system_whole_equation(system, change));
    }
}

void working_add_jacobian(const ExactSystem *system)
{
    PolyRing *ring = system->ring;
    ExactAnswer *answer = system->answer;
    const int n = system->kept.count;
    for (int row = 0; row < n; row++) {
        const int v = system->kept.items[row];
        const Ratio rate = system->is_map
                               ? ratio_add(ring, system->changes[v], ring->generators[v].value)
                               : system->changes[v];
        LIST_PUSH(ring->arena, answer->kept, answer->variables.items[v]);
        LIST_PUSH(ring->arena, answer->rates, form_of(&system->former, rate));
        for (int column = 0; column < n; column++) {
            const Expr *entry =
                form_of(&system->former, ratio_derivative(ring, rate, system->kept.items[column]));
            if (!entry) {
                answer->jacobian.count = 0;
                return;
            }
            LIST_PUSH(ring->arena, answer->jacobian, entry);
        }
    }
    WORK_LINE(ring->arena, &answer->steps, 0, "", NULL);
    if (n == 1)
        WORK_LINE(ring->arena, &answer->steps, 0,
                  system->is_map ? "The slope of the next value against $ is $."
                                 : "The slope of the rate against $ is $.",
                  answer->kept.items[0], answer->jacobian.items[0]);
    else
        work_line_add(ring->arena, &answer->steps, 0,
                      "The Jacobian has a row for each equation, and a column for each variable:",
                      answer->jacobian.items, n * n)
            ->columns = n;
}

static const char *test_in_words(const ExactSystem *system, int degree)
{
    static const char *const tests[][2] = {
        {"Stability needs each eigenvalue to be negative.",
         "Stability needs each eigenvalue to lie between -1 and 1."},
        {"Stability needs a negative trace and a positive determinant.",
         "By Jury's test, stability needs the determinant to be below 1, and the size of the trace "
         "to be below 1 plus the determinant."},
        {"By Routh and Hurwitz's test, stability needs these to be positive: @.",
         "By Jury's test, stability needs these to be positive: @."}};
    return tests[degree > 3 ? 2 : degree - 1][system->is_map];
}

static void add_higher_test(const ExactSystem *system, const Former *former,
                            const ExactSpectrum *spectrum, WorkLines *steps)
{
    Arena *arena = system->ring->arena;
    Exprs named = {0}, tests = {0};
    for (int i = 0; i < spectrum->coefficients.count; i++)
        if (ratio_is_defined(spectrum->coefficients.items[i]) &&
            ratio_size(spectrum->coefficients.items[i]) <= LONGEST_SHOWN)
            LIST_PUSH(arena, named, form_of(former, spectrum->coefficients.items[i]));
    if (named.count > 0 && named.count == spectrum->coefficients.count)
        work_line_add(arena, steps, 1,
                      "After its leading 1, the characteristic polynomial has the coefficients @.",
                      named.items, named.count);
    for (int i = 0; i < spectrum->tests.count; i++) {
        if (!ratio_is_defined(spectrum->tests.items[i]) ||
            ratio_size(spectrum->tests.items[i]) > LONGEST_SHOWN) {
            WORK_LINE(arena, steps, 1,
                      "The test on the characteristic polynomial is too long to show.", NULL);
            return;
        }
        LIST_PUSH(arena, tests, form_of(former, spectrum->tests.items[i]));
    }
    work_line_add(arena, steps, 1, test_in_words(system, 3), tests.items, tests.count);
}

/* From the rule to the condition. */
static void add_conclusion(const ExactSystem *system, const Former *former,
                           const ExactSpectrum *spectrum, ExactEquilibrium *equilibrium)
{
    Arena *arena = system->ring->arena;
    Exprs tests = {0};
    for (int i = 0;
         i < spectrum->tests.count && system->is_map && spectrum->coefficients.count == 0; i++)
        if (ratio_is_defined(spectrum->tests.items[i]) &&
            ratio_size(spectrum->tests.items[i]) <= LONGEST_SHOWN)
            LIST_PUSH(arena, tests, form_of(former, spectrum->tests.items[i]));
    if (tests.count > 0 && tests.count == spectrum->tests.count)
        work_line_add(arena, &equilibrium->steps, 1, "That is, each of these must be positive: @.",
                      tests.items, tests.count);
    if (spectrum->failing > 0 && spectrum->failing <= tests.count &&
        tests.count == spectrum->tests.count)
        WORK_LINE(arena, &equilibrium->steps, 1, "But $ is negative wherever this state exists.",
                  tests.items[spectrum->failing - 1]);
    else if (equilibrium->stable && equilibrium->stable->op != OP_NUMBER)
        WORK_LINE(arena, &equilibrium->steps, 1,
                  "Without the factors whose sign is known, that comes to $.", equilibrium->stable);
    else if (equilibrium->stable && equilibrium->exists->op != OP_NUMBER)
        WORK_LINE(arena, &equilibrium->steps, 1, "The signs follow from its existence: $.",
                  equilibrium->exists);
}

static void add_rule(const ExactSystem *system, const Former *former, const ExactSpectrum *spectrum,
                     ExactEquilibrium *equilibrium)
{
    Arena *arena = system->ring->arena;
    WorkLines *steps = &equilibrium->steps;
    const int n = system->kept.count;
    for (int i = 0; i < spectrum->jacobian.count; i++)
        LIST_PUSH(arena, equilibrium->jacobian, form_of(former, spectrum->jacobian.items[i]));
    if (equilibrium->jacobian.count == 0)
        return;
    if (n == 1) {
        WORK_LINE(arena, steps, 1,
                  system->is_map
                      ? "The slope there is $. Stability needs it to lie between -1 and 1."
                      : "The slope there is $. Stability needs it to be negative.",
                  equilibrium->jacobian.items[0]);
        return;
    }
    work_line_add(arena, steps, 1, "The Jacobian there is:", equilibrium->jacobian.items, n * n)
        ->columns = n;
    if (equilibrium->eigenvalues.count > 0) {
        work_line_add(arena, steps, 1,
                      equilibrium->more_eigenvalues ? "Among its eigenvalues are @."
                                                    : "Its eigenvalues are @.",
                      equilibrium->eigenvalues.items, equilibrium->eigenvalues.count);
        WORK_LINE(arena, steps, 1, test_in_words(system, 1), NULL);
    }
    if (equilibrium->trace) {
        WORK_LINE(arena, steps, 1,
                  n == 2 ? "Its trace is $, and its determinant is $."
                         : "The other two have the trace $ and the determinant $.",
                  equilibrium->trace, equilibrium->determinant);
        WORK_LINE(arena, steps, 1, test_in_words(system, 2), NULL);
    } else if (equilibrium->more_eigenvalues) {
        add_higher_test(system, former, spectrum, steps);
    }
}

void working_add_test(const ExactSystem *system, const Former *former,
                      const ExactSpectrum *spectrum, ExactEquilibrium *equilibrium)
{
    add_rule(system, former, spectrum, equilibrium);
    add_conclusion(system, former, spectrum, equilibrium);
}
