/* [stage NAME]: one McKendrick equation. */
#include "model/loader.h"

static const char *const keywords[] = {"max_age",  "mortality", "harvest", "fertility", "initial",
                                       "recruits", "inflow",    "next",    "offspring", NULL};

void stage_declare(Loader *loader, const IniSection *section)
{
    Model *model = loader->model;
    if (model->stages.count == MODEL_MAX_STAGES) {
        problems_add_at(loader->problems, section->kind, "a model has at most %d stages",
                        MODEL_MAX_STAGES);
        return;
    }
    const char *name = span_text(loader->arena, section->name);
    const int slot = loader_declare(loader, name, section->name);
    if (slot < 0)
        return;
    scope_add(loader->arena, &model->scope, arena_printf(loader->arena, "total(%s)", name),
              expr_slot(loader->arena, slot, name));
    LIST_PUSH(loader->arena, model->stages, (Stage){.name = name, .total_slot = slot});
}

void stage_declare_ages(Loader *loader)
{
    Model *model = loader->model;
    const Span place = ini_section(loader->ini, "stage")->kind;
    model->age_slot = loader_declare(loader, "age", place);
    model->births_slot = loader_declare(loader, "births", place);
    for (int i = 0; i < model->stages.count; i++) {
        Stage *stage = &model->stages.items[i];
        const char *name = arena_printf(loader->arena, "density(%s)", stage->name);
        stage->density_slot = model->slot_count++;
        model->quantities[stage->density_slot].name = name;
        scope_add_slot(loader->arena, &model->scope, name, stage->density_slot);
    }
}

static int stage_named(Loader *loader, Span name, int otherwise)
{
    if (!name.start)
        return otherwise;
    Strings names = {0};
    for (int i = 0; i < loader->model->stages.count; i++)
        LIST_PUSH(loader->arena, names, loader->model->stages.items[i].name);
    const char *text = span_text(loader->arena, name);
    const int index = strings_find(names, text);
    if (index < 0)
        problems_add_at(loader->problems, name, "there is no stage '%s'%s", text,
                        name_suggest(loader->arena, text, names));
    return index;
}

static Formula rate(Loader *loader, const IniSection *section, const char *keyword)
{
    const Formula formula = loader_formula(loader, ini_value(loader->arena, section, keyword));
    const int births = loader->model->births_slot;
    if (births > 0)
        loader_forbid(loader, formula, births, births + 1, "has a meaning only in 'recruits'");
    return formula;
}

static void check_stage(Loader *loader, const IniSection *section, const Stage *stage)
{
    const Model *model = loader->model;
    const char *const ageless = "has no meaning in 'recruits', which is one number for the stage";
    const char *const circular = "is not known before 'initial' is";
    if (model->births_slot > 0) {
        loader_forbid(loader, stage->recruits, model->age_slot, model->age_slot + 1, ageless);
        loader_forbid(loader, stage->recruits, model->births_slot + 1, model->first_parameter,
                      ageless);
        loader_forbid(loader, stage->initial, model->births_slot + 1, model->first_parameter,
                      circular);
    }
    loader_forbid(loader, stage->initial, model->equation_count + 1, model->variable_count + 1,
                  circular);
    if (stage->next >= 0 && !ini_value(loader->arena, section, "max_age").start)
        problems_add_at(loader->problems, ini_value(loader->arena, section, "next"),
                        "nobody ever leaves %s for the next stage: give it a max_age", stage->name);
}

void stage_read(Loader *loader, const IniSection *section)
{
    Model *model = loader->model;
    ini_check_keys(section, keywords, loader->problems);
    for (int i = 0; i < model->stages.count; i++) {
        Stage *stage = &model->stages.items[i];
        if (model->quantities[stage->total_slot].source.start != section->name.start)
            continue;
        stage->max_age = loader_constant(loader, ini_value(loader->arena, section, "max_age"));
        stage->mortality = rate(loader, section, "mortality");
        stage->harvest = rate(loader, section, "harvest");
        stage->fertility = rate(loader, section, "fertility");
        stage->initial = rate(loader, section, "initial");
        stage->inflow = rate(loader, section, "inflow");
        stage->recruits = loader_formula(loader, ini_value(loader->arena, section, "recruits"));
        stage->next = stage_named(loader, ini_value(loader->arena, section, "next"), -1);
        stage->offspring = stage_named(loader, ini_value(loader->arena, section, "offspring"), i);
        check_stage(loader, section, stage);
    }
}
