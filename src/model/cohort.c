#include "model/cohort.h"

#include "model/loader.h"

#include <float.h>
#include <math.h>

enum { MAX_INITIAL_SIZE = 1000 }; /* it is copied for every age */

/* What a rule may read besides parameters. */
enum { READS_AGE = 1, READS_YEAR = 2 /* t, adults, weather */, READS_OUTCOME = 4 };

typedef struct {
    const char *key;
    double fallback; /* if not given; NAN for none */
    unsigned reads;
    Range allowed;
    bool whole;
    const char *must_be;
} RuleForm;

static const RuleForm forms[RULE_COUNT] = {
    [RULE_INITIAL] = {"initial", NAN, READS_AGE, {0, 1e15}, false, "a count from 0 to 1e15"},
    [RULE_SURVIVAL] =
        {"survival", 1, READS_AGE | READS_YEAR, {0, 1}, false, "a chance from 0 to 1"},
    [RULE_FERTILITY] = {"fertility", 0, READS_AGE | READS_YEAR, {0, 1e15}, false, "from 0 to 1e15"},
    [RULE_CAPTURE] = {"capture", 0, READS_AGE | READS_YEAR, {0, 1}, false, "a chance from 0 to 1"},
    [RULE_HAULS] = {"hauls", 1, READS_YEAR, {0, 1e15}, false, "a count from 0 to 1e15"},
    [RULE_ROUNDED] = {"rounded", 0, READS_YEAR, {0, 1}, true, "0 for no or 1 for yes"},
    [RULE_ROOM] = {"room", NAN, READS_YEAR | READS_OUTCOME, {0, INFINITY}, false, "0 or more"},
    [RULE_WEATHER] = {"weather", NAN, 0, {0, DBL_MAX}, false, "a standard deviation, 0 or more"},
    [RULE_SLICES] = {"slices", 1, 0, {1, 1000}, true, "a whole number from 1 to 1000"},
    [RULE_RUNS] = {"runs", 200, 0, {1, 10000}, true, "a whole number from 1 to 10000"},
};

bool cohort_rule(const Cohort *cohort, CohortRule rule, const double *values, double *value,
                 Error *error)
{
    const RuleForm *form = &forms[rule];
    const Formula *formula = &cohort->rules[rule];
    *value = expr_eval(formula->expr, values);
    if (*value >= form->allowed.lo && *value <= form->allowed.hi &&
        (!form->whole || *value == floor(*value)))
        return true;

    bool by_age = expr_reads(formula->expr, cohort->age_slot, cohort->age_slot + 1);
    bool by_year = expr_reads(formula->expr, SLOT_TIME, cohort->age_slot);
    return fail_at(
        error, formula->source, "%s is %s%s%s%s%s, but must be %s", form->key,
        isnan(*value) ? "undefined" : number_text(*value, 6).text, by_age ? " at age " : "",
        by_age ? number_text(values[cohort->age_slot], 6).text : "", by_year ? " when t = " : "",
        by_year ? number_text(values[SLOT_TIME], 6).text : "", form->must_be);
}

void cohort_declare(Loader *loader, const IniSection *section)
{
    static const char *const variables[] = {"adults", "young", "catch", "deaths"};
    Cohort *cohort = NEW(loader->arena, Cohort);
    loader->model->cohort = cohort;
    for (int i = 0; i < COUNT_OF(variables); i++)
        loader_declare(loader, variables[i], section->kind);
    if (ini_prose(section, "room").start)
        cohort->potential_slot = loader_declare(loader, "potential", section->kind);
    if (ini_prose(section, "weather").start)
        cohort->weather_slot = loader_declare(loader, "weather", section->kind);
}

static unsigned needed_to_read(const Cohort *cohort, int slot)
{
    if (slot == cohort->age_slot)
        return READS_AGE;
    if (slot == SLOT_TIME || slot == SLOT_ADULTS || slot == cohort->weather_slot)
        return READS_YEAR;
    return slot == cohort->potential_slot ? ~0U : READS_OUTCOME;
}

