#include "expr/callable.h"

#include <string.h>

typedef struct {
    const Expr *const *args;
} Arguments;

static const Expr *put_argument(Arena *arena, const Expr *node, void *context)
{
    (void)arena;
    const Arguments *given = context;
    const bool is_argument = node->op == OP_SLOT && node->slot >= CALLABLE_FIRST_SLOT;
    return is_argument ? given->args[node->slot - CALLABLE_FIRST_SLOT] : node;
}

const Expr *callable_body(Arena *arena, const Callable *function, const Expr *const *args)
{
    return expr_rewrite(arena, function->body, put_argument, &(Arguments){args});
}

/* Within another definition's body, its own argument of the same name stands for the slot. */
static bool passes_slot(const Expr *argument, const Expr *slot)
{
    return argument->op == OP_SLOT &&
           (argument->slot == slot->slot ||
            (argument->slot >= CALLABLE_FIRST_SLOT && strcmp(argument->name, slot->name) == 0));
}

static const char *name_of_call(Arena *arena, const Symbol *symbol, const Expr *const *args)
{
    Builder name = builder_new(arena);
    builder_add(&name, symbol->name);
    for (int i = 0; i < symbol->function->count; i++)
        builder_printf(&name, "%s%s", i ? ", " : "(", expr_print(arena, args[i], false));
    builder_add(&name, ")");
    return name.text;
}

static bool check_call(const Symbol *symbol, const Expr *const *args, Span place, Error *error)
{
    const Callable *function = symbol->function;
    for (int i = 0; i < function->count; i++) {
        if (!function->pinned[i] || passes_slot(args[i], function->pinned[i]))
            continue;
        if (i == function->time_argument && symbol->timing == TIMING_STATE)
            return fail_at(
                error, place,
                "%s reads a variable, so %.*s is a delay, which poptutor cannot solve yet",
                function->heading, SPAN_ARGS(place));
        return fail_at(error, place,
                       "%s also reads its argument through another definition; give that one an "
                       "argument too, and pass it on",
                       function->heading);
    }
    return true;
}

const Expr *callable_apply(Arena *arena, const Symbol *symbol, const Expr *const *args, Span place,
                           Error *error)
{
    if (arena_size(arena) > CALLABLE_MAX_BYTES) {
        error_set_at(error, place, "written out, the calls of definitions need more than %d MB",
                     CALLABLE_MAX_BYTES >> 20);
        return NULL;
    }
    if (!check_call(symbol, args, place, error))
        return NULL;
    const Expr *body = callable_body(arena, symbol->function, args);
    if (symbol->expr && expr_equal(body, symbol->expr))
        return symbol->expr; /* F(x) is F, label and all */
    const Expr pattern = {.op = OP_NAMED, .count = 1, .name = name_of_call(arena, symbol, args)};
    return expr_node(arena, &pattern, &body);
}
