/* Runs of letters. `rN` is r times N if it can be cut into known names in exactly one way. */
#include "expr/lex.h"

#include "expr/builtin.h"

#include <string.h>
#include <strings.h>

enum { RUN_MAX = 32 }; /* characters in a run that may be cut */

/* What a name may be: a wider choice is tried only if the narrower finds nothing. */
typedef enum { AMONG_VALUES, AMONG_BUILTINS, AMONG_ALL } Among;

/* Functions as R, XPPAUT, MATLAB and Mathematica call them. A bracket must follow. */
static const struct {
    const char *theirs, *ours;
} foreign_functions[] = {
    {"ifelse", "if"},   {"pmin", "min"},       {"pmax", "max"},       {"ceiling", "ceil"},
    {"heav", "step"},   {"heaviside", "step"}, {"Heaviside", "step"}, {"UnitStep", "step"},
    {"power", "pow"},   {"Exp", "exp"},        {"Log", "ln"},         {"Sqrt", "sqrt"},
    {"Sin", "sin"},     {"Cos", "cos"},        {"Tanh", "tanh"},      {"Abs", "abs"},
    {"Min", "min"},     {"Max", "max"},        {"If", "if"},          {"Mod", "mod"},
    {"ArcSin", "asin"}, {"ArcCos", "acos"},    {"Erf", "erf"},
};

/* Those that we lack, where the nearest name that we know would be bad advice. */
static const struct {
    const char *name, *refusal;
} lacking_functions[] = {
    {"delay", "delay(...) is a delay, which poptutor cannot solve yet"},
    {"lag", "lag(...) is a delay, which poptutor cannot solve yet"},
    {"lagvalue", "lagvalue(...) is a delay, which poptutor cannot solve yet"},
    {"seq", "poptutor chooses the times; write their span, as in t = 0..70"},
    {"linspace", "poptutor chooses the times; write their span, as in t = 0..70"},
    {"function", "write a function with its argument on the left, as in f(x) = x/4"},
    {"log2", "write log2(x) as ln(x)/ln(2)"},
    {"plogis", "write plogis(x) as 1/(1 + exp(-x))"},
    {"sech", "write sech(x) as 1/cosh(x)"},
};

static Token name_token(const Symbol *symbol)
{
    return (Token){.kind = TOKEN_NAME, .expr = symbol->expr, .symbol = symbol};
}

/* The variable N for N_t, and in a map for Nt too; or NULL. */
static const Symbol *with_index(const Scope *scope, const char *key)
{
    for (int i = 0; i < scope->count; i++) {
        const Symbol *symbol = &scope->items[i];
        if (!symbol->clock || *key != *symbol->key ||
            strncmp(key, symbol->key, strlen(symbol->key)) != 0)
            continue;
        const char *index = key + strlen(symbol->key);
        const bool is_marked = *index == '_';
        const Symbol *namesake = scope_find_key(scope, index + is_marked);
        const bool is_clock = namesake ? namesake->timing == TIMING_CLOCK : false;
        const bool is_own = strcmp(index + is_marked, symbol->clock) == 0;
        if (is_marked ? is_clock || is_own : symbol->steps && (namesake ? is_clock : is_own))
            return symbol;
    }
    return NULL;
}

/* TOKEN_END if the name is unknown. */
static Token meaning(const Lexer *lexer, const char *key, Among among)
{
    const Symbol *symbol = scope_find_key(lexer->scope, key);
    if (symbol && (symbol->expr || symbol->function || symbol->pending))
        return name_token(symbol);
    if (symbol && among == AMONG_ALL)
        return (Token){.kind = TOKEN_QUERY, .symbol = symbol};
    const Builtin *builtin = among >= AMONG_BUILTINS ? builtin_find(key) : NULL;
    if (builtin && builtin->op == OP_NUMBER) {
        const Expr constant = {.op = OP_NUMBER, .value = builtin->value, .name = builtin->name};
        return (Token){.kind = TOKEN_NAME, .expr = expr_node(lexer->arena, &constant, NULL)};
    }
    if (builtin)
        return (Token){.kind = TOKEN_FUNCTION, .op = builtin->op};
    const Op word = !strcmp(key, "and") ? OP_AND : !strcmp(key, "or") ? OP_OR : OP_NOT;
    if (among == AMONG_ALL && (word != OP_NOT || !strcmp(key, "not")))
        return (Token){.kind = TOKEN_OPERATOR, .op = word};
    return (Token){.kind = TOKEN_END};
}

