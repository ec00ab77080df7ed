/* What each part of the lexer puts out: tokens, and doubts about them. */
#include "expr/lex.h"

void lex_emit(Lexer *lexer, Token token, const char *end)
{
    token.text = (Span){lexer->at, end, lexer->text.origin};
    LIST_PUSH(lexer->scratch, lexer->tokens, token);
    lexer->at = end;
}

void lex_doubt(const Lexer *lexer, Span place, const char *format, ...)
{
    if (!lexer->doubts || lexer->doubts->list.count == PROBLEMS_MAX)
        return;
    va_list arguments;
    va_start(arguments, format);
    problems_warn_at(lexer->doubts, place, "%s", arena_vprintf(lexer->scratch, format, arguments));
    va_end(arguments);
}
