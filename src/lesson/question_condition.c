/* An inequality is right if it holds just where the key does: at scattered points, and close to
 * either side of the boundary of each. */
#include "lesson/question.h"

#include "lesson/likeness.h"
#include "lesson/typed_formula.h"
#include "lesson/typed_list.h"
#include "lesson/wording.h"

#include <math.h>
#include <string.h>

enum { POINTS = 240, MOST_DRAWS = 1500, CROSSINGS = 12, FEWEST_POINTS = 8, VALUES_TOLD = 6 };
#define NEAR_BOUNDARY 1e-6  /* relative: how well a solver may know a number in the key */
#define BEYOND_RANGES 100.0 /* times as far as they reach */
#define ON_BOUNDARY 1e-6    /* of the way between two points */

static const Expr *constant_of(Arena *arena, Span text)
{
    static const char *const yes[] = {"always", "true",       "all", "for all",
                                      "any",    "all values", NULL};
    static const char *const no[] = {"never", "false", "none", "no values", NULL};
    char *word = span_text(arena, text);
    word[strcspn(word, ".!")] = '\0';
    return words_include(word, yes) || words_include(word, no)
               ? expr_number(arena, words_include(word, yes))
               : NULL;
}

static void read_condition(Reader *reader, Span text, Answer *answer)
{
    answer->source = ini_bare(reader->arena, text);
    if ((answer->x = constant_of(reader->arena, answer->source)))
        return;
    question_read_formula(reader, text, answer);
    if (answer->x && !statement_is_condition(expr_unnamed(answer->x)))
        problems_add_at(reader->problems, text,
                        "a condition is an inequality such as q E < r, or always, or never");
}

static const char *shown(Arena *arena, const Sheet *sheet, const Expr *condition)
{
    return condition->op != OP_NUMBER ? typed_list_shown(arena, sheet, condition)
           : condition->value != 0    ? "always"
                                      : "never";
}

/* Commas mean "and". NULL, with a sentence in `*refusal`. */
static const Expr *read_typed(Arena *arena, const Sheet *sheet, const char *typed,
                              const char **refusal)
{
    static const char *const openings[] = {"iff", "if", "when", "for", "provided"};
    Span text = span_of(arena, typed), before, after;
    const Expr *whole = constant_of(arena, text);
    static const char *const stable[] = {"stable", "always stable", "it is stable", NULL};
    static const char *const unstable[] = {"unstable", "always unstable", "never stable",
                                           "it is unstable", NULL};
    if (strstr(sheet->ask, " stable") && !strstr(sheet->ask, "unstable") &&
        (words_include(typed, stable) || words_include(typed, unstable)))
        whole = expr_number(arena, words_include(typed, stable));
    *refusal = NULL;
    if (whole)
        return whole;
    for (int i = 0; i < COUNT_OF(openings); i++)
        if (span_cut(text, openings[i], &before, &after) &&
            !strpbrk(span_text(arena, before), "<>(") && !span_empty(after))
            text = after;
    const Wording wording = wording_of(arena, sheet, 0);
    Spans parts = span_items(arena, text);
    if (!strstr(span_text(arena, text), ", ")) /* 0,5 is a number */
        parts = (Spans){&text, 1, 1};
    for (int i = 0; i < parts.count; i++) {
        const TypedFormula part =
            typed_formula_read(arena, span_text(arena, parts.items[i]), &wording, true);
        if (part.refusal && strpbrk(typed, "<>")) {
            *refusal = part.refusal;
            return NULL;
        }
        const Expr *expr = part.refusal ? NULL : part.readings.items[0].expr;
        if (!expr || !statement_is_condition(expr_unnamed(expr))) {
            *refusal = "Give an inequality, with < or >. Or type always, or never.";
            return NULL;
        }
        whole = whole ? expr_binary(arena, OP_AND, whole, expr) : expr;
    }
    return whole;
}

typedef struct {
    const Sheet *sheet;
    const Expr *answer, *key, *given;
    Exprs unroundings;                   /* of the answer */
    int points, agreed, answer_met, met; /* `met`: by the key */
    bool is_too_wide, is_too_narrow;
    double example[MODEL_MAX_SLOTS]; /* a point at which they differ, with ordinary numbers */
    double oddness;
    bool example_holds; /* the answer, there */
} ConditionTrial;

