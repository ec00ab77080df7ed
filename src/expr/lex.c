#include "expr/lex.h"

#include "expr/respell.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* Longer signs come before their beginnings. */
static const struct {
    const char *text;
    TokenKind kind;
    Op op;
} signs[] = {
    {"**", TOKEN_OPERATOR, OP_POW}, {"<=", TOKEN_OPERATOR, OP_LE}, {">=", TOKEN_OPERATOR, OP_GE},
    {"==", TOKEN_OPERATOR, OP_EQ},  {"!=", TOKEN_OPERATOR, OP_NE}, {"&&", TOKEN_OPERATOR, OP_AND},
    {"||", TOKEN_OPERATOR, OP_OR},  {"+", TOKEN_OPERATOR, OP_ADD}, {"-", TOKEN_OPERATOR, OP_SUB},
    {"−", TOKEN_OPERATOR, OP_SUB},  {"–", TOKEN_OPERATOR, OP_SUB}, {"—", TOKEN_OPERATOR, OP_SUB},
    {"‐", TOKEN_OPERATOR, OP_SUB},  {"‑", TOKEN_OPERATOR, OP_SUB}, {"*", TOKEN_OPERATOR, OP_MUL},
    {"×", TOKEN_OPERATOR, OP_MUL},  {"·", TOKEN_OPERATOR, OP_MUL}, {"⋅", TOKEN_OPERATOR, OP_MUL},
    {"∗", TOKEN_OPERATOR, OP_MUL},  {"/", TOKEN_OPERATOR, OP_DIV}, {"÷", TOKEN_OPERATOR, OP_DIV},
    {"⁄", TOKEN_OPERATOR, OP_DIV},  {"∕", TOKEN_OPERATOR, OP_DIV}, {"^", TOKEN_OPERATOR, OP_POW},
    {"<", TOKEN_OPERATOR, OP_LT},   {">", TOKEN_OPERATOR, OP_GT},  {"=", TOKEN_OPERATOR, OP_EQ},
    {"≤", TOKEN_OPERATOR, OP_LE},   {"≥", TOKEN_OPERATOR, OP_GE},  {"≠", TOKEN_OPERATOR, OP_NE},
    {"√", TOKEN_FUNCTION, OP_SQRT}, {"(", TOKEN_OPEN, 0},          {"[", TOKEN_OPEN, 0},
    {"{", TOKEN_OPEN, 0},           {")", TOKEN_CLOSE, 0},         {"]", TOKEN_CLOSE, 0},
    {"}", TOKEN_CLOSE, 0},          {"|", TOKEN_BAR, 0},           {",", TOKEN_COMMA, 0},
    {"%", TOKEN_PERCENT, 0},
};

static const struct {
    int codepoint;
    double value;
} numerals[] = {{U'½', 0.5}, {U'¼', 0.25}, {U'¾', 0.75}, {U'∞', INFINITY}};

static const char *after_digits(const Lexer *lexer, const char *at)
{
    while (at < lexer->text.end && isdigit((unsigned char)*at))
        at++;
    return at;
}

/* number = digits [. digits] [e [sign] digits] */
static bool lex_number(Lexer *lexer)
{
    const char *end = after_digits(lexer, lexer->at);
    if (end < lexer->text.end && *end == '.' && end[1] != '.')
        end = after_digits(lexer, end + 1);
    const char *digits = arena_text(lexer->scratch, lexer->at, end - lexer->at);
    if (end + 1 < lexer->text.end && (*end == 'e' || *end == 'E')) {
        const char *power = end + 1;
        const int sign = text_next(&power);
        const bool negative = sign == '-' || sign == U'−' || sign == U'–';
        if (!negative && sign != '+')
            power = end + 1;
        const char *last = after_digits(lexer, power);
        if (last > power) {
            digits = arena_printf(lexer->scratch, "%se%s%.*s", digits, negative ? "-" : "",
                                  (int)(last - power), power);
            end = last;
        }
    }
    double value;
    if (!number_read(digits, &value))
        return fail_at(lexer->error, ((Span){lexer->at, end, lexer->text.origin}),
                       "this number is too large");
    lex_emit(lexer, (Token){.kind = TOKEN_NUMBER, .expr = expr_number(lexer->arena, value)}, end);
    return true;
}

