/* Products without a sign, and text from a PDF, where the author may have meant something else. */
#include "expr/lex.h"

#include <math.h>
#include <string.h>

static bool ends_value(const Token *token)
{
    return token->kind == TOKEN_NUMBER || token->kind == TOKEN_NAME || token->kind == TOKEN_CLOSE;
}

static bool starts_value(const Token *token)
{
    return token->kind == TOKEN_NUMBER || token->kind == TOKEN_NAME || token->kind == TOKEN_OPEN ||
           token->kind == TOKEN_FUNCTION || token->kind == TOKEN_DEFINED;
}

/* Km, of parameters alone; or rN*N, which repeats a piece. `end` is the token after the run. */
static bool looks_like_one_name(const Token *first, const Token *end)
{
    bool all_constant = true;
    for (const Token *piece = first; piece < end; piece++) {
        if (token_is(end, OP_MUL) && end[1].kind == TOKEN_NAME && end[1].expr == piece->expr)
            return true;
        all_constant = all_constant && piece->symbol && piece->symbol->timing == TIMING_CONSTANT;
    }
    return all_constant;
}

/* In code, which writes every *, a run of letters is a name whose value was forgotten. */
static void doubt_cut_runs(const Lexer *lexer)
{
    const Token *tokens = lexer->tokens.items;
    int signs = 0, runs = 0;
    for (int i = 1; i < lexer->tokens.count; i++) {
        if (!tokens[i].is_cut_off && ends_value(&tokens[i - 1]) && starts_value(&tokens[i]))
            return;
        signs += token_is(&tokens[i], OP_MUL) && *tokens[i].text.start == '*';
        runs += tokens[i].is_cut_off && !tokens[i - 1].is_cut_off;
    }
    for (const Token *first = tokens, *end; signs > 0 && first->kind != TOKEN_END; first = end) {
        for (end = first + 1; end->is_cut_off;)
            end++;
        const Span run = {first->text.start, end[-1].text.end, first->text.origin};
        if (end > first + 1 && ((signs > 1 && runs == 1) || looks_like_one_name(first, end)))
            lex_doubt(
                lexer, run,
                "%.*s is read as a product; give it a value if it is one name, or else write *",
                SPAN_ARGS(run));
    }
}

static bool touches_next(const Token *token)
{
    return token->text.end == token[1].text.start;
}

/* Geneticists write 1/2N for 1/(2N). */
static void doubt_fractions(const Lexer *lexer)
{
    for (int i = 3; i < lexer->tokens.count; i++) {
        const Token *name = &lexer->tokens.items[i], *top = name - 3;
        if (name->kind != TOKEN_NAME || name[-1].kind != TOKEN_NUMBER ||
            !token_is(name - 2, OP_DIV) || top->kind != TOKEN_NUMBER || !touches_next(name - 1))
            continue;
        const Span fraction = {top->text.start, name[-1].text.end, top->text.origin};
        lex_doubt(
            lexer, fraction, "%.*s%.*s is read as (%.*s)*%.*s; add brackets to say which you mean",
            SPAN_ARGS(fraction), SPAN_ARGS(name->text), SPAN_ARGS(fraction), SPAN_ARGS(name->text));
    }
}

static bool is_whole(const Token *token, double least, double most)
{
    return token->kind == TOKEN_NUMBER && token->expr->value >= least &&
           token->expr->value <= most && token->expr->value == floor(token->expr->value);
}