static void check_reads(Loader *loader, const Cohort *cohort, CohortRule rule)
{
    const RuleForm *form = &forms[rule];
    const Formula *formula = &cohort->rules[rule];
    for (int slot = 0; slot <= cohort->age_slot; slot++) {
        unsigned needed = needed_to_read(cohort, slot);
        if ((form->reads & needed) == needed || !expr_reads(formula->expr, slot, slot + 1))
            continue;
        problems_add_at(loader->problems, formula->source, "%s cannot use '%s'%s", form->key,
                        loader->model->quantities[slot].name,
                        needed == READS_AGE    ? ": it is one number for all ages"
                        : needed == READS_YEAR ? ": it is fixed before the run begins"
                                               : ", which is not known until later in the year");
        return;
    }
}

static int read_max_age(Loader *loader, const IniSection *section)
{
    Span text = ini_value(loader->arena, section, "max_age");
    double age;
    if (!text.start)
        problems_add_at(loader->problems, section->kind,
                        "[cohort] needs max_age, the number of yearly classes");
    else if (number_read(span_text(loader->arena, text), &age) && age >= 1 &&
             age <= COHORT_MAX_AGE && age == floor(age))
        return (int)age;
    else
        problems_add_at(loader->problems, text, "max_age must be a whole number from 1 to %d",
                        COHORT_MAX_AGE);
    return 0;
}

/* The adults begin as the sum of `initial`, to the nearest one. */
static void set_start(Loader *loader, const Cohort *cohort)
{
    Arena *arena = loader->arena;
    const Formula *initial = &cohort->rules[RULE_INITIAL];
    Quantity *adults = &loader->model->quantities[SLOT_ADULTS];
    if (!initial->expr)
        return;
    if (initial->expr->size > MAX_INITIAL_SIZE) {
        problems_add_at(loader->problems, initial->source,
                        "written out, initial has more than %d parts", MAX_INITIAL_SIZE);
        return;
    }
    const Expr *sum = expr_number(arena, 0);
    for (int age = 1; age <= cohort->max_age; age++)
        sum = expr_binary(
            arena, OP_ADD, sum,
            expr_substitute(arena, initial->expr, cohort->age_slot, expr_number(arena, age)));
    adults->value = expr_unary(arena, OP_ROUND, sum);
    adults->source = initial->source;
}

void cohort_read(Loader *loader, const IniSection *section)
{
    Cohort *cohort = arena_copy(loader->arena, loader->model->cohort, 1, sizeof(Cohort));
    loader->model->cohort = cohort;
    cohort->age_slot = loader->model->age_slot;

    const char *keywords[RULE_COUNT + 2] = {[RULE_COUNT] = "max_age"};
    for (CohortRule rule = 0; rule < RULE_COUNT; rule++)
        keywords[rule] = forms[rule].key;
    ini_check_keys(section, keywords, loader->problems);
    cohort->max_age = read_max_age(loader, section);

    int errors = loader->problems->errors;
    for (CohortRule rule = 0; rule < RULE_COUNT; rule++) {
        Formula *formula = &cohort->rules[rule];
        *formula = loader_formula(loader, ini_value(loader->arena, section, forms[rule].key));
        if (formula->expr)
            check_reads(loader, cohort, rule);
        else if (!isnan(forms[rule].fallback))
            formula->expr = expr_number(loader->arena, forms[rule].fallback);
    }
    if (!ini_prose(section, "initial").start)
        problems_add_at(loader->problems, section->kind,
                        "[cohort] needs initial, the number of each age at the start");
    if (ini_prose(section, "hauls").start && !ini_prose(section, "capture").start)
        problems_add_at(loader->problems, ini_prose(section, "hauls"),
                        "hauls needs capture, the chance that one haul takes a given animal");
    if (ini_section(loader->ini, "events"))
        problems_add_at(loader->problems, ini_section(loader->ini, "events")->kind,
                        "[cohort] takes no events: write a rule in t, such as if(t < 20, 10, 0)");
    if (loader->problems->errors == errors)
        set_start(loader, cohort);
}