static bool holds(const Expr *condition, const double *values)
{
    return !condition || expr_eval(condition, values) != 0;
}

static void judge_at(ConditionTrial *trial, const double *values)
{
    if (!holds(trial->given, values))
        return;
    const bool answer = holds(trial->answer, values), key = holds(trial->key, values);
    double oddness = 0;
    for (int slot = 0; slot < MODEL_MAX_SLOTS && answer != key; slot++)
        if (expr_reads_slot(trial->key, slot) || expr_reads_slot(trial->answer, slot))
            oddness = fmax(oddness, fabs(log10(fabs(values[slot]))));
    if (answer != key &&
        ((!trial->is_too_wide && !trial->is_too_narrow) || oddness < trial->oddness)) {
        trial->oddness = oddness;
        memcpy(trial->example, values, sizeof trial->example);
        trial->example_holds = answer;
    }
    trial->is_too_wide = trial->is_too_wide || (answer && !key);
    trial->is_too_narrow = trial->is_too_narrow || (key && !answer);
}

/* Rounding moves a boundary a little, so a point counts only if it is clear of that. */
static void judge_if_clear(ConditionTrial *trial, const double *values)
{
    if (holds(trial->answer, values) == holds(trial->key, values))
        return;
    for (int i = 0; i < trial->unroundings.count; i++)
        if (holds(trial->unroundings.items[i], values) == holds(trial->key, values))
            return;
    double moved[MODEL_MAX_SLOTS];
    memcpy(moved, values, sizeof moved);
    for (int slot = 0; slot < MODEL_MAX_SLOTS; slot++)
        for (int side = -1; side <= 1 && expr_reads_slot(trial->key, slot); side += 2) {
            moved[slot] = values[slot] * (1 + side * NEAR_BOUNDARY);
            if (holds(trial->key, moved) != holds(trial->key, values))
                return;
            moved[slot] = values[slot];
        }
    judge_at(trial, values);
}

static void place_between(const double *a, const double *b, double share, double *values)
{
    for (int slot = 0; slot < MODEL_MAX_SLOTS; slot++)
        values[slot] = a[slot] + share * (b[slot] - a[slot]);
}

/* Looks nearer and nearer to where `condition` turns between two points, from both sides. */
static void judge_at_boundary(ConditionTrial *trial, const Expr *condition, const double *a,
                              const double *b)
{
    double values[MODEL_MAX_SLOTS];
    const bool at_b = holds(condition, b);
    Bisection edge = {0, 1, .absolute = ON_BOUNDARY};
    while (bisection_next(&edge)) {
        place_between(a, b, edge.middle, values);
        bisection_narrow(&edge, holds(condition, values) == at_b);
    }
    for (int halvings = 1; halvings <= 12; halvings++)
        for (int side = 0; side < 2; side++) {
            place_between(a, b, edge.near + ldexp(side - edge.near, -halvings), values);
            judge_if_clear(trial, values);
        }
}

typedef enum { TRY_BRIEFLY, TRY_THOROUGHLY, TRY_BEYOND_RANGES } Thoroughness;

static void scatter(const Sheet *sheet, Scenario *sample, uint64_t *seed, int draw, bool beyond)
{
    likeness_scatter(sheet, sample, seed, draw % 2);
    for (int slot = 1; beyond && slot < MODEL_MAX_SLOTS; slot++)
        if (sample->value_set[slot] && integers_find(sheet->step->question.known, slot) < 0 &&
            (slot < sample->model->slot_count || slot >= LESSON_FIRST_SLOT))
            scenario_set(sample, slot,
                         sample->values[slot] * pow(BEYOND_RANGES, number_random(seed)));
}

/* A part of the condition whose boundary lies only beyond the ranges, where a trial does not look;
 * or NULL. */
