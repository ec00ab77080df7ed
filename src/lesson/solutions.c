#include "lesson/solutions.h"

#include "lesson/likeness.h"

#include <math.h>

#define LAST_DIGITS 1e-14 /* relative: another line may be steep at the root */

enum { DRAWS_WANTED = 6, MOST_DRAWS = 40, DECADES = 5, LOOKS_PER_DECADE = 12 };

typedef struct {
    const Expr *from, *to;
    int slot;
    double *values;
    bool found, lost;
} SolutionSearch;

static double gap_at(double x, void *context)
{
    const SolutionSearch *search = context;
    search->values[search->slot] = x;
    return expr_eval(search->from->args[0], search->values) -
           expr_eval(search->from->args[1], search->values);
}

static bool is_solved(const SolutionSearch *search, const Expr *equation, double x)
{
    search->values[search->slot] = x;
    return likeness_balances_at(equation->args[0], equation->args[1], search->values);
}

static void try_root(SolutionSearch *search, double x)
{
    if (!is_solved(search, search->from, x)) /* a pole changes sign too */
        return;
    search->found = true;
    search->lost = search->lost || !is_solved(search, search->to, x);
}

/* Along one half of the axis, in equal ratios about `scale`. */
static void try_half(SolutionSearch *search, double scale)
{
    Range x = {NAN, NAN}, gap = x;
    for (int i = -DECADES * LOOKS_PER_DECADE; i <= DECADES * LOOKS_PER_DECADE && !search->lost;
         i++) {
        x = (Range){x.hi, scale * pow(10, (i + M_SQRT1_2) / LOOKS_PER_DECADE)};
        gap = (Range){gap.hi, gap_at(x.hi, search)};
        if (gap.lo * gap.hi < 0)
            try_root(search, bracket_root(gap_at, search, (RootBracket){x, gap},
                                          (RootTolerance){.relative = LAST_DIGITS}));
        else if (i == 0) /* an identity has every value as a solution */
            try_root(search, x.hi);
    }
}

SolutionsFate solutions_fate(const Sheet *sheet, const Expr *from, const Expr *to, int slot)
{
    Scenario sample = sheet->study->scenario;
    const Range range = scenario_range(&sample, slot);
    const double scale = fmax(fabs(range.lo), fabs(range.hi));
    bool is_zero_lost = false;
    uint64_t seed = 1;
    int useful = 0;
    for (int draw = 0; draw < MOST_DRAWS && useful < DRAWS_WANTED; draw++) {
        likeness_scatter(sheet, &sample, &seed, false);
        SolutionSearch search = {from, to, slot, .values = sample.values};
        try_half(&search, scale);
        if (range.lo < 0)
            try_half(&search, -scale);
        if (search.lost)
            return SOLUTIONS_LOST;
        try_root(&search, 0);
        is_zero_lost = is_zero_lost || search.lost;
        useful += search.found;
    }
    return is_zero_lost ? SOLUTIONS_ZERO_LOST : useful ? SOLUTIONS_KEPT : SOLUTIONS_NONE;
}
