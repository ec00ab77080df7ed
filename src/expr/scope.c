#include "expr/scope.h"

#include "expr/respell.h"

#include <string.h>

void scope_add(Arena *arena, Scope *scope, const char *name, const Expr *meaning)
{
    scope_add_query(arena, scope, &(Symbol){.name = name, .expr = meaning});
}

void scope_add_slot(Arena *arena, Scope *scope, const char *name, int slot)
{
    scope_add(arena, scope, name, expr_slot(arena, slot, name));
}

void scope_add_formula(Arena *arena, Scope *scope, const char *name, const Expr *formula)
{
    scope_add(arena, scope, name,
              expr_node(arena, &(Expr){.op = OP_NAMED, .count = 1, .name = name}, &formula));
}

void scope_add_query(Arena *arena, Scope *scope, const Symbol *query)
{
    Symbol symbol = *query;
    symbol.key = name_fold(arena, symbol.name, strlen(symbol.name));
    LIST_PUSH(arena, *scope, symbol);
}

Scope scope_copy(Arena *arena, const Scope *scope)
{
    return (Scope){arena_copy(arena, scope->items, scope->count, sizeof(Symbol)), scope->count,
                   scope->count};
}

const Symbol *scope_find_key(const Scope *scope, const char *key)
{
    for (int i = 0; i < scope->count; i++)
        if (scope->items[i].key[0] == key[0] && strcmp(scope->items[i].key, key) == 0)
            return &scope->items[i];
    return NULL;
}

const Symbol *scope_find(const Scope *scope, const char *name)
{
    Arena *scratch = arena_new();
    const Symbol *symbol = scope_find_key(scope, name_fold(scratch, name, strlen(name)));
    arena_free(scratch);
    return symbol;
}

static char *tight_key(Arena *arena, Span name)
{
    name = respell(arena, name);
    return name_fold(arena, name.start, name.end - name.start);
}

/* Where a number in brackets ends the key, its opening bracket; else NULL. */
static char *index_in(char *key)
{
    char *open = strpbrk(key, "([");
    const size_t digits = open ? strspn(open + 1, "0123456789") : 0;
    return digits && open > key && strcmp(open + 1 + digits, *open == '(' ? ")" : "]") == 0 ? open
                                                                                            : NULL;
}

const char *scope_key(Arena *arena, Span name)
{
    char *key = tight_key(arena, name), *open = index_in(key);
    return open ? arena_printf(arena, "%.*s%.*s", (int)(open - key), key, (int)strlen(open) - 2,
                               open + 1)
                : key;
}

const char *scope_start_of(Arena *arena, Span name)
{
    char *key = tight_key(arena, name), *open = index_in(key);
    return open && open[1] == '0' && !open[3] ? arena_text(arena, key, open - key) : NULL;
}

int scope_slot(const Scope *scope, Span name, Error *error)
{
    Arena *scratch = arena_new();
    const char *key = scope_key(scratch, name), *stem = scope_start_of(scratch, name);
    const Symbol *symbol = stem ? scope_find_key(scope, stem) : NULL;
    if (!symbol)
        symbol = scope_find_key(scope, key);
    const int slot =
        symbol && symbol->expr && symbol->expr->op == OP_SLOT ? symbol->expr->slot : -1;
    if (slot < 0 && symbol) {
        error_set_at(error, name, "'%.*s' is computed, and is no parameter or variable",
                     SPAN_ARGS(name));
    } else if (slot < 0) {
        Strings known = {0};
        for (int i = 0; i < scope->count; i++)
            if (scope->items[i].expr && scope->items[i].expr->op == OP_SLOT)
                LIST_PUSH(scratch, known, scope->items[i].key);
        error_set_at(error, name, "unknown name '%.*s'%s", SPAN_ARGS(name),
                     name_suggest(scratch, key, known));
        error->code = ERROR_UNKNOWN_NAME;
    }
    arena_free(scratch);
    return slot;
}
