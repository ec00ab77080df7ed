#include "lesson/variant.h"

#include <math.h>
#include <stdlib.h>

#define ROUNDING 1e-9 /* of the spacing: what is left where a sum should give 0 */

enum { VARIANTS_CHECKED = 40 };

uint64_t variant_mix(uint64_t seed, const char *text)
{
    /* FNV-1a. Students' numbers depend on it, so it must never change. */
    seed ^= UINT64_C(0xCBF29CE484222325);
    for (; *text; text++)
        seed = (seed ^ (unsigned char)*text) * UINT64_C(0x100000001B3);
    return seed;
}

static void draw(Variant *variant, int index, int choice)
{
    const LessonNumber *number = &variant->lesson->numbers.items[index];
    const double value = number->first + choice * number->spacing;
    variant->numbers[index] =
        fabs(value) < ROUNDING * number->spacing ? 0 : strtod(number_text(value, 12).text, NULL);
    variant->known[index] = true;
}

Variant variant_for(const Lesson *lesson, const char *student)
{
    Variant variant = {.lesson = lesson,
                       .seed = variant_mix(variant_mix(0, student), lesson->name)};
    for (int i = 0; i < lesson->numbers.count; i++) {
        const LessonNumber *number = &lesson->numbers.items[i];
        uint64_t seed = variant_mix(variant.seed, number->name);
        if (number->choices)
            draw(&variant, i, (int)(number_random(&seed) * number->choices));
    }
    return variant;
}

static double combinations(const Lesson *lesson)
{
    double count = 1;
    for (int i = 0; i < lesson->numbers.count; i++)
        count *= fmax(1, lesson->numbers.items[i].choices);
    return count;
}

int variant_count(const Lesson *lesson)
{
    return (int)fmin(combinations(lesson), VARIANTS_CHECKED);
}

Variant variant_numbered(const Lesson *lesson, int index)
{
    enum { CORNERS = 8, SPREAD = VARIANTS_CHECKED - CORNERS };
    static const int strides[] = {1, 13, 7, 19, 11, 5, 23}; /* prime to SPREAD */
    Variant variant = {.lesson = lesson, .seed = index};
    const bool few = combinations(lesson) <= VARIANTS_CHECKED;
    for (int i = 0, rest = index; i < lesson->numbers.count; i++) {
        const int choices = lesson->numbers.items[i].choices;
        if (!choices)
            continue;
        if (few)
            draw(&variant, i, rest % choices);
        else if (index < CORNERS)
            draw(&variant, i, (index >> (i % 3) & 1) * (choices - 1));
        else
            draw(&variant, i, index * strides[i % COUNT_OF(strides)] % SPREAD * choices / SPREAD);
        rest /= choices;
    }
    return variant;
}

const char *variant_text(Arena *arena, const Variant *variant)
{
    Builder text = builder_new(arena);
    for (int i = 0; i < variant->lesson->numbers.count; i++)
        if (variant->lesson->numbers.items[i].choices)
            builder_printf(&text, "%s%s = %s", text.length ? ", " : "",
                           variant->lesson->numbers.items[i].name,
                           number_exact(variant->numbers[i]).text);
    return text.text;
}

void variant_set(Scenario *scenario, int slot, double value)
{
    scenario_set(scenario, slot, value);
    if (slot == LESSON_SEED_SLOT)
        scenario->seed = (unsigned long)fmin(fabs(value), 1e9);
}

bool variant_value(Study *study, Formula formula, double *value, Error *error)
{
    if (!query_value(study, formula.expr, value, error)) {
        error_locate(error, formula.source);
        return false;
    }
    return isfinite(*value) ||
           fail_at(error, formula.source, "this cannot be computed: it gives %s",
                   isnan(*value) ? "no number" : "infinity");
}