static const Expr *idle_part(const Sheet *sheet, const Expr *condition)
{
    if (condition->op == OP_AND || condition->op == OP_OR) {
        const Expr *first = idle_part(sheet, condition->args[0]);
        return first ? first : idle_part(sheet, condition->args[1]);
    }
    unsigned seen[2] = {0};
    Scenario sample = sheet->study->scenario;
    uint64_t seed = 1;
    for (int beyond = 0; beyond < 2; beyond++)
        for (int draw = 0; draw < POINTS && seen[0] != 3; draw++) {
            scatter(sheet, &sample, &seed, draw, beyond);
            if (holds(sheet->step->question.given.expr, sample.values))
                seen[beyond] |= 1U << holds(condition, sample.values);
        }
    return seen[0] != 3 && (seen[0] | seen[1]) == 3 ? condition : NULL;
}

static ConditionTrial try_against(const Sheet *sheet, const Expr *answer, const Expr *key,
                                  Thoroughness thoroughness)
{
    ConditionTrial trial = {sheet, answer, key, .given = sheet->step->question.given.expr,
                            .unroundings = likeness_unroundings(sheet->arena, answer)};
    Scenario sample = sheet->study->scenario;
    double before[MODEL_MAX_SLOTS];
    const Expr *const both[] = {key, answer};
    int crossings[2] = {0};
    uint64_t seed = 1;
    for (int draw = 0; draw < MOST_DRAWS && trial.points < POINTS; draw++) {
        scatter(sheet, &sample, &seed, draw, thoroughness == TRY_BEYOND_RANGES);
        if (!holds(trial.given, sample.values))
            continue;
        judge_if_clear(&trial, sample.values);
        if (thoroughness == TRY_BRIEFLY && (trial.is_too_wide || trial.is_too_narrow))
            break;
        trial.met += holds(key, sample.values);
        trial.answer_met += holds(answer, sample.values);
        trial.agreed += holds(key, sample.values) == holds(answer, sample.values);
        for (int k = 0; k < 2 && trial.points > 0; k++)
            if (holds(both[k], before) != holds(both[k], sample.values) &&
                crossings[k]++ < CROSSINGS)
                judge_at_boundary(&trial, both[k], before, sample.values);
        memcpy(before, sample.values, sizeof before);
        trial.points++;
    }
    return trial;
}

/* The fewest at which the example, as it is printed, still is one. */
static int telling_digits(const ConditionTrial *trial)
{
    enum { FEWEST_DIGITS = 3, MOST_DIGITS = 8 };
    int digits = FEWEST_DIGITS;
    for (; digits < MOST_DIGITS; digits++) {
        double rounded[MODEL_MAX_SLOTS] = {0};
        for (int slot = 0; slot < MODEL_MAX_SLOTS; slot++)
            number_read(number_text(trial->example[slot], digits).text, &rounded[slot]);
        if (holds(trial->answer, rounded) == trial->example_holds &&
            holds(trial->key, rounded) != trial->example_holds)
            break;
    }
    return digits;
}

static const char *example_text(const ConditionTrial *trial)
{
    Arena *arena = trial->sheet->arena;
    const Scope *scope = trial->sheet->step->panels[0].scope;
    Strings values = {0};
    const int digits = telling_digits(trial);
    for (const Symbol *symbol = scope->items; symbol < LIST_END(*scope); symbol++) {
        const int slot = symbol->expr && symbol->expr->op == OP_SLOT && !strchr(symbol->name, '(')
                             ? symbol->expr->slot
                             : 0;
        if (slot && (expr_reads_slot(trial->key, slot) || expr_reads_slot(trial->answer, slot)))
            LIST_PUSH(arena, values,
                      arena_printf(arena, "%s = %s", name_pretty(arena, symbol->name),
                                   number_text(trial->example[slot], digits).text));
    }
    if (values.count == 0 || values.count > VALUES_TOLD)
        return "";
    return arena_printf(arena,
                        trial->example_holds ? " At %s yours holds, and should not."
                                             : " At %s yours fails, and should hold.",
                        text_join(arena, values, "and"));
}

