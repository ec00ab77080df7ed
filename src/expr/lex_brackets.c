/* A bracket after a name. It multiplies in r(1 - N/K), but N(t - 1), y[2] and f(x, y) are a delay,
 * an index and a call, and must never pass as products. */
#include "expr/lex.h"

#include <string.h>

/* A name and the bracket after it. */
typedef struct {
    const Token *name, *open, *close;
    int count;     /* of the tokens inside */
    bool touching; /* no space comes before the bracket */
    Span whole;
} Bracket;

typedef enum { BRACKET_STAYS, BRACKET_GOES, BRACKET_CALLS, BRACKET_REFUSED } BracketUse;

#define REFUSED(lexer, bracket, ...)                                                               \
    (error_set_at((lexer)->error, (bracket)->whole, __VA_ARGS__), BRACKET_REFUSED)

static Timing timing_of(const Token *token)
{
    return token->kind == TOKEN_NAME && token->symbol ? token->symbol->timing : TIMING_CONSTANT;
}

static bool is_sum_sign(const Token *token)
{
    return token_is(token, OP_ADD) || token_is(token, OP_SUB);
}

/* The token after this one, or after the bracket that it opens. */
static const Token *past(const Token *token)
{
    return token + (token->kind == TOKEN_OPEN ? token->span : 0) + 1;
}

static bool holds_timing(const Bracket *bracket, Timing timing)
{
    for (const Token *token = bracket->open + 1; token < bracket->close; token++)
        if (timing_of(token) == timing)
            return true;
    return false;
}

static bool holds_kind(const Bracket *bracket, TokenKind kind)
{
    for (const Token *token = bracket->open + 1; token < bracket->close; token = past(token))
        if (token->kind == kind)
            return true;
    return false;
}

static bool holds_sum(const Bracket *bracket)
{
    for (const Token *token = bracket->open + 2; token < bracket->close; token = past(token))
        if (is_sum_sign(token))
            return true;
    return false;
}

/* t - tau or t + 1; and -tau + t, as algebra systems print it. */
static bool is_other_time(const Bracket *bracket)
{
    const Token *first = bracket->open + 1, *last = bracket->close - 1;
    if (bracket->count < 3)
        return false;
    if (timing_of(first) == TIMING_CLOCK && is_sum_sign(first + 1))
        return true;
    return timing_of(last) == TIMING_CLOCK && token_is(last - 1, OP_ADD) &&
           (token_is(first, OP_SUB) || (*bracket->open->text.start == '[' && bracket->count == 3));
}

/* Whether the token is a variable or a parameter that the name before the bracket reads. */
static bool is_read(const Bracket *bracket, const Token *token)
{
    if (token->kind != TOKEN_NAME || !token->symbol)
        return false;
    const Expr *expr = token->symbol->namesake ? token->symbol->namesake : token->expr;
    return expr && expr->op == OP_SLOT && expr_reads_slot(bracket->name->expr, expr->slot);
}

/* Whether it lists only names that the definition reads, as in F(x) for F = r x. */
static bool lists_what_it_reads(const Bracket *bracket)
{
    for (const Token *token = bracket->open + 1; token < bracket->close; token += 2) {
        const bool is_time =
            timing_of(token) == TIMING_CLOCK && timing_of(bracket->name) != TIMING_CONSTANT;
        if (!(is_time || is_read(bracket, token)) ||
            (token + 1 < bracket->close && token[1].kind != TOKEN_COMMA))
            return false;
    }
    return bracket->count > 0;
}

static BracketUse doubted(const Lexer *lexer, const Bracket *bracket)
{
    const Span inside = {bracket->name[1].text.start, bracket->whole.end, NULL};
    lex_doubt(lexer, bracket->whole, "%.*s is read as a product; to say so, write %.*s*%.*s",
              SPAN_ARGS(bracket->whole), SPAN_ARGS(bracket->name->text), SPAN_ARGS(inside));
    return BRACKET_STAYS;
}

