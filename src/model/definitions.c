/* [definitions]: named formulas, with or without arguments, which may use each other in any order.
 */
#include "model/loader.h"

#include "model/line.h"

#include <string.h>

typedef struct {
    const IniEntry *entry;
    const char *name;
    Strings arguments;
    int symbol, alias; /* in the model's scope; the alias is a key such as F(2), or -1 */
    bool open;         /* it is being read */
    Formula formula;   /* without an `expr` if it cannot stand without arguments */
    Pending pending;
} DefinitionDraft;

typedef struct {
    Loader *loader;
    DefinitionDraft *drafts;
    int count;
} DefinitionDrafts;

static Timing timing_of(const Model *model, const Expr *expr)
{
    if (expr_reads(expr, 1, model->variable_count + 1))
        return TIMING_STATE;
    return expr_reads_slot(expr, SLOT_TIME) ? TIMING_FORCING : TIMING_CONSTANT;
}

static const Expr *named(Arena *arena, const char *name, const Expr *formula)
{
    return expr_node(arena, &(Expr){.op = OP_NAMED, .count = 1, .name = name}, &formula);
}

/* Within the body an argument hides the model's name, and goes with time as that does. */
static Symbol argument_symbol(const Loader *loader, const char *name, int index)
{
    const Symbol *hidden = scope_find(&loader->model->scope, name);
    const bool is_slot = hidden && hidden->expr && hidden->expr->op == OP_SLOT;
    Symbol symbol = is_slot ? *hidden : (Symbol){0};
    symbol.name = name;
    symbol.namesake = is_slot ? hidden->expr : NULL;
    symbol.expr =
        expr_slot(loader->arena, CALLABLE_FIRST_SLOT + index, is_slot ? hidden->expr->name : name);
    return symbol;
}

static const Expr *note_argument(Arena *arena, const Expr *node, void *context)
{
    (void)arena;
    bool *is_read = context;
    if (node->op == OP_SLOT && node->slot >= CALLABLE_FIRST_SLOT)
        is_read[node->slot - CALLABLE_FIRST_SLOT] = true;
    return node;
}

/* "ln(N) = a + r t" is a claim about N, and would pass as a new meaning of ln. */
static void refuse_known_function(Loader *loader, const DefinitionDraft *draft, bool reads_argument)
{
    static const char *const inverses[][2] = {
        {"ln", "exp"}, {"log", "exp"}, {"log10", "10^"}, {"exp", "ln"}};
    for (int i = 0; i < COUNT_OF(inverses) && !reads_argument; i++)
        if (strcmp(draft->name, inverses[i][0]) == 0)
            problems_add_at(loader->problems, draft->entry->key,
                            "%s is a function already; write this line as %s = %s(%.*s)",
                            draft->name, draft->arguments.items[0], inverses[i][1],
                            SPAN_ARGS(draft->formula.source));
}

/* Fills in `function`. Returns what the name means without arguments, or NULL if it needs them. */
static const Expr *read_function(Loader *loader, DefinitionDraft *draft, Callable *function)
{
    Arena *scratch = arena_new();
    const Scope *outer = &loader->model->scope;
    Scope inner = {0};
    for (int i = 0; i < function->count; i++) {
        const Symbol argument = argument_symbol(loader, draft->arguments.items[i], i);
        scope_add_query(scratch, &inner, &argument);
    }
    LIST_APPEND(scratch, inner, outer->items, outer->count);
    const Expr *body = loader_formula_in(loader, &inner, draft->formula.source).expr;
    function->body = body ? body : expr_number(loader->arena, 1);

    bool is_read[CALLABLE_MAX_ARGUMENTS] = {0}, stands_alone = true;
    const Expr *own[CALLABLE_MAX_ARGUMENTS] = {0};
    expr_rewrite(loader->arena, function->body, note_argument, is_read);
    for (int i = 0; i < function->count; i++) {
        own[i] = inner.items[i].namesake;
        stands_alone = stands_alone && (own[i] || !is_read[i]);
        const bool is_time = inner.items[i].timing == TIMING_CLOCK;
        if (is_time)
            function->time_argument = i;
        if (own[i] && (expr_reads_slot(function->body, own[i]->slot) ||
                       (is_time && timing_of(loader->model, function->body) == TIMING_STATE)))
            function->pinned[i] = own[i];
    }
    if (body)
        refuse_known_function(loader, draft, is_read[0]);
    arena_free(scratch);
    return stands_alone ? callable_body(loader->arena, function, own) : NULL;
}