static const char *explain(const ConditionTrial *trial)
{
    if (trial->answer->op == OP_NUMBER)
        return trial->key->op == OP_NUMBER ? "Look again at each part of the test."
                                           : "It depends on the parameters.";
    if (trial->key->op == OP_NUMBER)
        return "Can the outcome really change? Remember what is given, and which symbols are "
               "positive.";
    if (trial->agreed == 0)
        return "That is the right boundary, but the wrong side of it.";
    const char *verdict = !trial->is_too_narrow ? "That is needed, but it is not enough."
                          : !trial->is_too_wide ? "That is enough, but it asks too much."
                                                : "That is not the right boundary.";
    return arena_printf(trial->sheet->arena, "%s%s", verdict, example_text(trial));
}

static bool mark(Sheet *sheet, const char *typed, Marking *marking, Error *error)
{
    const Question *question = &sheet->step->question;
    *marking = (Marking){.given = typed};
    const Expr *answer = read_typed(sheet->arena, sheet, typed, &marking->remark);
    const Expr *key = answer ? query_resolve(sheet->study, question->key.x, error) : NULL;
    if (!key)
        return !answer;
    ConditionTrial trial = try_against(sheet, answer, key, TRY_THOROUGHLY);
    if (trial.points < FEWEST_POINTS)
        return fail_at(error, question->given.source,
                       "this hardly ever holds within the ranges of its symbols");
    if (key->op != OP_NUMBER && (trial.met == 0 || trial.met == trial.points))
        return fail_at(
            error, question->key.source,
            "the boundary of this condition lies outside the ranges of its symbols; widen them");
    marking->given = shown(sheet->arena, sheet, answer);
    const bool agrees = !trial.is_too_wide && !trial.is_too_narrow;
    const bool key_reaches_out = agrees && idle_part(sheet, key);
    const Expr *spare = agrees && !key_reaches_out ? idle_part(sheet, answer) : NULL;
    if (key_reaches_out || spare)
        trial = try_against(sheet, answer, key, TRY_BEYOND_RANGES);
    if (spare && (trial.is_too_wide || trial.is_too_narrow)) { /* the ranges may mean to imply it */
        marking->remark = arena_printf(sheet->arena, "Is %s needed? Give just what decides it.",
                                       shown(sheet->arena, sheet, spare));
        return true;
    }
    marking->verdict = trial.is_too_wide || trial.is_too_narrow ? VERDICT_WRONG : VERDICT_RIGHT;
    if (marking->verdict == VERDICT_WRONG && trial.given && trial.answer_met == 0 &&
        answer->op != OP_NUMBER) {
        marking->remark = arena_printf(
            sheet->arena, "That cannot hold where %s, which is given. Is it the wrong way round?",
            shown(sheet->arena, sheet, trial.given));
        return true;
    }
    for (int i = 0;
         marking->verdict == VERDICT_WRONG && !marking->mistake && i < question->mistakes.count;
         i++) {
        const Expr *known = query_resolve(sheet->study, question->mistakes.items[i].x, error);
        if (!known)
            return false;
        const ConditionTrial other = try_against(sheet, answer, known, TRY_BRIEFLY);
        marking->mistake =
            other.is_too_wide || other.is_too_narrow ? NULL : &question->mistakes.items[i];
    }
    marking->remark = marking->verdict == VERDICT_WRONG ? explain(&trial) : NULL;
    return true;
}

static const char *as_typed(Sheet *sheet, const Answer *answer, Error *error)
{
    const Expr *expr = query_resolve(sheet->study, answer->x, error);
    if (!expr)
        error_locate(error, answer->source);
    return !expr                   ? NULL
           : expr->op == OP_NUMBER ? shown(sheet->arena, sheet, expr)
                                   : expr_print(sheet->arena, expr, false);
}

static const char *preview(Arena *arena, const Sheet *sheet, const char *typed)
{
    const char *refusal;
    const Expr *answer = read_typed(arena, sheet, typed, &refusal);
    return answer ? arena_printf(arena, "read as %s", shown(arena, sheet, answer)) : NULL;
}

const QuestionKind condition_question = QUESTION_KIND(
    "condition", ENTRY_TEXT, TAKES_KNOWN | TAKES_GIVEN, "Type an inequality, or always, or never.",
    "or any equivalent inequality", read_condition, mark, as_typed, preview);
