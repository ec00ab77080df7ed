/* model_type(): typed lines are sorted into the sections of a model file. */
#include "model/loader.h"

#include "base/name.h"
#include "model/line.h"

#include <string.h>

typedef enum { EQUATIONS, PARAMETERS, START, RANGES, DEFINITIONS, SECTION_COUNT } Section;

static const char *const section_names[] = {"equations", "parameters", "start", "ranges",
                                            "definitions"};

static const char *key_of(Arena *arena, Span name)
{
    const char *text = span_text(arena, name);
    return name_fold(arena, text, strcspn(text, "("));
}

static Section section_for(Arena *arena, const IniEntry *entry, Strings variables)
{
    Span lo, hi;
    Error error;
    const char *clock;
    if (equation_variable(arena, entry->key, &clock))
        return EQUATIONS;
    if (expr_cut_range(entry->value, &lo, &hi))
        return RANGES;
    if (strings_find(variables, key_of(arena, entry->key)) >= 0)
        return START;
    return expr_parse(arena, entry->value, &(Scope){0}, &error) ? PARAMETERS : DEFINITIONS;
}

static void add_parameter(Arena *arena, IniSection *parameters, Strings *given, Span name,
                          Span value)
{
    const char *key = key_of(arena, name);
    if (strings_find(*given, key) >= 0)
        return;
    LIST_PUSH(arena, *given, key);
    LIST_PUSH(arena, parameters->entries, (IniEntry){name, value});
}

const Model *model_type(Arena *arena, Spans lines, Strings names, Problems *problems)
{
    IniSection sections[SECTION_COUNT] = {0}, all = {0};
    Strings variables = {0}, given = {0};
    LIST_PUSH(arena, given, "t");
    for (int i = 0; i < lines.count; i++) {
        IniEntry entry;
        if (!line_cut(lines.items[i], &entry)) {
            problems_add_at(problems, lines.items[i],
                            "expected an equation such as N' = rN, or a value such as r = 0.5");
            return NULL;
        }
        const char *clock, *variable = equation_variable(arena, entry.key, &clock);
        if (variable)
            LIST_PUSH(arena, variables, name_fold(arena, variable, strlen(variable)));
        LIST_PUSH(arena, all.entries, entry);
    }
    for (int i = 0; i < all.entries.count; i++) {
        const IniEntry *entry = &all.entries.items[i];
        const Section section = section_for(arena, entry, variables);
        LIST_PUSH(arena, sections[section].entries, *entry);
        if (section != RANGES && section != EQUATIONS)
            LIST_PUSH(arena, given, key_of(arena, entry->key));
    }
    for (int i = 0; i < variables.count; i++)
        LIST_PUSH(arena, given, variables.items[i]);
    /* A parameter with only a range, as `scan` gives it, starts at the low end. */
    for (int i = 0; i < sections[RANGES].entries.count; i++) {
        Span lo, hi;
        expr_cut_range(sections[RANGES].entries.items[i].value, &lo, &hi);
        add_parameter(arena, &sections[PARAMETERS], &given, sections[RANGES].entries.items[i].key,
                      lo);
    }
    const int valued = given.count;
    for (int i = 0; i < names.count; i++)
        add_parameter(arena, &sections[PARAMETERS], &given, span_of(arena, names.items[i]),
                      span_of(arena, "1"));

    Ini *ini = NEW(arena, Ini);
    for (int i = 0; i < SECTION_COUNT; i++) {
        sections[i].kind = span_of(arena, section_names[i]);
        if (sections[i].entries.count > 0)
            LIST_PUSH(arena, ini->sections, sections[i]);
    }
    if (!model_is_in(ini)) {
        problems_add_at(problems, (Span){0}, "there is no equation, such as \"N' = rN\"");
        return NULL;
    }
    Model *model = loader_load(arena, ini, problems);
    for (int i = valued; model && i < given.count; i++)
        model->quantities[scope_find_key(&model->scope, given.items[i])->expr->slot]
            .is_placeholder = true;
    return model;
}
