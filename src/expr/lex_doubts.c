/* Products without a sign, where the author may have meant something else. */
#include "expr/lex.h"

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

/* Geneticists write 1/2N for 1/(2N). */
static void doubt_fractions(const Lexer *lexer)
{
    for (int i = 3; i < lexer->tokens.count; i++) {
        const Token *name = &lexer->tokens.items[i], *top = name - 3;
        if (name->kind != TOKEN_NAME || name[-1].kind != TOKEN_NUMBER ||
            !token_is(name - 2, OP_DIV) || top->kind != TOKEN_NUMBER ||
            name[-1].text.end != name->text.start)
            continue;
        const Span fraction = {top->text.start, name[-1].text.end, top->text.origin};
        lex_doubt(
            lexer, fraction, "%.*s%.*s is read as (%.*s)*%.*s; add brackets to say which you mean",
            SPAN_ARGS(fraction), SPAN_ARGS(name->text), SPAN_ARGS(fraction), SPAN_ARGS(name->text));
    }
}

void lex_doubt_products(const Lexer *lexer)
{
    doubt_cut_runs(lexer);
    doubt_fractions(lexer);
}