static const Symbol *read_draft(void *context, int index)
{
    const DefinitionDrafts *all = context;
    Loader *loader = all->loader;
    DefinitionDraft *draft = &all->drafts[index];
    Symbol *symbol = &loader->model->scope.items[draft->symbol];
    if (!symbol->pending)
        return symbol;
    if (draft->open) {
        problems_add_at(loader->problems, draft->formula.source,
                        "'%s' is defined in terms of itself", draft->name);
        return symbol;
    }
    draft->open = true;
    if (draft->arguments.count > 0) {
        Callable *function = NEW(loader->arena, Callable);
        *function = (Callable){.heading = span_text(loader->arena, draft->entry->key),
                               .count = draft->arguments.count,
                               .body = expr_number(loader->arena, 1),
                               .time_argument = -1};
        symbol->function = function;
        draft->formula.expr = read_function(loader, draft, function);
        symbol->timing =
            timing_of(loader->model, draft->formula.expr ? draft->formula.expr : function->body);
    } else {
        const Expr *expr = loader_formula(loader, draft->formula.source).expr;
        draft->formula.expr = expr ? expr : expr_number(loader->arena, 1);
        symbol->timing = timing_of(loader->model, draft->formula.expr);
    }
    const Expr *alone = draft->formula.expr;
    symbol->expr = alone ? named(loader->arena, draft->name, alone) : NULL;
    symbol->pending = NULL;
    if (draft->alias >= 0)
        loader->model->scope.items[draft->alias].expr = symbol->expr;
    return symbol;
}

/* The names in the brackets of "uptake(x, y)". None if anything else stands there. */
static Strings arguments_of(Loader *loader, Span key, const char *open)
{
    Strings names = {0};
    if (open == key.end || key.end[-1] != (*open == '(' ? ')' : ']'))
        return names;
    const Spans items = span_items(loader->arena, span_part(key, open + 1, key.end - 1));
    for (int i = 0; i < items.count; i++) {
        Span item = items.items[i];
        item.end -=
            *open == '[' && !span_empty(item) && item.end[-1] == '_'; /* Mathematica's f[x_] */
        const char *name = scope_key(loader->arena, item);
        if (!name_is_valid(name))
            return (Strings){0};
        if (i == CALLABLE_MAX_ARGUMENTS || strings_find(names, name) >= 0) {
            problems_add_at(loader->problems, items.items[i],
                            "a definition takes at most %d arguments, each with a name of its own",
                            CALLABLE_MAX_ARGUMENTS);
            break;
        }
        LIST_PUSH(loader->arena, names, name);
    }
    return names;
}

static void declare(DefinitionDrafts *all, const IniEntry *entry)
{
    Loader *loader = all->loader;
    Scope *scope = &loader->model->scope;
    const Span key = respell(loader->arena, entry->key);
    const char *open = key.start;
    while (open < key.end && *open != '(' && *open != '[')
        open++;
    const char *name = span_text(loader->arena, span_part(key, key.start, open));
    if (open < key.end && !strchr(")]", key.end[-1]))
        name = span_text(loader->arena, key); /* so that "if (t > 5) b" is refused whole */
    if (!loader_name_is_free(loader, name, entry->key))
        return;
    DefinitionDraft *draft = &all->drafts[all->count];
    *draft = (DefinitionDraft){entry,
                               name,
                               arguments_of(loader, key, open),
                               .symbol = scope->count,
                               .alias = -1,
                               .formula.source = line_right_side(loader->arena, entry->value),
                               .pending = {read_draft, all, all->count}};
    all->count++;
    const Expr *unread = expr_number(loader->arena, 1);
    scope_add_query(loader->arena, scope,
                    &(Symbol){.name = name, .expr = unread, .pending = &draft->pending});
    if (open < key.end && draft->arguments.count == 0) {
        draft->alias = scope->count;
        scope_add_query(loader->arena, scope,
                        &(Symbol){.name = span_text(loader->arena, key),
                                  .expr = unread,
                                  .pending = &draft->pending});
    }
}

void definitions_read(Loader *loader, const IniSection *section)
{
    Model *model = loader->model;
    if (!section)
        return;
    if (section->entries.count > MODEL_MAX_DEFINITIONS) {
        problems_add_at(loader->problems, section->kind, "a model has at most %d definitions",
                        MODEL_MAX_DEFINITIONS);
        return;
    }
    DefinitionDrafts all = {loader,
                            NEW_ARRAY(loader->arena, DefinitionDraft, section->entries.count), 0};
    for (int i = 0; i < section->entries.count; i++)
        declare(&all, &section->entries.items[i]);
    for (int i = 0; i < all.count; i++) {
        const DefinitionDraft *draft = &all.drafts[i];
        read_draft(&all, i);
        if (draft->formula.expr)
            LIST_PUSH(loader->arena, model->definitions,
                      (Definition){draft->name, NULL, draft->formula});
    }
    for (int i = 0; i < model->scope.count; i++)
        model->scope.items[i].pending = NULL;
}