static BracketUse refuse_other_time(const Lexer *lexer, const Bracket *bracket)
{
    const Span name = bracket->name->text;
    const Symbol *symbol = bracket->name->symbol;
    if (symbol->timing == TIMING_FORCING)
        return REFUSED(lexer, bracket,
                       "to use '%.*s' at another time, define it with an argument: %.*s(t) = ...",
                       SPAN_ARGS(name), SPAN_ARGS(name));
    if (!token_is(bracket->open + 1, OP_SUB) && !token_is(bracket->open + 2, OP_SUB))
        return REFUSED(lexer, bracket,
                       "%.*s lies in the future, and a formula reads only the present; give its "
                       "formula a name of its own, and use that",
                       SPAN_ARGS(bracket->whole));
    if (symbol->steps)
        return REFUSED(lexer, bracket,
                       "%.*s is a delay, which poptutor cannot solve yet; a further variable can "
                       "remember one step, as in before(t+1) = %.*s",
                       SPAN_ARGS(bracket->whole), SPAN_ARGS(name));
    return REFUSED(lexer, bracket, "%.*s is a delay, which poptutor cannot solve yet",
                   SPAN_ARGS(bracket->whole));
}

/* A definition that takes arguments may also stand alone, and then a product is possible. */
static BracketUse after_function(const Lexer *lexer, const Bracket *bracket)
{
    const Symbol *symbol = bracket->name->symbol;
    const bool wants_time = symbol->function->count == 1 && symbol->function->time_argument == 0;
    if (!symbol->expr || holds_kind(bracket, TOKEN_COMMA) ||
        (!wants_time && lists_what_it_reads(bracket)))
        return BRACKET_CALLS;
    if (wants_time && holds_timing(bracket, TIMING_STATE) && !holds_timing(bracket, TIMING_CLOCK))
        return doubted(lexer, bracket);
    const Token *first = bracket->open + 1;
    const Span name = bracket->name->text;
    if (bracket->touching && bracket->count == 3 && first->kind == TOKEN_NUMBER &&
        token_is(first + 1, OP_SUB) && timing_of(first + 2) == TIMING_CONSTANT)
        lex_doubt(lexer, bracket->whole,
                  "%.*s is read as a call of %s; to multiply, write %.*s*(...)",
                  SPAN_ARGS(bracket->whole), symbol->function->heading, SPAN_ARGS(name));
    if (bracket->touching || (wants_time && timing_of(first) == TIMING_CLOCK))
        return BRACKET_CALLS;
    lex_doubt(lexer, bracket->whole,
              "%.*s is read as a product; remove the space to call %s, or write * to multiply",
              SPAN_ARGS(bracket->whole), symbol->function->heading);
    return BRACKET_STAYS;
}

static BracketUse after_definition(const Lexer *lexer, const Bracket *bracket)
{
    const Span name = bracket->name->text;
    const Token *first = bracket->open + 1;
    if (lists_what_it_reads(bracket))
        return BRACKET_GOES;
    if (holds_kind(bracket, TOKEN_COMMA) ||
        !(holds_kind(bracket, TOKEN_OPERATOR) || holds_kind(bracket, TOKEN_OPEN)))
        return REFUSED(lexer, bracket,
                       "'%.*s' is no function; define it with an argument, as in %.*s(x) = ..., "
                       "or write * to multiply",
                       SPAN_ARGS(name), SPAN_ARGS(name));
    if (first->kind == TOKEN_NAME && first->expr == bracket->name->expr &&
        first[1].kind == TOKEN_OPEN)
        return doubted(lexer, bracket); /* f(f(x)) */
    if (timing_of(first) != TIMING_CONSTANT && is_read(bracket, first))
        lex_doubt(lexer, bracket->whole,
                  "%.*s is read as a product; to call %.*s, define it as %.*s(%.*s) = ..., and to "
                  "multiply, write *",
                  SPAN_ARGS(bracket->whole), SPAN_ARGS(name), SPAN_ARGS(name),
                  SPAN_ARGS(first->text));
    return BRACKET_STAYS;
}