static bool lex_superscript(Lexer *lexer)
{
    Builder digits = builder_new(lexer->scratch);
    const char *end = lexer->at;
    for (const char *next = end; end < lexer->text.end; end = next) {
        const char digit = text_superscript(text_next(&next));
        if (!digit)
            break;
        builder_add_char(&digits, digit);
    }
    double value;
    if (!number_read(digits.text, &value))
        return fail_at(lexer->error, ((Span){lexer->at, end, lexer->text.origin}),
                       "this power is no number");
    lex_emit(lexer, (Token){.kind = TOKEN_SUPERSCRIPT, .expr = expr_number(lexer->arena, value)},
             end);
    return true;
}

static bool lex_sign(Lexer *lexer, int codepoint, const char *next)
{
    for (int i = 0; i < COUNT_OF(signs); i++) {
        const ptrdiff_t length = (ptrdiff_t)strlen(signs[i].text);
        if (length <= lexer->text.end - lexer->at && !strncmp(lexer->at, signs[i].text, length)) {
            lex_emit(lexer, (Token){.kind = signs[i].kind, .op = signs[i].op}, lexer->at + length);
            return true;
        }
    }
    for (int i = 0; i < COUNT_OF(numerals); i++) {
        if (numerals[i].codepoint == codepoint) {
            const Expr *number = expr_number(lexer->arena, numerals[i].value);
            lex_emit(lexer, (Token){.kind = TOKEN_NUMBER, .expr = number}, next);
            return true;
        }
    }
    const Span sign = {lexer->at, next, lexer->text.origin};
    if (codepoint == ';' || codepoint == '#')
        return fail_at(lexer->error, sign, "a comment needs a space before its '%c'", codepoint);
    if (codepoint == '\\' && !respell_fits(lexer->text))
        return fail_at(lexer->error, sign,
                       "a formula in LaTeX has at most %d bytes and %d levels of braces",
                       RESPELL_MAX_BYTES, EXPR_MAX_NESTING);
    if (codepoint == '\\') {
        while (next < lexer->text.end && isalpha((unsigned char)*next))
            next++;
        return fail_at(lexer->error, sign, "poptutor does not know LaTeX's '%.*s'",
                       (int)(next - sign.start), sign.start);
    }
    if (name_is_prime(codepoint))
        return fail_at(lexer->error, sign,
                       "a rate cannot stand on the right; give its formula a name, and use that");
    return fail_at(lexer->error, sign, "'%.*s' has no meaning in a formula", SPAN_ARGS(sign));
}

bool lex_formula(Lexer *lexer)
{
    while (lexer->at < lexer->text.end) {
        if (lexer->tokens.count > 2 * EXPR_MAX_SIZE)
            return fail_at(lexer->error, lexer->text, "this formula has more than %d parts",
                           EXPR_MAX_SIZE);
        const char *next = lexer->at;
        const int codepoint = text_next(&next);
        const char *digit = codepoint == '.' ? next : lexer->at;
        if (text_is_space(codepoint))
            lexer->at = next;
        else if (!(after_digits(lexer, digit) > digit ? lex_number(lexer)
                   : name_starts_with(codepoint)      ? lex_names(lexer)
                   : text_superscript(codepoint)      ? lex_superscript(lexer)
                                                      : lex_sign(lexer, codepoint, next))) {
            lex_prefer_delay(lexer);
            return false;
        }
    }
    lex_emit(lexer, (Token){.kind = TOKEN_END}, lexer->at);
    if (!lex_brackets(lexer))
        return false;
    if (lexer->doubts)
        lex_doubt_readings(lexer);
    return true;
}
