/* From text to tokens. Only expr/ includes this. */
#pragma once

#include "expr/parse.h"

typedef enum {
    TOKEN_END,
    TOKEN_NUMBER,
    TOKEN_NAME,
    TOKEN_FUNCTION,
    TOKEN_DEFINED, /* a definition that is called with arguments */
    TOKEN_QUERY,
    TOKEN_OPERATOR,
    TOKEN_SUPERSCRIPT,
    TOKEN_PERCENT,
    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_BAR,
    TOKEN_COMMA
} TokenKind;

typedef struct {
    TokenKind kind;
    Op op;                /* of an operator or a function */
    const Expr *expr;     /* of a number, a name or a superscript */
    const Symbol *symbol; /* of a name in the scope, or a query */
    bool is_cut_off;      /* it follows another name in one run of letters */
    bool has_index;       /* a variable written as N_t or Nt */
    int span; /* of an opening bracket: how many tokens on it closes, or 0 if it does not */
    Span text;
} Token;

typedef struct {
    Arena *arena;   /* for formulas */
    Arena *scratch; /* for the rest */
    const Scope *scope;
    Span text;
    const char *at;
    LIST(Token) tokens;
    Error *error;
    Problems *doubts; /* or NULL */
} Lexer;

enum { LEX_MAX_OPEN = 3 * EXPR_MAX_NESTING }; /* brackets and operators, at one point */

static inline bool token_is(const Token *token, Op op)
{
    return token->kind == TOKEN_OPERATOR && token->op == op;
}

/* Fills `tokens`, the last being TOKEN_END. */
bool lex_formula(Lexer *lexer);

/* Reads the run of letters at `at` as one name, or as the product of several. */
bool lex_names(Lexer *lexer);

/* Settles what each bracket after a name is for: the time, arguments or a factor. */
bool lex_brackets(Lexer *lexer);

/* For a formula that fails on the lag in N(t - lag): says instead that it has a delay. */
void lex_prefer_delay(const Lexer *lexer);

/* Warns of readings that may not be meant: Km in code, 1/2N, and powers that a PDF has lost. */
void lex_doubt_readings(const Lexer *lexer);

/* Warns of a reading that may not be the one meant. */
void lex_doubt(const Lexer *lexer, Span place, const char *format, ...) PRINTF_LIKE(3, 4);

/* Adds `token`, whose text runs from `at` to `end`, and moves past it. */
void lex_emit(Lexer *lexer, Token token, const char *end);
