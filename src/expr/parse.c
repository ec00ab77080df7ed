/* Precedence climbing. Nothing is tidied, so that a formula prints as it was read. */
#include "expr/parse.h"

#include "expr/builtin.h"
#include "expr/callable.h"
#include "expr/lex.h"
#include "expr/respell.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

typedef struct {
    Arena *arena;
    const Token *token; /* the next one */
    int nesting;
    bool in_bars; /* so the next | closes */
    Error *error;
} Parser;

#define REFUSE(parser, token, ...) (error_set_at((parser)->error, (token)->text, __VA_ARGS__), NULL)

static const Expr *formula(Parser *parser, Binding loosest);

static bool fits(Parser *parser, const Expr *node)
{
    const Span place = parser->token->text;
    if (node->size > EXPR_MAX_SIZE)
        return fail_at(parser->error, place, "this formula has more than %d parts", EXPR_MAX_SIZE);
    return node->depth <= EXPR_MAX_DEPTH ||
           fail_at(parser->error, place, "this formula chains more than %d operations",
                   EXPR_MAX_DEPTH);
}

static const Expr *build(Parser *parser, const Expr *pattern, const Expr *const *args)
{
    for (int i = 0; i < pattern->count; i++)
        if (!args[i])
            return NULL;
    const Expr *node = expr_node(parser->arena, pattern, args);
    return fits(parser, node) ? node : NULL;
}

static const Expr *apply(Parser *parser, Op op, const Expr *a, const Expr *b)
{
    return build(parser, &(Expr){.op = op, .count = expr_arity(op)}, (const Expr *[]){a, b, NULL});
}

/* A power of e is the exponential, however it is written. */
static const Expr *infix(Parser *parser, Op op, const Expr *a, const Expr *b)
{
    if (op == OP_POW && a->op == OP_NUMBER && a->name && a->value == M_E)
        return apply(parser, OP_EXP, b, NULL);
    return apply(parser, op, a, b);
}

static bool starts_factor(const Parser *parser)
{
    const TokenKind kind = parser->token->kind;
    return kind == TOKEN_NUMBER || kind == TOKEN_NAME || kind == TOKEN_FUNCTION ||
           kind == TOKEN_DEFINED || kind == TOKEN_QUERY || kind == TOKEN_OPEN ||
           (kind == TOKEN_BAR && !parser->in_bars);
}

/* Whether a factor follows the last token with no space between. */
static bool factor_touches(const Parser *parser)
{
    return starts_factor(parser) && parser->token[-1].text.end == parser->token->text.start;
}

static const Expr *unexpected(Parser *parser)
{
    const Token *token = parser->token;
    if (token->kind == TOKEN_COMMA && token[-1].kind == TOKEN_NUMBER &&
        isdigit((unsigned char)*token->text.end))
        return REFUSE(parser, token, "a number takes no comma: write 0.5 for a half, and 1000");
    if (token->kind == TOKEN_PERCENT)
        return REFUSE(parser, token,
                      "only a number takes '%%'; for a remainder, write mod(t, 365)");
    if (token->kind == TOKEN_CLOSE)
        return REFUSE(parser, token, "this '%.*s' closes nothing", SPAN_ARGS(token->text));
    return REFUSE(parser, token, "unexpected '%.*s'", SPAN_ARGS(token->text));
}

static const Expr *closed(Parser *parser, const Token *open, const Expr *inside)
{
    const char *closer = strchr("()[]{}||", *open->text.start) + 1;
    if (!inside)
        return NULL;
    if (parser->token->kind == TOKEN_END)
        return REFUSE(parser, open, "this '%c' is never closed", *open->text.start);
    if (*parser->token->text.start != *closer)
        return parser->token->kind == TOKEN_CLOSE
                   ? REFUSE(parser, parser->token, "expected '%c' here", *closer)
                   : unexpected(parser);
    parser->token++;
    return inside;
}

static const Expr *enclosed(Parser *parser, bool in_bars)
{
    const bool outside = parser->in_bars;
    parser->in_bars = in_bars;
    const Expr *inside = formula(parser, BINDS_OR);
    parser->in_bars = outside;
    return inside;
}

