#include "expr/program.h"

#include "expr/fused.h"
#include "expr/memo.h"

#include <math.h>
#include <string.h>

/* An instruction while registers are still being given out. Equal ones are made once. */
typedef struct Subexpression Subexpression;
struct Subexpression {
    Op op;
    const Subexpression *args[3];
    double value;
    int slot;
    bool varies;
    int home; /* its register */
    Subexpression *next_in_bucket;
};

typedef struct {
    Memo memo;
    int varying;
    bool as_written, took_accurate;
    LIST(Subexpression *) terms;
    Subexpression **buckets;
    size_t bucket_count;
} Compiler;

static Subexpression *interned(Compiler *compiler, const Subexpression *wanted)
{
    uint64_t bits, hash = (uint64_t)wanted->op * 31 + wanted->slot;
    memcpy(&bits, &wanted->value, sizeof bits);
    hash ^= bits ^ (bits >> 32);
    for (int i = 0; i < 3; i++)
        hash = (hash + (uintptr_t)wanted->args[i]) * UINT64_C(0x9E3779B97F4A7C15);
    Subexpression **bucket = &compiler->buckets[(hash >> 32) % compiler->bucket_count];
    for (Subexpression *term = *bucket; term; term = term->next_in_bucket)
        if (term->op == wanted->op && term->slot == wanted->slot && term->value == wanted->value &&
            memcmp(term->args, wanted->args, sizeof term->args) == 0)
            return term;
    Subexpression *term = arena_copy(compiler->memo.arena, wanted, 1, sizeof *term);
    term->next_in_bucket = *bucket;
    *bucket = term;
    LIST_PUSH(compiler->memo.arena, compiler->terms, term);
    return term;
}

static const Subexpression *term_of(Compiler *compiler, const Expr *expr)
{
    expr = expr_unnamed(expr);
    if (expr->accurate && !compiler->as_written) {
        compiler->took_accurate = true;
        return term_of(compiler, expr->accurate);
    }
    const Subexpression *known = memo_get(&compiler->memo, expr);
    if (known)
        return known;
    Subexpression term = {.op = expr->op, .value = expr->value, .slot = expr->slot};
    if (expr->op == OP_QUERY)
        term = (Subexpression){.op = OP_NUMBER, .value = NAN};
    term.varies = expr->op == OP_SLOT && expr->slot < compiler->varying;
    for (int i = 0; i < expr_arity(expr->op); i++) {
        term.args[i] = term_of(compiler, expr->args[i]);
        term.varies = term.varies || term.args[i]->varies;
    }
    known = interned(compiler, &term);
    memo_put(&compiler->memo, expr, known);
    return known;
}

/* Appends the terms that vary, or those that do not. Returns the new length of the code. */
static int emit(const Compiler *compiler, bool varies, Instruction *code, int count)
{
    for (int i = 0; i < compiler->terms.count; i++) {
        Subexpression *term = compiler->terms.items[i];
        if (term->varies != varies)
            continue;
        if (varies && term->op == OP_SLOT) {
            term->home = term->slot;
            continue;
        }
        term->home = compiler->varying + count;
        code[count++] = (Instruction){term->op, term->args[0] ? term->args[0]->home : term->slot,
                                      term->args[1] ? term->args[1]->home : 0,
                                      term->args[2] ? term->args[2]->home : 0, term->value};
    }
    return count;
}

static const Program *compile(Arena *arena, const Expr *const *formulas, int count, int varying,
                              bool as_written)
{
    Arena *scratch = arena_new();
    Compiler compiler = {.memo = {.arena = scratch},
                         .varying = varying,
                         .as_written = as_written,
                         .bucket_count = 16};
    for (int i = 0; i < count && compiler.bucket_count < 50000; i++)
        compiler.bucket_count += formulas[i]->size < 10000 ? formulas[i]->size / 2 : 5000;
    compiler.buckets = NEW_ARRAY(scratch, Subexpression *, compiler.bucket_count);
    const Subexpression **results = NEW_ARRAY(scratch, const Subexpression *, count);
    for (int i = 0; i < count; i++)
        results[i] = term_of(&compiler, formulas[i]);

    Instruction *code = NEW_ARRAY(arena, Instruction, compiler.terms.count);
    const int fixed_count = emit(&compiler, false, code, 0);
    const int length = emit(&compiler, true, code, fixed_count);
    int *outputs = NEW_ARRAY(arena, int, count);
    for (int i = 0; i < count; i++)
        outputs[i] = results[i]->home;
    arena_free(scratch);

    Program *program = NEW(arena, Program);
    *program = (Program){varying, code, fixed_count, length, outputs, count, NULL, program};
    program->fused = fuse(arena, program);
    if (compiler.took_accurate)
        program->as_written = compile(arena, formulas, count, varying, true);
    return program;
}

const Program *program_compile(Arena *arena, const Expr *const *formulas, int count, int varying)
{
    return compile(arena, formulas, count, varying, false);
}
