#include "model/edit.h"

#include "model/line.h"
#include "model/load.h"

#include <string.h>

static bool holds_formulas(const IniSection *section)
{
    static const char *const kinds[] = {"equations", "definitions", "events",
                                        "classes",   "stage",       "cohort"};
    for (int i = 0; i < COUNT_OF(kinds); i++)
        if (span_is(section->kind, kinds[i]))
            return true;
    return false;
}

ModelLines model_lines(Arena *arena, const Model *model)
{
    ModelLines lines = {0};
    for (int i = 0; i < model->ini->sections.count; i++) {
        const IniSection *section = &model->ini->sections.items[i];
        for (int j = 0; holds_formulas(section) && j < section->entries.count; j++) {
            const IniEntry *entry = &section->entries.items[j];
            const Span value = ini_bare(arena, entry->value);
            char *text =
                arena_printf(arena, "%.*s = %.*s", SPAN_ARGS(entry->key), SPAN_ARGS(value));
            for (char *at = text; (at = strchr(at, '\n'));)
                *at = ' ';
            LIST_PUSH(arena, lines, (ModelLine){i, j, span_text(arena, section->name), text});
        }
    }
    return lines;
}

/* The index of the section that a new line belongs in, which is added if need be. */
static int home_for(Arena *arena, Ini *ini, Span line, Span value)
{
    Error error;
    const char *kind = model_is_equation(line)                         ? "equations"
                       : expr_parse(arena, value, &(Scope){0}, &error) ? "parameters"
                                                                       : "definitions";
    if (!ini_section(ini, kind))
        LIST_PUSH(arena, ini->sections, (IniSection){.kind = span_of(arena, kind)});
    return (int)(ini_section(ini, kind) - ini->sections.items);
}

const Model *model_edit(Arena *arena, const Model *model, const ModelLine *line, const char *typed,
                        Problems *problems)
{
    const Span text = span_of(arena, typed);
    IniEntry entry = {text, text};
    if (!span_empty(text) && !line_cut(text, &entry)) {
        problems_add_at(problems, text,
                        "expected an equation such as N' = rN, or a value such as r = 0.5");
        return NULL;
    }
    Ini *ini = NEW(arena, Ini);
    ini->path = model->ini->path;
    LIST_APPEND(arena, ini->sections, model->ini->sections.items, model->ini->sections.count);
    const int home = line ? line->section : home_for(arena, ini, text, entry.value);
    const IniSection old = ini->sections.items[home];
    IniSection edited = {old.kind, old.name, {0}};
    for (int i = 0; i <= old.entries.count; i++) {
        const bool here = i == (line ? line->entry : old.entries.count);
        if (here ? !span_empty(text) : i < old.entries.count)
            LIST_PUSH(arena, edited.entries, here ? entry : old.entries.items[i]);
    }
    ini->sections.items[home] = edited;
    return model_load(arena, ini, problems);
}
