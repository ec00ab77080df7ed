/* What the readers of a model's sections share. Only model/ includes this.
 * Loading has two passes: every name is declared, and then every formula is read. */
#pragma once

#include "model/load.h"

typedef struct {
    Arena *arena;
    const Ini *ini;
    Problems *problems;
    Model *model;
    int earlier_errors; /* reported before this model */
    const char *clock;  /* what the equations call time, or NULL if they do not say */
    Span clock_source;
    bool lacks_variable; /* an equation was refused, so others would only report its name */
} Loader;

/* model_load(), for a reader that has something to add. */
Model *loader_load(Arena *arena, const Ini *ini, Problems *problems);

/* Gives `name` the next slot, or reports at `place` why not and returns -1. */
int loader_declare(Loader *loader, const char *name, Span place);

/* Parses `text`, whose comment is already gone. If it is not given or is wrong, `expr` is NULL. */
Formula loader_formula(Loader *loader, Span text);
Formula loader_formula_in(Loader *loader, const Scope *scope, Span text);

/* As loader_formula(), for one that may read parameters only. */
Formula loader_constant(Loader *loader, Span text);

/* Each kind declares its variables in the first pass and reads its formulas in the second. */
void equations_declare(Loader *loader, const IniSection *section);
void equations_read(Loader *loader, const IniSection *section);
void classes_declare(Loader *loader, const IniSection *section);
void classes_read(Loader *loader, const IniSection *section);
void stage_declare(Loader *loader, const IniSection *section);
void stage_read(Loader *loader, const IniSection *section);
void cohort_declare(Loader *loader, const IniSection *section);
void cohort_read(Loader *loader, const IniSection *section);

/* Whether `name` can name something new; if not, that is reported at `place`. */
bool loader_name_is_free(Loader *loader, const char *name, Span place);

/* Reports a formula that reads a slot from `first` up to `end`: "'name' " and then `why`. */
void loader_forbid(Loader *loader, Formula formula, int first, int end, const char *why);

/* The same for what has a meaning only inside a stage: age, births and densities. */
void loader_forbid_ages(Loader *loader, Formula formula);

/* The names that [events] assign to. */
Strings events_targets(Loader *loader, const IniSection *section);
void events_read(Loader *loader, const IniSection *section);

/* Stage models: age, births and densities, which come after the controls. */
void stage_declare_ages(Loader *loader);

void definitions_read(Loader *loader, const IniSection *section);

/* [parameters], [start], [ranges] and [labels]. */
void quantities_read(Loader *loader);
