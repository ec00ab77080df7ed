/* The values, ranges and labels of parameters and variables. */
#include "model/loader.h"

#include "model/line.h"
#include "model/scenario.h"

#include <math.h>
#include <string.h>

static int slot_of(Loader *loader, Span key)
{
    Error error;
    const int slot = scope_slot(&loader->model->scope, key, &error);
    if (slot < 0)
        problems_add(loader->problems, &error);
    return slot;
}

static bool is_repeat(Loader *loader, Span key, bool given)
{
    if (given)
        problems_add_at(loader->problems, key, "'%.*s' is given twice", SPAN_ARGS(key));
    return given;
}

static void read_parameter(Loader *loader, const IniEntry *entry)
{
    Model *model = loader->model;
    for (int slot = model->variable_count + 1; slot < model->slot_count; slot++) {
        Quantity *quantity = &model->quantities[slot];
        if (quantity->source.start == entry->key.start) {
            const Formula value =
                loader_formula(loader, line_right_side(loader->arena, entry->value));
            loader_forbid(loader, value, 0, model->variable_count + 1,
                          "changes during a run, so this formula belongs in [definitions]");
            loader_forbid_ages(loader, value);
            quantity->value = value.expr;
            quantity->source = value.source;
            return;
        }
    }
}

static void read_start(Loader *loader, const IniEntry *entry)
{
    Model *model = loader->model;
    const int slot = slot_of(loader, entry->key);
    if (slot < 0)
        return;
    Quantity *quantity = &model->quantities[slot];
    if (slot == SLOT_TIME || slot > model->equation_count) {
        problems_add_at(loader->problems, entry->key,
                        "'%s' has no equation, so it does not belong in [start]", quantity->name);
    } else if (!is_repeat(loader, entry->key, quantity->value)) {
        const Formula value = loader_formula(loader, line_right_side(loader->arena, entry->value));
        loader_forbid_ages(loader, value);
        quantity->value = value.expr;
        quantity->source = value.source;
    }
}

static void read_range(Loader *loader, const IniEntry *entry)
{
    const int slot = slot_of(loader, entry->key);
    if (slot < 0 || is_repeat(loader, entry->key, loader->model->quantities[slot].range.lo))
        return;
    Quantity *quantity = &loader->model->quantities[slot];
    Span range, step, lo, hi;
    if (span_cut(ini_bare(loader->arena, entry->value), "step", &range, &step))
        quantity->step = loader_constant(loader, step).expr;
    if (expr_cut_range(range, &lo, &hi))
        quantity->range =
            (ExprRange){loader_constant(loader, lo).expr, loader_constant(loader, hi).expr};
    else
        problems_add_at(loader->problems, range, "expected a range, such as 0..100");
}

static void read_label(Loader *loader, const IniEntry *entry)
{
    Model *model = loader->model;
    const Symbol *symbol = scope_find(&model->scope, span_text(loader->arena, entry->key));
    const char **label = NULL;
    for (int i = 0; symbol && i < model->definitions.count; i++)
        if (strcmp(model->definitions.items[i].name, symbol->name) == 0)
            label = &model->definitions.items[i].label;
    const int slot = label ? -1 : slot_of(loader, entry->key);
    if (slot >= 0)
        label = &model->quantities[slot].label;
    if (label && !is_repeat(loader, entry->key, *label))
        *label = span_text(loader->arena, entry->value);
}

static void read_signed(Loader *loader)
{
    Model *model = loader->model;
    const Span list = ini_value(loader->arena, ini_section(loader->ini, "model"), "signed");
    const Spans names = span_items(loader->arena, list);
    for (int i = 0; i < names.count && loader->problems->list.count < PROBLEMS_MAX; i++) {
        const int slot = slot_of(loader, names.items[i]);
        if (slot == SLOT_TIME || slot > model->equation_count)
            problems_add_at(loader->problems, names.items[i],
                            "'%.*s' has no equation, so it does not belong in 'signed'",
                            SPAN_ARGS(names.items[i]));
        else if (slot > 0)
            model->quantities[slot].is_signed = true;
    }
}

typedef enum { UNSEEN, OPEN, PLACED } SortMark;

static void put_in_order(Loader *loader, int slot, SortMark *visits)
{
    Model *model = loader->model;
    const Quantity *quantity = &model->quantities[slot];
    if (visits[slot] == OPEN)
        problems_add_at(loader->problems, quantity->source, "'%s' is defined in terms of itself",
                        quantity->name);
    if (visits[slot] != UNSEEN || !quantity->value)
        return;
    visits[slot] = OPEN;
    for (int other = 1; other < model->slot_count; other++)
        if (expr_reads(quantity->value, other, other + 1))
            put_in_order(loader, other, visits);
    visits[slot] = PLACED;
    LIST_PUSH(loader->arena, model->order, slot);
}

static void check_numbers(Loader *loader)
{
    const Model *model = loader->model;
    Scenario scenario;
    scenario_init(&scenario, model);
    for (int i = 0; i < model->order.count; i++) {
        const int slot = model->order.items[i];
        if (isnan(scenario.values[slot]) ||
            (isinf(scenario.values[slot]) &&
             !expr_is_number(model->quantities[slot].value, INFINITY)) ||
            (isinf(scenario.values[slot]) && slot <= model->variable_count))
            problems_add_at(loader->problems, model->quantities[slot].source,
                            "the value of '%s' is not a finite number",
                            model->quantities[slot].name);
    }
    const IniSection *ranges = ini_section(loader->ini, "ranges");
    for (int i = 0; ranges && i < ranges->entries.count; i++) {
        const IniEntry *entry = &ranges->entries.items[i];
        const int slot = slot_of(loader, entry->key);
        const Range range = scenario.ranges[slot];
        const Expr *step = model->quantities[slot].step;
        if (!(range.lo < range.hi && isfinite(range.hi - range.lo)))
            problems_add_at(loader->problems, entry->value,
                            "a range runs from a lower number to a higher, both finite");
        if (step && !(expr_eval(step, scenario.values) > 0))
            problems_add_at(loader->problems, entry->value, "a step is a positive number");
    }
}

void quantities_read(Loader *loader)
{
    static const struct {
        const char *section;
        void (*read)(Loader *loader, const IniEntry *entry);
    } readers[] = {{"parameters", read_parameter},
                   {"start", read_start},
                   {"ranges", read_range},
                   {"labels", read_label}};
    for (int i = 0; i < COUNT_OF(readers); i++) {
        const IniSection *section = ini_section(loader->ini, readers[i].section);
        for (int j = 0;
             section && j < section->entries.count && loader->problems->list.count < PROBLEMS_MAX;
             j++)
            readers[i].read(loader, &section->entries.items[j]);
    }
    read_signed(loader);
    SortMark visits[MODEL_MAX_SLOTS] = {UNSEEN};
    for (int slot = 1; slot < loader->model->slot_count; slot++)
        put_in_order(loader, slot, visits);
    if (loader->problems->errors == loader->earlier_errors)
        check_numbers(loader);
}
