/* Formulas compiled to straight-line code, with common parts computed once.
 * Slots below `varying` change from run to run. Whatever depends only on the others is computed
 * when the program is bound to their values. */
#pragma once

#include "expr/tree.h"

/* Instruction i writes register `varying + i`; registers below `varying` are those slots. */
typedef struct {
    Op op;        /* never OP_NAMED or OP_QUERY; OP_SLOT loads the fixed slot `a` */
    int a, b, c;  /* registers; 0 where unused */
    double value; /* OP_NUMBER */
} Instruction;

typedef struct Program {
    int varying;
    const Instruction *code;
    int fixed_count, count; /* code[0..fixed_count) reads no varying slot */
    const int *outputs;     /* the register of each formula */
    int output_count;
    const struct Fused *fused; /* the varying code as machines run it */

    /* Itself, or the same without accurate forms. Intervals run on that: they lose no rigour to
     * cancellation, and would take a choice between two forms for a jump. */
    const struct Program *as_written;
} Program;

const Program *program_compile(Arena *arena, const Expr *const *formulas, int count, int varying);

/* A program with registers. Write the varying slots to registers[slot], then run. Other
 * registers may be skipped, so read results from the outputs only. */
typedef struct {
    const Program *program;
    double *registers;
} Machine;

/* Bound to `values`, which also fill the varying slots. */
Machine machine_new(Arena *arena, const Program *program, const double *values);
void machine_bind(const Machine *machine, const double *values);
void machine_run(const Machine *machine, double *outputs);
