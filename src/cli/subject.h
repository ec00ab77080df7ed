/* MODEL on a command line: a catalogue name, a file or typed equations, with r=0.5 and t=0..50. */
#pragma once

#include "cli/command.h"
#include "view/view.h"

typedef struct {
    Span name;   /* of a model or a file; not given if the equations are typed */
    Spans lines; /* equations and settings */
} SubjectWords;

SubjectWords subject_sort(const Call *call, Strings words);

/* Reads `words` into a study, and applies --tol and --seed if the command has them. The scenario's
 * `range_set` tells which ranges the words gave. `names` are as for model_type(). Returns an exit
 * status, having printed any error. */
int subject_read(const Call *call, Strings words, Strings names, Study **study);

/* The same beside a table, as for model_type_beside(). */
int subject_read_beside(const Call *call, Strings words, Strings names, Strings columns,
                        Study **study);

/* The same for formulas: names without a value are symbols, and --assume is read. */
int subject_read_symbols(const Call *call, Study **study, ExactRequest *request);

/* Whether equations were typed that have parameters, and none has a value. */
bool subject_lacks_values(const Call *call);

typedef enum { DEFAULT_STARTS = 1, DEFAULT_PARAMETERS = 2, DEFAULT_ALL = 3 } Defaults;

/* Warns of the values that nobody gave, of the kinds on which the command's answer depends. */
void subject_mention_defaults(const Call *call, const Scenario *scenario, Defaults which);

/* The ranges that the words gave, by slot, and NANs for the rest. */
const Range *subject_box(const Study *study);

/* Frees the values that `names` lists, for a fit. */
bool subject_free(Study *study, Spans names, Error *error);

/* Sets each of a view's keywords that was given as an option. */
bool subject_view(const Call *call, const Model *model, ViewSpec *spec, Error *error);
