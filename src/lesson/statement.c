#include "lesson/statement.h"

#include <string.h>

#define EQUALS "=|= =|≈|≃|≅|~|~ =|\\ approx|= >|- >|→|⇒"
#define LESS "<|< =|≤|⩽|\\ le|\\ leq|\\ lt"
#define GREATER ">|> =|≥|⩾|\\ ge|\\ geq|\\ gt"

bool statement_is_label(Words side)
{
    if (side.count == 0 || side.items[0].kind != WORD_LETTERS ||
        words_find(side, vocabulary.changers) >= 0 || words_find(side, vocabulary.negations) >= 0)
        return false;
    int at = 1;
    at += at < side.count && *side.items[at].key >= '0' && *side.items[at].key <= '9'; /* α2, α₂ */
    at += words_match(side, at, "*|^ *|/ dt");
    if (words_match(side, at, "'"))
        at = words_match(side, at + 1, "(") && words_match(side, at + 3, ")") ? at + 4 : at + 1;
    return at == side.count;
}

/* "at least 5", "below K/2" */
static void read_bound_words(Statement *statement)
{
    Words *side = &LIST_LAST(statement->sides);
    const int above = words_match(*side, 0, vocabulary.above),
              below = words_match(*side, 0, vocabulary.below);
    if (!above && !below)
        return;
    *side = words_part(*side, above + below, side->count);
    statement->is_bound = true;
    statement->direction = above ? 1 : -1;
}

Statement statement_of(Arena *arena, Words words)
{
    Statement statement = {0};
    int first = 0, depth = 0;
    for (int at = 0; at < words.count; at++) {
        depth += word_nesting(&words.items[at]);
        const int less = words_match(words, at, LESS), greater = words_match(words, at, GREATER);
        const int length = less + greater + words_match(words, at, EQUALS);
        if (depth > 0 || length == 0 || words_match(words, at - 1, "!"))
            continue;
        if (at > first || less || greater)
            LIST_PUSH(arena, statement.sides, words_part(words, first, at));
        statement.is_bound = statement.is_bound || less || greater;
        statement.direction = greater ? 1 : less ? -1 : 0;
        first = at + length;
        at = first - 1;
    }
    LIST_PUSH(arena, statement.sides, words_part(words, first, words.count));
    if (!statement.is_bound) {
        read_bound_words(&statement);
        return statement;
    }
    const Words left = statement.sides.items[0], right = LIST_LAST(statement.sides);
    const bool usual = left.count == 0 || statement_is_label(left);
    if (statement.sides.count != 2 || (!usual && !statement_is_label(right)))
        statement.direction = 0;
    statement.direction *= usual ? 1 : -1;
    statement.sides.items[0] = usual ? right : left;
    statement.sides.count = 1;
    return statement;
}

const char *statement_refusal(const Statement *statement, const Wording *wording)
{
    if (!statement->is_bound || (statement->direction && statement->direction == wording->bound))
        return NULL;
    return "That is a range. Give just the one value that the question asks for.";
}

/* "rN where r = b - d", "425 at t = 8" */
static bool has_rider(Arena *arena, Words words, const Wording *wording)
{
    for (int at = 1, length; at < words.count; at++) {
        const char *name = referent_name_at(arena, words, at + 1, &length);
        if (length && words_match(words, at, vocabulary.riders) &&
            words_match(words, at + 1 + length, "=") &&
            (words.items[at - 1].kind != WORD_LETTERS || !words.items[at - 1].key[1] ||
             !words_match(words, at - 1, vocabulary.fillers)) &&
            (strlen(name) == 1 || scope_find_key(wording->scope, name)))
            return true;
    }
    return false;
}

static bool has_two_signs(Words words)
{
    for (int at = 0; at < words.count; at++)
        if (words_match(words, at, "±|∓|+ / -|\\ pm") ||
            (words_match(words, at, "+ -") && words.items[at].end == words.items[at + 1].start))
            return true;
    return false;
}

/* "dN/dt =", "N' =" */
static bool is_called_rate(Arena *arena, Words words)
{
    int length;
    referent_name_at(arena, words, 0, &length);
    return length && words_match(words, length, "/ dt =|' =");
}

static bool is_other_rate(Arena *arena, Words answer, const Wording *wording)
{
    if (!is_called_rate(arena, answer))
        return false;
    const char *last = answer.items[words_find(answer, "/|'") - 1].key;
    return wording->is_level || (wording->rate && strcmp(last, wording->rate) != 0 &&
                                 strcmp(last, wording->rate + 1) != 0);
}

const char *statement_objection(Arena *arena, Words answer, const Wording *wording)
{
    if (has_two_signs(answer))
        return "Give one value, with one sign.";
    if (has_rider(arena, answer, wording))
        return "Give the answer alone, with no second equation.";
    if (is_called_rate(arena, answer) && wording->is_per_head)
        return "That names the growth of the whole population. The question is about growth per "
               "head.";
    const Referent labels = {.names = wording->others.names};
    if (is_other_rate(arena, answer, wording) || referent_is_named(arena, &labels, answer) ||
        (referent_is_named(arena, &wording->others, answer) &&
         !referent_is_named(arena, &wording->sought, answer)))
        return "That names another quantity. Look again at which one the question asks for.";
    return NULL;
}

bool statement_is_condition(const Expr *expr)
{
    return (expr->op >= OP_LT && expr->op <= OP_OR) || expr->op == OP_NOT;
}