/* A piece of a run. With `indexed`, a t belongs to the variable before it and never stands alone.
 */
static Token piece_meaning(const Lexer *lexer, const char *key, Among among, bool indexed)
{
    Token token = meaning(lexer, key, among);
    if (indexed && token.symbol && token.symbol->timing == TIMING_CLOCK)
        return (Token){.kind = TOKEN_END};
    const Symbol *variable =
        indexed && token.kind == TOKEN_END ? with_index(lexer->scope, key) : NULL;
    if (variable) {
        token = name_token(variable);
        token.has_index = true;
    }
    return token;
}

/* The short bracket that starts at `at`, folded, round and without spaces; or NULL. */
static const char *bracket_at(const Lexer *lexer, const char *at, const char **end)
{
    if (at >= lexer->text.end || (*at != '(' && *at != '['))
        return NULL;
    const char closer = *at++ == '(' ? ')' : ']';
    Builder inside = builder_new(lexer->scratch);
    for (; at < lexer->text.end && inside.length <= NAME_MAX_BYTES; at++) {
        if (*at == closer) {
            *end = at + 1;
            return arena_printf(lexer->scratch, "(%s)",
                                name_fold(lexer->scratch, inside.text, inside.length));
        }
        if (*at != ' ')
            builder_add_bytes(&inside, at, 1);
    }
    return NULL;
}

/* The one symbol that a name makes with its bracket: total(adult), N(k), or y1 for y[1]. */
static const Symbol *with_bracket(const Lexer *lexer, const char *key, const char *end,
                                  const char **close)
{
    const char *bracket = bracket_at(lexer, end, close);
    if (!bracket)
        return NULL;
    const Scope *scope = lexer->scope;
    const Symbol *symbol =
        scope_find_key(scope, arena_printf(lexer->scratch, "%s%s", key, bracket));
    const int digits = (int)strspn(bracket + 1, "0123456789");
    if (symbol || digits == 0 || bracket[1 + digits] != ')' ||
        ((*end == '(' || bracket[1] == '0') && meaning(lexer, key, AMONG_ALL).kind != TOKEN_END))
        return symbol;
    symbol =
        scope_find_key(scope, arena_printf(lexer->scratch, "%s%.*s", key, digits, bracket + 1));
    return symbol && !symbol->query ? symbol : NULL;
}

/* Emits a name, with its bracket if the two make one symbol. */
static void emit_name(Lexer *lexer, const char *end, Token token)
{
    const char *key = name_fold(lexer->scratch, lexer->at, end - lexer->at), *close = end;
    const Symbol *whole = with_bracket(lexer, key, end, &close);
    const Symbol *symbol = whole ? whole : token.symbol;
    if (symbol && symbol->pending)
        token = name_token(symbol->pending->read(symbol->pending->context, symbol->pending->index));
    else if (whole)
        token = name_token(whole);
    lex_emit(lexer, token, whole ? close : end);
}

/* A run of letters: `marks` has the start of each character, and the end. */
typedef struct {
    const char *marks[RUN_MAX + 1];
    int length;
} Letters;