/* arguments = "(" [formula {"," formula}] ")" */
static bool arguments(Parser *parser, int least, int most, Exprs *args)
{
    const Token *name = parser->token - 1, *open = parser->token;
    if (open->kind == TOKEN_OPEN && open[1].kind == TOKEN_CLOSE) {
        parser->token += 2;
    } else if (open->kind == TOKEN_OPEN && most > 0) {
        do {
            parser->token++;
            LIST_PUSH(parser->arena, *args, enclosed(parser, false));
        } while (LIST_LAST(*args) && parser->token->kind == TOKEN_COMMA);
        if (!closed(parser, open, LIST_LAST(*args)))
            return false;
    }
    if (args->count >= least && args->count <= most)
        return true;
    const int wanted = args->count < least ? least : most;
    return fail_at(parser->error, name->text, "%.*s takes %s%d argument%s in brackets",
                   SPAN_ARGS(name->text),
                   least == most     ? ""
                   : wanted == least ? "at least "
                                     : "at most ",
                   wanted, wanted == 1 ? "" : "s");
}

/* call = function arguments | function power {touching power}, as in ln 2 and sin 2t */
static const Expr *call(Parser *parser, Op op)
{
    const int arity = expr_arity(op);
    if (arity == 1 && parser->token->kind != TOKEN_OPEN && starts_factor(parser)) {
        const Expr *argument = formula(parser, BINDS_POWER);
        while (argument && factor_touches(parser) && parser->token->kind == TOKEN_NAME)
            argument = apply(parser, OP_MUL, argument, formula(parser, BINDS_POWER));
        return apply(parser, op, argument, NULL);
    }
    Exprs args = {0};
    const bool folds = op == OP_MIN || op == OP_MAX;
    if (!arguments(parser, arity, folds ? EXPR_MAX_DEPTH : arity, &args) || !args.items)
        return NULL;
    const Expr *result = arity == 2 ? infix(parser, op, args.items[0], args.items[1])
                                    : build(parser, &(Expr){.op = op, .count = arity}, args.items);
    for (int i = arity; i < args.count; i++)
        result = apply(parser, op, result, args.items[i]);
    return result;
}

static const Expr *query(Parser *parser, const Symbol *symbol)
{
    Exprs args = {0};
    if (!arguments(parser, symbol->min_args, symbol->max_args, &args))
        return NULL;
    const Expr pattern = {
        .op = OP_QUERY, .count = args.count, .name = symbol->name, .query = symbol->query};
    return build(parser, &pattern, args.items);
}

static const Expr *defined(Parser *parser, const Token *name)
{
    const Callable *function = name->symbol->function;
    Exprs args = {0};
    if (!arguments(parser, function->count, function->count, &args))
        return NULL;
    const Span whole = {name->text.start, parser->token[-1].text.end, name->text.origin};
    const Expr *result =
        callable_apply(parser->arena, name->symbol, args.items, whole, parser->error);
    return result && fits(parser, result) ? result : NULL;
}

/* prefix = ("-" | "+" | "not") formula */
static const Expr *prefix(Parser *parser, Op op)
{
    const Expr *operand = formula(parser, op == OP_NOT ? BINDS_NOT : BINDS_SIGN);
    if (!operand || op == OP_ADD)
        return operand;
    if (op == OP_SUB && operand->op == OP_NUMBER && !operand->name)
        return expr_number(parser->arena, 0 - operand->value);
    return apply(parser, op == OP_SUB ? OP_NEG : OP_NOT, operand, NULL);
}

/* atom = number | name | call | query | prefix | "(" formula ")" | "|" formula "|" */
static const Expr *atom(Parser *parser)
{
    const Token *token = parser->token;
    if (token->kind == TOKEN_END)
        return REFUSE(parser, token, "a number or a name is missing at the end");
    parser->token++;
    if (token->kind == TOKEN_NUMBER || token->kind == TOKEN_NAME)
        return token->expr;
    if (token->kind == TOKEN_FUNCTION)
        return call(parser, token->op);
    if (token->kind == TOKEN_QUERY)
        return query(parser, token->symbol);
    if (token->kind == TOKEN_DEFINED)
        return defined(parser, token);
    if (token->kind == TOKEN_OPEN)
        return closed(parser, token, enclosed(parser, false));
    if (token->kind == TOKEN_BAR)
        return apply(parser, OP_ABS, closed(parser, token, enclosed(parser, true)), NULL);
    if (token->kind == TOKEN_OPERATOR &&
        (token->op == OP_SUB || token->op == OP_ADD || token->op == OP_NOT))
        return prefix(parser, token->op);
    return REFUSE(parser, token, "expected a number or a name before '%.*s'",
                  SPAN_ARGS(token->text));
}