static bool has_variables(const Scope *scope)
{
    for (int i = 0; i < scope->count; i++)
        if (scope->items[i].timing == TIMING_STATE)
            return true;
    return false;
}

static BracketUse refuse_constant(const Lexer *lexer, const Bracket *bracket)
{
    const Span name = bracket->name->text;
    return REFUSED(lexer, bracket,
                   "'%.*s' is one number, the same at all times; write %.*s alone, or give it a "
                   "formula in t",
                   SPAN_ARGS(name), SPAN_ARGS(name));
}

/* One name or number in brackets, after a variable or a parameter. */
static BracketUse around_one(const Lexer *lexer, const Bracket *bracket)
{
    const Span name = bracket->name->text;
    const Token *inside = bracket->open + 1;
    const bool is_square = *bracket->open->text.start == '[';
    if (timing_of(inside) == TIMING_CLOCK &&
        (is_square || (lexer->doubts && has_variables(lexer->scope))))
        return refuse_constant(lexer, bracket);
    if (timing_of(bracket->name) == TIMING_STATE && inside->kind == TOKEN_NUMBER)
        return REFUSED(lexer, bracket,
                       "'%.*s' is no function or list, so %.*s has no value; give that number a "
                       "name of its own",
                       SPAN_ARGS(name), SPAN_ARGS(bracket->whole));
    if (!is_square)
        return doubted(lexer, bracket);
    if (timing_of(inside) == TIMING_STATE)
        return BRACKET_STAYS; /* a chemist's k[S][E] */
    return REFUSED(lexer, bracket,
                   "'%.*s' is no list, so %.*s has no value; give each entry a name of its own",
                   SPAN_ARGS(name), SPAN_ARGS(bracket->whole));
}

static BracketUse use_of(const Lexer *lexer, const Bracket *bracket)
{
    const Token *name = bracket->name;
    const Timing timing = timing_of(name);
    const bool changes = timing == TIMING_STATE || timing == TIMING_FORCING;
    if (name->symbol && name->symbol->function)
        return after_function(lexer, bracket);
    if (changes && bracket->count == 1 && timing_of(bracket->open + 1) == TIMING_CLOCK)
        return BRACKET_GOES;
    /* x(t - x) is a product in many an exercise. */
    if (changes && is_other_time(bracket))
        return holds_timing(bracket, TIMING_STATE) ? doubted(lexer, bracket)
                                                   : refuse_other_time(lexer, bracket);
    const Token *last = bracket->close - 1;
    if (!bracket->touching && timing == TIMING_STATE && bracket->count == 1 &&
        last->kind == TOKEN_NUMBER)
        return doubted(lexer, bracket);
    if (!bracket->touching || *bracket->open->text.start == '{')
        return BRACKET_STAYS;
    if (name->expr->op == OP_NAMED)
        return after_definition(lexer, bracket);
    if (holds_kind(bracket, TOKEN_COMMA) && bracket->open[1].kind != TOKEN_NUMBER)
        return REFUSED(lexer, bracket,
                       "'%.*s' is no function; define it with arguments, as in %.*s(x, y) = ...",
                       SPAN_ARGS(name->text), SPAN_ARGS(name->text));
    if (bracket->count == 1)
        return around_one(lexer, bracket);
    if (*bracket->open->text.start == '[' && bracket->count == 3 && is_other_time(bracket))
        return last->kind == TOKEN_NUMBER && last->expr->value == 1
                   ? refuse_constant(lexer, bracket)
                   : doubted(lexer, bracket);
    const bool scales_time = timing == TIMING_STATE && holds_timing(bracket, TIMING_CLOCK) &&
                             !holds_sum(bracket) && !holds_kind(bracket, TOKEN_FUNCTION);
    const bool shifts_time = changes && bracket->open[1].kind == TOKEN_OPEN &&
                             timing_of(bracket->open + 2) == TIMING_CLOCK;
    return scales_time || shifts_time ? doubted(lexer, bracket) : BRACKET_STAYS;
}

