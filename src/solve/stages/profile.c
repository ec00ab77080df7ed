/* Three-point Gauss quadrature (order 6) on slices that end at every jump, shrink geometrically
 * towards a pole, and are short within a smooth pulse. */
#include "solve/stages/profile.h"

#include <math.h>

enum { MAX_SLICES = 2000 }; /* in one interval; what is left is then taken whole */
#define STILL_RISING 1e-6   /* of the way inward: at a pole the rate has dropped even there */
#define INSIDE 1e-4         /* of the last age: where a rate with a pole is still ordinary */
#define NEAR_POLE 1e-8      /* of the last age: two distances, a thousandfold apart, */
#define NEARER_POLE 1e-11   /* at which a pole's order is measured */

static const double CLOSEST = 1e-12;               /* to a pole, relatively */
static const double YOUNGEST = 1e-9, OLDEST = 1e9; /* where a search over all ages looks */
static const double NEGLIGIBLE = 1e-12, STRIDE = 1.1;

double profile_at(const AgeFunction *profile, double age)
{
    double value;
    profile->machine.registers[profile->age_slot] = age;
    machine_run(&profile->machine, &value);
    return value;
}

void profile_set(const AgeFunction *profile, int slot, double value)
{
    profile->machine.registers[slot] = value;
    profile->breaks.machine.registers[slot] = value;
}

/* Huge counts as infinite, since the formula's last age may differ from ours by rounding. */
static bool is_pole(const AgeFunction *profile, double age, double inside)
{
    double value = fabs(profile_at(profile, age));
    return value > 0 && value > 1e9 * fabs(profile_at(profile, inside)) &&
           value > 1.5 * fabs(profile_at(profile, age + STILL_RISING * (inside - age))) &&
           profile_at(profile, inside) != 0;
}

AgeFunction profile_new(Arena *arena, const Scenario *scenario, const Expr *formula,
                        double last_age)
{
    const Model *model = scenario->model;
    int varying = model->first_parameter;
    AgeFunction profile = {
        .machine =
            machine_new(arena, program_compile(arena, &formula, 1, varying), scenario->values),
        .breaks = breaks_new(arena, scenario, formula),
        .scenario = scenario,
        .age_slot = model->age_slot,
        .last_age = last_age};
    bool steady = !expr_reads(formula, 0, model->age_slot) &&
                  !expr_reads(formula, model->age_slot + 1, varying);
    if (steady)
        profile.pulses = pulses_new(arena, scenario, formula);
    profile.pole_first = isinf(profile_at(&profile, 0));
    if (isfinite(last_age) && is_pole(&profile, last_age, last_age * (1 - INSIDE))) {
        /* The integral diverges if the rate grows as fast as 1/distance. */
        double near = profile_at(&profile, last_age * (1 - NEAR_POLE));
        double nearer = profile_at(&profile, last_age * (1 - NEARER_POLE));
        profile.pole_last = true;
        profile.endless = near > 0 && nearer >= 990 * near;
    }
    return profile;
}

static double slice_end(const AgeFunction *profile, Slicer *slicer, double from, double to,
                        int slices)
{
    if (slices >= MAX_SLICES)
        return to;
    double left = profile->last_age - from;
    if (profile->pole_last && left > CLOSEST * profile->last_age)
        to = fmin(to, from + left / 4);
    if (profile->pole_first)
        to = fmin(to, from > 0 ? from * 1.5 : to * CLOSEST);
    to = breaks_next(&profile->breaks, profile->scenario, from, to);
    bool at_pole = (profile->pole_first && from == 0) ||
                   (profile->pole_last && left <= CLOSEST * profile->last_age);
    return at_pole ? to : slicer_next(slicer, from, to);
}

static double gauss(const AgeFunction *profile, double from, double to)
{
    double middle = (from + to) / 2, offset = sqrt(0.15) * (to - from);
    double sides = profile_at(profile, middle - offset) + profile_at(profile, middle + offset);
    return (to - from) * (5 * sides + 8 * profile_at(profile, middle)) / 18;
}

static double midpoint(const AgeFunction *profile, double from, double to)
{
    return (to - from) * profile_at(profile, (from + to) / 2);
}

static double integral(const AgeFunction *profile, double from, double to,
                       double (*rule)(const AgeFunction *, double, double))
{
    double sum = 0;
    Slicer slicer = {profile->pulses, profile->scenario->values, .length = to - from};
    for (int slices = 0; from < to; slices++) {
        double end = slice_end(profile, &slicer, from, to, slices);
        sum += rule(profile, from, end);
        from = end;
    }
    return sum;
}

double profile_mean(const AgeFunction *profile, double from, double to)
{
    return integral(profile, from, to, gauss) / (to - from);
}

double profile_rough_mean(const AgeFunction *profile, double from, double to)
{
    return integral(profile, from, to, midpoint) / (to - from);
}

double mean_survival(double z)
{
    return z == 0 ? 1 : -expm1(-z) / z;
}

Passage profile_passage(const AgeFunction *profile, double from, double to)
{
    Passage passage = {1, 0};
    Slicer slicer = {profile->pulses, profile->scenario->values, .length = to - from};
    for (int slices = 0; from < to; slices++) {
        double end = slice_end(profile, &slicer, from, to, slices),
               hazard = gauss(profile, from, end);
        passage.lived += passage.survival * (end - from) * mean_survival(hazard);
        passage.survival *= exp(-hazard);
        from = end;
    }
    if (profile->endless && to >= profile->last_age)
        passage.survival = 0;
    return passage;
}

double profile_reach(const AgeFunction *profile)
{
    double sum = 0, reach = 0, age = 0;
    while (age < OLDEST) {
        double end = fmax(YOUNGEST, age * STRIDE), part = fabs(integral(profile, age, end, gauss));
        sum += isnan(part) ? 0 : part;
        if (part > NEGLIGIBLE * sum || isinf(part))
            reach = end;
        age = end;
    }
    return reach < OLDEST ? reach : INFINITY;
}

double profile_age_at(const AgeFunction *profile, double level)
{
    double sum = 0, age = 0;
    while (age < OLDEST && !(sum >= level)) {
        double end = fmax(YOUNGEST, age * STRIDE);
        sum += integral(profile, age, end, midpoint);
        age = end;
    }
    return sum >= level ? age : INFINITY;
}