/* suffixed = atom {superscript | "%"} */
static const Expr *suffixed(Parser *parser)
{
    const Expr *value = atom(parser);
    for (; value; parser->token++) {
        if (parser->token->kind == TOKEN_SUPERSCRIPT)
            value = infix(parser, OP_POW, value, parser->token->expr);
        else if (parser->token->kind == TOKEN_PERCENT && parser->token[-1].kind == TOKEN_NUMBER)
            value = expr_number(parser->arena, value->value / 100);
        else
            break;
    }
    return value;
}

/* People mean either thing by c/pq and e^rt, so these are refused. 1/2x and x^2y are clear. */
static bool is_ambiguous(const Parser *parser, Op op, const Expr *left, const Expr *right)
{
    if (!factor_touches(parser) || parser->token[-1].kind == TOKEN_CLOSE)
        return false;
    const bool numbers = left->op == OP_NUMBER && right->op == OP_NUMBER && !right->name;
    if (op == OP_DIV)
        return !numbers;
    return op == OP_POW && parser->token->kind == TOKEN_NAME &&
           (right->op != OP_NUMBER || left->op == OP_NUMBER);
}

/* The operator that comes next; OP_NUMBER if none does. */
static Op next_operator(const Parser *parser)
{
    if (parser->token->kind == TOKEN_OPERATOR && parser->token->op != OP_NOT)
        return parser->token->op;
    return starts_factor(parser) ? OP_MUL : OP_NUMBER;
}

/* formula = suffixed {[operator] formula}, where a < b < c means a < b and b < c */
static const Expr *formula(Parser *parser, Binding loosest)
{
    if (++parser->nesting > LEX_MAX_OPEN)
        return REFUSE(parser, parser->token,
                      "this formula is nested too deeply (%d levels are safe)", EXPR_MAX_NESTING);
    const Expr *left = suffixed(parser), *compared = NULL;
    for (Op op; left && operators[op = next_operator(parser)].binding >= loosest;) {
        const Token *sign = parser->token;
        const Binding binding = operators[op].binding;
        if (sign->kind == TOKEN_NUMBER && sign[-1].kind == TOKEN_NUMBER)
            return REFUSE(parser, sign,
                          "there are two numbers in a row, with no operator between them");
        parser->token += sign->kind == TOKEN_OPERATOR;
        const Expr *right = formula(parser, op == OP_POW ? BINDS_SIGN : binding + 1);
        if (!right)
            return NULL;
        if (is_ambiguous(parser, op, left, right))
            return REFUSE(parser, parser->token, "is this part of the %s? Add brackets to say",
                          op == OP_DIV ? "divisor" : "power");
        if (binding == BINDS_COMPARE && compared)
            left = apply(parser, OP_AND, left, apply(parser, op, compared, right));
        else
            left = infix(parser, op, left, right);
        compared = binding == BINDS_COMPARE ? right : NULL;
    }
    parser->nesting--;
    return left;
}

const Expr *expr_parse(Arena *arena, Span text, const Scope *scope, Error *error)
{
    return expr_parse_doubting(arena, text, scope, NULL, error);
}

const Expr *expr_parse_doubting(Arena *arena, Span text, const Scope *scope, Problems *doubts,
                                Error *error)
{
    if (span_empty(text)) {
        error_set_at(error, text, "a number or a formula is missing here");
        return NULL;
    }
    Arena *scratch = arena_new();
    text = respell(scratch, text);
    Lexer lexer = {arena, scratch, scope, text, text.start, .error = error, .doubts = doubts};
    const Expr *expr = NULL;
    if (lex_formula(&lexer)) {
        Parser parser = {arena, lexer.tokens.items, .error = error};
        expr = formula(&parser, BINDS_OR);
        if (expr && parser.token->kind != TOKEN_END)
            expr = unexpected(&parser);
    }
    arena_free(lexer.scratch);
    return expr;
}