/* 10⁻³ arrives as 10−3, and 2×10⁵ as 2×105. */
static void doubt_powers_of_ten(const Lexer *lexer)
{
    const Token *first = lexer->tokens.items;
    for (const Token *ten = first; ten->kind != TOKEN_END; ten++) {
        const bool scales =
            ten >= first + 2 && token_is(ten - 1, OP_MUL) && ten[-2].kind == TOKEN_NUMBER;
        if (is_whole(ten, 10, 10) && token_is(ten + 1, OP_SUB) && is_whole(ten + 2, 1, 99) &&
            touches_next(ten) && touches_next(ten + 1) &&
            (scales || (ten == first && ten[3].kind == TOKEN_END)))
            lex_doubt(lexer, (Span){ten->text.start, ten[2].text.end, ten->text.origin},
                      "this is read as 10 minus %.*s; for a power, write 10^-%.*s",
                      SPAN_ARGS(ten[2].text), SPAN_ARGS(ten[2].text));
        else if (scales && *ten[-1].text.start != '*' &&
                 (is_whole(ten, 102, 109) || is_whole(ten, 1010, 1015)))
            lex_doubt(lexer, ten->text, "%.*s is read as it stands; for a power, write 10^%.*s",
                      SPAN_ARGS(ten->text), (int)(ten->text.end - ten->text.start) - 2,
                      ten->text.start + 2);
    }
}

/* Whoever writes N/1.2×10^4 takes 1.2×10^4 for one number. */
static void doubt_scaled_divisors(const Lexer *lexer)
{
    for (int i = 3; i + 1 < lexer->tokens.count; i++) {
        const Token *ten = &lexer->tokens.items[i];
        if (is_whole(ten, 10, 10) &&
            (token_is(ten + 1, OP_POW) || ten[1].kind == TOKEN_SUPERSCRIPT) &&
            token_is(ten - 1, OP_MUL) && ten[-2].kind == TOKEN_NUMBER && token_is(ten - 3, OP_DIV))
            lex_doubt(lexer, ten[-2].text,
                      "only %.*s divides, and the power of 10 multiplies; add brackets to say "
                      "which you mean",
                      SPAN_ARGS(ten[-2].text));
    }
}

/* Typesetters put spaces round a minus sign, but not in a power or an index: (1 + aN)−b, Nt−T. */
static void doubt_tight_signs(const Lexer *lexer)
{
    const Token *tight = NULL;
    bool has_spaced = false;
    for (int i = 1; i + 1 < lexer->tokens.count; i++) {
        const Token *sign = &lexer->tokens.items[i];
        if (!token_is(sign, OP_SUB) && !token_is(sign, OP_ADD))
            continue;
        has_spaced = has_spaced || (!touches_next(sign - 1) && !touches_next(sign));
        const bool is_typeset = (unsigned char)*sign->text.start >= 0x80;
        if (touches_next(sign - 1) && touches_next(sign) && token_is(sign, OP_SUB) &&
            (sign[-1].has_index || (is_typeset && sign[-1].kind == TOKEN_CLOSE)))
            tight = sign;
    }
    if (tight && has_spaced)
        lex_doubt(lexer, tight->text,
                  "this is read as a subtraction, but may be a power or a delay that has lost its "
                  "place; write ^ for a power, or put spaces round the sign");
}

/* Mackey and Glass write x with the index τ for x(t - τ). */
static void doubt_lags(const Lexer *lexer)
{
    for (const Token *lag = lexer->tokens.items + 1; lag < LIST_END(lexer->tokens); lag++)
        if (lag->is_cut_off && lag->symbol && strcmp(lag->symbol->key, "tau") == 0 &&
            lag->symbol->timing == TIMING_CONSTANT && lag[-1].symbol &&
            lag[-1].symbol->timing == TIMING_STATE) {
            lex_doubt(lexer, lag[-1].text,
                      "%.*s%.*s is read as a product, and not as a delay; write * to say so",
                      SPAN_ARGS(lag[-1].text), SPAN_ARGS(lag->text));
            return;
        }
}

void lex_doubt_readings(const Lexer *lexer)
{
    doubt_cut_runs(lexer);
    doubt_fractions(lexer);
    doubt_powers_of_ten(lexer);
    doubt_scaled_divisors(lexer);
    doubt_tight_signs(lexer);
    doubt_lags(lexer);
}