/* How many ways there are to cut the run (2 for more), and in `next` where the first way cuts. */
static int count_cuts(const Lexer *lexer, const Letters *run, Among among, bool indexed, int *next)
{
    int ways[RUN_MAX + 1] = {0};
    bool has_index[RUN_MAX + 1] = {0};
    Arena *scratch = arena_new();
    Lexer trial = *lexer;
    trial.arena = scratch;
    ways[run->length] = 1;
    for (int from = run->length - 1; from >= 0; from--) {
        for (int to = run->length; to > from && ways[from] < 2; to--) {
            if (!ways[to])
                continue;
            const char *key =
                name_fold(scratch, run->marks[from], run->marks[to] - run->marks[from]);
            const Token token = piece_meaning(&trial, key, among, indexed);
            if (token.kind != TOKEN_END) {
                next[from] = to;
                ways[from] += ways[to];
                has_index[from] = has_index[from] || has_index[to] || token.has_index;
            }
        }
    }
    arena_free(scratch);
    return indexed && !has_index[0] ? 0 : ways[0];
}

/* Emits the names that the run spells if there is one way to, and returns how many ways. */
static int emit_cut(Lexer *lexer, const Letters *run)
{
    for (int trial = 0; trial < 2 * AMONG_ALL; trial++) {
        const Among among = (Among)(trial / 2);
        const bool indexed = trial % 2 == 0;
        int next[RUN_MAX + 1] = {0};
        const int ways = count_cuts(lexer, run, among, indexed, next);
        for (int from = 0; ways == 1 && from < run->length; from = next[from]) {
            const char *start = run->marks[from], *end = run->marks[next[from]];
            const char *key = name_fold(lexer->scratch, start, end - start);
            emit_name(lexer, end, piece_meaning(lexer, key, among, indexed));
            LIST_LAST(lexer->tokens).is_cut_off = from > 0;
        }
        if (ways)
            return ways;
    }
    return 0;
}

/* What is meant by R's time, or by N2 from a PDF; or NULL. */
static const char *respelling_of(const Lexer *lexer, const char *key)
{
    if (strcasecmp(key, "time") == 0 && scope_find_key(lexer->scope, "t"))
        return "t";
    const int stem = (int)strlen(key) - 1;
    for (int first = 0; first < stem && strchr("23", key[stem]); first++) {
        const Symbol *base =
            scope_find_key(lexer->scope, arena_text(lexer->scratch, key + first, stem - first));
        if (base && base->timing == TIMING_STATE)
            return arena_printf(lexer->scratch, "%.*s^%c", stem, key, key[stem]);
    }
    return NULL;
}

static bool refuse_for(Lexer *lexer, Span run, const char *meant)
{
    error_set_at(lexer->error, run, "unknown name '%.*s' (did you mean '%s'?)", SPAN_ARGS(run),
                 meant);
    return error_mark(lexer->error, ERROR_UNKNOWN_NAME);
}

static bool refuse_unknown(Lexer *lexer, Span run, const char *bracket)
{
    Strings known = {0};
    const char *key = name_fold(lexer->scratch, run.start, run.end - run.start);
    const char *meant = respelling_of(lexer, key);
    if (meant)
        return refuse_for(lexer, run, meant);
    const char *opening = arena_printf(lexer->scratch, "%s(", key);
    bool takes_name = false;
    for (int i = 0; i < lexer->scope->count; i++) {
        LIST_PUSH(lexer->scratch, known, lexer->scope->items[i].key);
        takes_name = takes_name || !strncmp(LIST_LAST(known), opening, strlen(opening));
    }
    for (const Builtin *builtin = builtins; builtin->name && key[1]; builtin++)
        LIST_PUSH(lexer->scratch, known, builtin->name);
    const char *rest = takes_name && bracket ? bracket : "";
    error_set_at(
        lexer->error, run, "unknown name '%.*s%s'%s", SPAN_ARGS(run), rest,
        name_suggest(lexer->scratch, arena_printf(lexer->scratch, "%s%s", key, rest), known));
    return error_mark(lexer->error, ERROR_UNKNOWN_NAME);
}