/* Tells each opening bracket how far off its partner is. */
static bool pair_brackets(Lexer *lexer)
{
    Integers open = {0};
    for (int i = 0; i < lexer->tokens.count; i++) {
        Token *token = &lexer->tokens.items[i];
        if (token->kind == TOKEN_OPEN)
            LIST_PUSH(lexer->scratch, open, i);
        if (open.count > LEX_MAX_OPEN)
            return false;
        if (token->kind != TOKEN_CLOSE || open.count == 0)
            continue;
        const int first = open.items[--open.count];
        Token *opener = &lexer->tokens.items[first];
        if (strchr("()[]{}", *opener->text.start)[1] == *token->text.start)
            opener->span = i - first;
    }
    return true;
}

/* Without brackets, the letters after a variable may be its index all the same. */
static bool check_bare_index(const Lexer *lexer, const Token *name)
{
    const Token *next = name + 1;
    if (timing_of(name) != TIMING_STATE || name->text.end != next->text.start)
        return true;
    if (timing_of(next) == TIMING_CLOCK)
        lex_doubt(lexer, name->text,
                  "%.*s%.*s is read as a product; write %.*s for the value at that time, or use * "
                  "to multiply",
                  SPAN_ARGS(name->text), SPAN_ARGS(next->text), SPAN_ARGS(name->text));
    if (!name->has_index || !is_sum_sign(next) || next[1].kind != TOKEN_NUMBER ||
        next->text.end != next[1].text.start)
        return true;
    const Span whole = {name->text.start, next[1].text.end, name->text.origin};
    return fail_at(lexer->error, whole,
                   "%.*s may mean another time or a sum; put the time in brackets, or spaces "
                   "round the sign",
                   SPAN_ARGS(whole));
}

/* Of brackets that only hold brackets, as in SymPy's N{(t)}, the innermost counts. */
static Bracket bracket_after(const Token *name)
{
    const Token *open = name + 1;
    const Span whole = {name->text.start, open[open->span].text.end, name->text.origin};
    const bool touching = name->text.end == open->text.start;
    while (open[1].kind == TOKEN_OPEN && open[1].span > 0 && open[1].span == open->span - 2)
        open++;
    return (Bracket){name, open, open + open->span, open->span - 1, touching, whole};
}

bool lex_brackets(Lexer *lexer)
{
    if (!pair_brackets(lexer))
        return true; /* the parser refuses so deep a formula */
    Token *tokens = lexer->tokens.items;
    int kept = 0;
    for (int i = 0; i < lexer->tokens.count; i++) {
        Token token = tokens[i];
        const Token *open = &tokens[i + 1];
        BracketUse use = BRACKET_STAYS;
        if (token.kind == TOKEN_NAME && !check_bare_index(lexer, &tokens[i]))
            return false;
        if (token.kind == TOKEN_NAME && open->kind == TOKEN_OPEN && open->span > 0) {
            const Bracket bracket = bracket_after(&tokens[i]);
            use = use_of(lexer, &bracket);
        }
        if (use == BRACKET_REFUSED)
            return false;
        if (use == BRACKET_GOES) {
            token.text.end = open[open->span].text.end;
            i += open->span + 1;
        }
        if (token.kind == TOKEN_NAME && (use == BRACKET_CALLS || !token.expr))
            token.kind = TOKEN_DEFINED;
        tokens[kept++] = token;
    }
    lexer->tokens.count = kept;
    return true;
}

void lex_prefer_delay(const Lexer *lexer)
{
    if (lexer->tokens.count < 4)
        return;
    const Token *name = &lexer->tokens.items[lexer->tokens.count - 4];
    if (timing_of(name) == TIMING_STATE && name[1].kind == TOKEN_OPEN &&
        timing_of(name + 2) == TIMING_CLOCK && token_is(name + 3, OP_SUB))
        error_set_at(lexer->error, name->text,
                     "%.*s at an earlier time is a delay, which poptutor cannot solve yet",
                     SPAN_ARGS(name->text));
}
