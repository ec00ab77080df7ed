/* XPPAUT's .ode files (docs/xppaut.md), turned into the sections of a model file.
 * Only model/ includes this. */
#pragma once

#include "model/types.h"

#include <assert.h>

enum {
    XPP_MAX_LINE = 4096,    /* bytes, with its continuations */
    XPP_MAX_NAMES = 400,    /* as many as a model's slots and definitions */
    XPP_MAX_FORMULA = 20000 /* bytes, in our own spelling */
};
static_assert(XPP_MAX_NAMES == MODEL_MAX_NAMES + MODEL_MAX_DEFINITIONS,
              "each name becomes a slot or a definition");

typedef enum {
    XPP_VARIABLE,
    XPP_PARAMETER,
    XPP_DERIVED, /* !b = 2*a */
    XPP_FIXED,   /* XPPAUT's word for a definition */
    XPP_AUXILIARY,
    XPP_FUNCTION
} XppKind;

typedef struct {
    XppKind kind;
    const char *name;
    Span place, formula;
    Spans arguments;
    Span start;    /* of a variable, if given */
    Integers uses; /* the names that its formula reads, by index */
} XppName;

typedef struct {
    Arena *arena;
    Problems *problems; /* errors, and warnings of where XPPAUT's run may differ */
    LIST(XppName) names;
    Spans starts;                /* a name, its value, a name, ... */
    bool has_steps, is_discrete; /* x(t+1)= and meth=discrete each make a map of the whole */
    bool has_gaps;     /* a line was refused, so an unknown name may be one that it gave */
    Span total, first; /* the options total and t0, if given */
} XppFile;

/* The index of a name, which XPPAUT knows in any case; or -1. */
int xpp_find(const XppFile *file, Span name);

/* Fills `file` from the lines of `text`. What poptutor lacks is reported by name. */
void xpp_read_lines(XppFile *file, const char *path, const char *text);

/* "f(x, y)" for a function, and otherwise the name. */
const char *xpp_heading(const XppFile *file, const XppName *name);

/* The name's formula in our own spelling, or NULL after reporting why not. Fills `uses`. */
const char *xpp_formula(XppFile *file, XppName *name);