/* The name mu_l for `mul`, which must not pass as mu times l; or NULL. */
static const char *with_underscore(const Lexer *lexer, const char *key)
{
    for (int i = 0; i < lexer->scope->count; i++) {
        const char *known = lexer->scope->items[i].key, *mark = strchr(known, '_');
        if (mark && lexer->scope->items[i].expr && strncmp(known, key, mark - known) == 0 &&
            strcmp(mark + 1, key + (mark - known)) == 0)
            return known;
    }
    return NULL;
}

static const Builtin *foreign_function(const char *key)
{
    for (int i = 0; i < COUNT_OF(foreign_functions); i++)
        if (strcmp(key, foreign_functions[i].theirs) == 0) {
            const char *ours = foreign_functions[i].ours;
            return builtin_find(ours) ? builtin_find(ours) : builtin_find_yielding(ours);
        }
    return NULL;
}

static const char *refusal_of_function(const char *key)
{
    for (int i = 0; i < COUNT_OF(lacking_functions); i++)
        if (strcmp(key, lacking_functions[i].name) == 0)
            return lacking_functions[i].refusal;
    return NULL;
}

/* R's r.max and N.0, of which the second would pass as N times .0 */
static bool refuse_full_stop(Lexer *lexer, Span run)
{
    const char *end = run.end + 1;
    for (const char *next = end; end < lexer->text.end && name_goes_on_with(text_next(&next));)
        end = next;
    return fail_at(lexer->error, run,
                   "a name has no full stop; write %.*s_%.*s, or use * to multiply", SPAN_ARGS(run),
                   (int)(end - run.end - 1), run.end + 1);
}

bool lex_names(Lexer *lexer)
{
    Letters letters = {.marks = {lexer->at}};
    const char *end = lexer->at;
    for (const char *next = end; end < lexer->text.end && name_goes_on_with(text_next(&next));) {
        end = next;
        if (++letters.length <= RUN_MAX)
            letters.marks[letters.length] = end;
    }
    const Span run = {lexer->at, end, lexer->text.origin};
    const char *key = name_fold(lexer->scratch, run.start, end - run.start), *close;
    const char after = (char)(end < lexer->text.end ? *end : '\0');
    const Token whole = meaning(lexer, key, AMONG_ALL);
    const char *past_stop = end + 1;
    if (after == '.' && past_stop < lexer->text.end && name_goes_on_with(text_next(&past_stop)) &&
        whole.kind != TOKEN_FUNCTION && whole.kind != TOKEN_OPERATOR)
        return refuse_full_stop(lexer, run);
    if (whole.kind != TOKEN_END || with_bracket(lexer, key, end, &close)) {
        emit_name(lexer, end, whole);
        return true;
    }
    if ((after == '(' || after == '[') && foreign_function(key)) {
        lex_emit(lexer, (Token){.kind = TOKEN_FUNCTION, .op = foreign_function(key)->op}, end);
        return true;
    }
    if (after == '(' && refusal_of_function(key))
        return fail_at(lexer->error, run, "%s", refusal_of_function(key));
    if (strlen(key) > NAME_MAX_BYTES)
        return fail_at(lexer->error, run, "a name has at most %d bytes", NAME_MAX_BYTES);
    if (with_underscore(lexer, key))
        return refuse_for(lexer, run, with_underscore(lexer, key));
    const int ways = letters.length <= RUN_MAX ? emit_cut(lexer, &letters) : 0;
    if (ways > 1)
        return fail_at(lexer->error, run,
                       "'%.*s' can be read in more than one way; put * between the names",
                       SPAN_ARGS(run));
    if (ways == 1 && builtin_find_yielding(key))
        lex_doubt(lexer, run, "%s is read as a product of the model's names; write * to say so",
                  key);
    if (ways == 0 && builtin_find_yielding(key)) {
        lex_emit(lexer, (Token){.kind = TOKEN_FUNCTION, .op = builtin_find_yielding(key)->op}, end);
        return true;
    }
    return ways == 1 || refuse_unknown(lexer, run, bracket_at(lexer, end, &close));
}