/* Each setting sees those before it. */
static bool apply(Study *study, const Settings *settings, Error *error)
{
    for (int i = 0; i < settings->count; i++) {
        Setting setting = settings->items[i];
        const Expr **formulas[] = {&setting.value, &setting.range.lo, &setting.range.hi};
        for (int j = 0; j < COUNT_OF(formulas); j++) {
            if (*formulas[j] && (*formulas[j])->has_query &&
                !(*formulas[j] =
                      query_resolve(study_fork(study->arena, study), *formulas[j], error))) {
                error_locate(error, setting.source);
                return false;
            }
        }
        if (!setting_apply(&setting, &study->scenario, error))
            return false;
        if (setting.slot == LESSON_SEED_SLOT)
            variant_set(&study->scenario, setting.slot, study->scenario.values[setting.slot]);
    }
    return true;
}

/* Gives the numbers known so far to their own slots, and draws also to a model's of that name. */
static void set_numbers(const Variant *variant, Scenario *scenario)
{
    for (int i = 0; i < variant->lesson->numbers.count; i++) {
        const LessonNumber *number = &variant->lesson->numbers.items[i];
        scenario->values[LESSON_FIRST_SLOT + i] = variant->known[i] ? variant->numbers[i] : NAN;
        const Symbol *twin =
            number->choices ? scope_find(&scenario->model->scope, number->name) : NULL;
        if (twin && twin->expr->op == OP_SLOT)
            scenario_set(scenario, twin->expr->slot, variant->numbers[i]);
    }
    scenario->values[LESSON_SEED_SLOT] = (double)scenario->seed;
}

static bool start_from_fit(Study *study, const Step *step, Error *error)
{
    const Fit *fit = study_fit(study_fork(study->arena, study), error);
    if (!fit) {
        error_locate(error, step->fit);
        return false;
    }
    const Scenario before = study->scenario;
    fit_apply(fit, &study->scenario);
    study->fit = fit;
    /* The step's own `set` may carry the curve on beyond the data. */
    for (int i = 0; i < step->panels[0].settings.count; i++)
        if (step->panels[0].settings.items[i].slot == SLOT_TIME)
            study->scenario.ranges[SLOT_TIME].hi =
                fmax(study->scenario.ranges[SLOT_TIME].hi, before.ranges[SLOT_TIME].hi);
    return true;
}

/* `step` is -1 for the lesson's own panel. */
static Study *build(Arena *arena, Variant *variant, int step, int index, Error *error)
{
    const Lesson *lesson = variant->lesson;
    const Step *owner = step < 0 ? NULL : &lesson->steps.items[step];
    const Panel *panel = owner ? &owner->panels[index] : &lesson->home;
    Scenario scenario;
    scenario_init(&scenario, panel->model);
    scenario.watch = variant->watch;
    set_numbers(variant, &scenario);
    Study *study = study_new(arena, &scenario);
    study->data = panel->data;
    if (owner && index == 0)
        study->free = owner->free;
    if (owner && panel->model == lesson->home.model && !apply(study, &lesson->home.settings, error))
        return NULL;
    if (owner && index > 0 && panel->model == owner->panels[0].model &&
        !apply(study, &owner->panels[0].settings, error))
        return NULL;
    if (!apply(study, &panel->settings, error) ||
        (owner && index == 0 && owner->fit.start && !start_from_fit(study, owner, error)))
        return NULL;
    for (int i = 0; i < lesson->numbers.count; i++) {
        const LessonNumber *number = &lesson->numbers.items[i];
        if (variant->known[i] || number->step != step)
            continue;
        if (!variant_value(study, number->formula, &variant->numbers[i], error))
            return NULL;
        variant->known[i] = true;
        study->scenario.values[LESSON_FIRST_SLOT + i] = variant->numbers[i];
    }
    return study;
}

Study *variant_study(Arena *arena, Variant *variant, int step, int panel, Error *error)
{
    const Lesson *lesson = variant->lesson;
    for (int i = 0; i < lesson->numbers.count; i++) {
        const int earlier = lesson->numbers.items[i].step;
        if (variant->known[i] || earlier >= step ||
            (earlier >= 0 && lesson->steps.items[earlier].panel_count == 0))
            continue;
        Arena *scratch = arena_new();
        const bool built = build(scratch, variant, earlier, 0, error);
        arena_free(scratch);
        if (!built)
            return NULL;
    }
    return build(arena, variant, step, panel, error);
}
