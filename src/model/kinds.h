/* The kinds of model, and what each can do. Other files ask for a capability, never for a kind. */
#pragma once

typedef enum {
    HAS_DYNAMICS = 1 << 0,        /* it can be run through time */
    HAS_WHOLE_STEPS = 1 << 1,     /* and nothing lies between one step and the next */
    HAS_RATES = 1 << 2,           /* each equation gives a rate, or a next value */
    HAS_JACOBIAN = 1 << 3,        /* the variables are its whole state, so it has equilibria */
    HAS_PLAIN_EQUATIONS = 1 << 4, /* those that the user wrote are all there is to it */
    HAS_VECTOR_FIELD = 1 << 5,    /* each state has one velocity, which can be followed backward */
    HAS_DENSE_OUTPUT = 1 << 6,  /* a run is accurate at any time, and takes integrands and goals */
    HAS_AGES = 1 << 7,          /* a census can be taken */
    HAS_LESLIE_MATRIX = 1 << 8, /* it is also a map in n1, n2, ..., with the definition `total` */
    HAS_AGE_DENSITY = 1 << 9,   /* McKendrick's equation, perhaps beside ordinary ones */
    HAS_CHANCE = 1 << 10        /* a run depends on its seed */
} Capability;

/* A set of them. */
typedef unsigned Capabilities;

enum { HAS_NEXT_STATE = HAS_PLAIN_EQUATIONS | HAS_WHOLE_STEPS }; /* x(t+1) = f(x) */

/* Each row has a constant, a stem, a name for messages, and capabilities. Layers that hold
 * functions for each kind find them by the stem, as flow_solvers and eq_flow, so a new row does not
 * compile until they are there. */
#define MODEL_KINDS(ROW)                                                                           \
    ROW(MODEL_FLOW, flow, "a flow",                                                                \
        HAS_DYNAMICS | HAS_RATES | HAS_JACOBIAN | HAS_PLAIN_EQUATIONS | HAS_VECTOR_FIELD |         \
            HAS_DENSE_OUTPUT)                                                                      \
    ROW(MODEL_MAP, map, "a map",                                                                   \
        HAS_DYNAMICS | HAS_WHOLE_STEPS | HAS_RATES | HAS_JACOBIAN | HAS_PLAIN_EQUATIONS)           \
    ROW(MODEL_CLASSES, classes, "a Leslie model",                                                  \
        HAS_DYNAMICS | HAS_WHOLE_STEPS | HAS_RATES | HAS_JACOBIAN | HAS_AGES | HAS_LESLIE_MATRIX)  \
    ROW(MODEL_STAGES, stages, "a model with stages",                                               \
        HAS_DYNAMICS | HAS_RATES | HAS_AGES | HAS_AGE_DENSITY)                                     \
    ROW(MODEL_COHORT, cohort, "a model with chance",                                               \
        HAS_DYNAMICS | HAS_WHOLE_STEPS | HAS_AGES | HAS_CHANCE)                                    \
    ROW(MODEL_FORMULA, formula, "a plain formula", 0) /* definitions only, such as F = a + b x */

#define KIND_CONSTANT(constant, stem, name, capabilities) constant,
typedef enum { MODEL_KINDS(KIND_CONSTANT) } ModelKind;
