/* Narrowing is HC4 (Benhamou and others, 1999): run forwards, set the outputs to 0, then run
 * backwards, cutting each argument down to what could have given its result. */
#include "expr/interval_machine.h"

#include <string.h>

static void execute(const IntervalMachine *machine, int i)
{
    const Instruction *step = &machine->program->code[i];
    const Interval *r = machine->registers;
    int target = machine->program->varying + i;
    unsigned flaws = machine->flaws[step->a] | machine->flaws[step->b] | machine->flaws[step->c];
    /* A branch that is never taken adds no flaws. */
    if (step->op == OP_IF && !machine->flaws[step->a] && r[step->a].lo == r[step->a].hi)
        flaws = machine->flaws[r[step->a].lo != 0 ? step->b : step->c];
    machine->registers[target] =
        interval_apply(step->op, r[step->a], r[step->b], r[step->c], &flaws);
    machine->flaws[target] = flaws;
}

IntervalMachine interval_machine_new(Arena *arena, const Program *program, const Interval *values)
{
    program = program->as_written;
    int size = program->varying + program->count;
    IntervalMachine machine = {program, NEW_ARRAY(arena, Interval, size),
                               NEW_ARRAY(arena, unsigned, size)};
    for (int i = 0; i < program->fixed_count; i++) {
        const Instruction *step = &program->code[i];
        if (step->op == OP_NUMBER)
            machine.registers[program->varying + i] = interval_point(step->value);
        else if (step->op == OP_SLOT)
            machine.registers[program->varying + i] = values[step->a];
        else
            execute(&machine, i);
    }
    return machine;
}

static void run_forwards(const IntervalMachine *machine, const Interval *box)
{
    const Program *program = machine->program;
    memcpy(machine->registers, box, program->varying * sizeof *box);
    for (int i = program->fixed_count; i < program->count; i++)
        execute(machine, i);
}

unsigned interval_machine_run(const IntervalMachine *machine, const Interval *box,
                              Interval *outputs)
{
    const Program *program = machine->program;
    unsigned flaws = 0;
    run_forwards(machine, box);
    for (int i = 0; i < program->output_count; i++) {
        outputs[i] = machine->registers[program->outputs[i]];
        flaws |= machine->flaws[program->outputs[i]];
    }
    return flaws;
}

/* False if nothing is left. Fixed registers keep their values, which the next run needs. */
static bool cut(const IntervalMachine *machine, int target, Interval allowed)
{
    const Program *program = machine->program;
    Interval left = interval_meet(machine->registers[target], allowed);
    if (target < program->varying || target >= program->varying + program->fixed_count)
        machine->registers[target] = left;
    return !interval_is_empty(left);
}

/* The x with x b = product. */
static Interval other_factor(Interval product, Interval b)
{
    return interval_has(product, 0) && interval_has(b, 0) ? INTERVAL_WHOLE
                                                          : interval_div(product, b);
}

/* The x in `a` with x^b = power. */
static Interval base_of(Interval power, Interval a, Interval b)
{
    if (interval_sign(b) == 0)
        return a;
    Interval size = interval_pow(interval_apply(OP_ABS, power, power, power, &(unsigned){0}),
                                 interval_div(interval_point(1), b));
    return interval_hull(interval_meet(a, size), interval_meet(a, interval_neg(size)));
}

static bool cut_arguments(const IntervalMachine *m, const Instruction *step, Interval result)
{
    const Interval *a = &m->registers[step->a], *b = &m->registers[step->b];
    switch (step->op) {
    case OP_NEG:
        return cut(m, step->a, interval_neg(result));
    case OP_EXP:
        return cut(m, step->a, interval_ln(result));
    case OP_LN:
        return cut(m, step->a, interval_exp(result));
    case OP_SQRT:
        return cut(m, step->a, interval_mul(result, result));
    case OP_ADD:
        return cut(m, step->a, interval_sub(result, *b)) &&
               cut(m, step->b, interval_sub(result, *a));
    case OP_SUB:
        return cut(m, step->a, interval_add(result, *b)) &&
               cut(m, step->b, interval_sub(*a, result));
    case OP_MUL:
        return cut(m, step->a, other_factor(result, *b)) &&
               cut(m, step->b, other_factor(result, *a));
    case OP_DIV:
        return cut(m, step->a, interval_mul(result, *b)) &&
               cut(m, step->b, other_factor(*a, result));
    case OP_POW:
        return cut(m, step->a, base_of(result, *a, *b));
    default:
        return true;
    }
}

bool interval_machine_narrow(const IntervalMachine *machine, Interval *box)
{
    const Program *program = machine->program;
    run_forwards(machine, box);
    for (int i = 0; i < program->output_count; i++)
        if (!cut(machine, program->outputs[i], interval_point(0)))
            return false;
    for (int i = program->count - 1; i >= program->fixed_count; i--) {
        int target = program->varying + i;
        /* What is undefined in places may lie in a branch not taken there, and binds nothing. */
        if (!(machine->flaws[target] & FLAW_UNDEFINED) &&
            !cut_arguments(machine, &program->code[i], machine->registers[target]))
            return false;
    }
    memcpy(box, machine->registers, program->varying * sizeof *box);
    return true;
}
