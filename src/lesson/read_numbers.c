/* `vary` and `let`: the lesson's own numbers. */
#include "lesson/reader.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { MAX_CHOICES = 100000 };

/* Cuts "name = rest". NULL, having reported why, if there can be no such number. */
static const char *new_name(Reader *reader, Span item, Span *rest, const char *example)
{
    Span span;
    const bool named = span_cut(item, "=", &span, rest);
    const char *name = span_text(reader->arena, span);
    if (!named || !name_is_valid(name) || strcmp(name, "t") == 0) {
        problems_add_at(reader->problems, item, "expected a name and its value, as in %s", example);
        return NULL;
    }
    for (int i = 0; i < reader->lesson->numbers.count; i++) {
        if (strcmp(reader->lesson->numbers.items[i].name, name) == 0) {
            problems_add_at(reader->problems, item, "the name '%s' is given twice", name);
            return NULL;
        }
    }
    if (reader->lesson->numbers.count < LESSON_MAX_NUMBERS)
        return name;
    problems_add_at(reader->problems, item, "a lesson has at most %d numbers of its own",
                    LESSON_MAX_NUMBERS);
    return NULL;
}

/* A new name is a number of the lesson's own, so a slip of case would silently vary nothing. */
static void refuse_slip(Reader *reader, Span item, const char *name)
{
    const Scope *names = &reader->lesson->home.model->scope;
    const Symbol *symbol = scope_find(names, name);
    if (symbol && symbol->expr->op != OP_SLOT)
        problems_add_at(reader->problems, item, "'%s' is computed, so it cannot vary", name);
    for (int i = 0; !symbol && i < names->count; i++)
        if (strcasecmp(names->items[i].name, name) == 0 && strcmp(names->items[i].name, "t") != 0)
            problems_add_at(reader->problems, item, "unknown name '%s' (did you mean '%s'?)", name,
                            names->items[i].name);
}

static double constant(Reader *reader, Span text)
{
    Scenario scenario;
    scenario_init(&scenario, reader->lesson->home.model);
    const Expr *expr = reader_formula(reader, text);
    return expr ? expr_eval(expr, scenario.values) : NAN;
}

void numbers_read_vary(Reader *reader)
{
    static const char example[] = "r = 0.3..0.9 step 0.1";
    const Spans items = span_items(reader->arena, reader_value(reader, "vary", 0));
    for (int i = 0; i < items.count && i <= LESSON_MAX_NUMBERS; i++) {
        Span range, step, lo, hi;
        const char *name = new_name(reader, items.items[i], &range, example);
        if (!name)
            continue;
        refuse_slip(reader, items.items[i], name);
        const bool stepped = span_cut(range, "step", &range, &step);
        const bool ranged = expr_cut_range(range, &lo, &hi);
        const double first = ranged ? constant(reader, lo) : NAN;
        const double width = ranged ? constant(reader, hi) - first : NAN;
        const double spacing = stepped ? constant(reader, step) : number_round_step(width / 10);
        const bool sound =
            width > 0 && spacing > 0 && width / spacing < MAX_CHOICES && isfinite(spacing);
        if (!sound)
            problems_add_at(reader->problems, range,
                            "expected a rising range of at most %d steps, as in %s", MAX_CHOICES,
                            example);
        LIST_PUSH(reader->arena, reader->lesson->numbers,
                  (LessonNumber){name,
                                 {NULL, items.items[i]},
                                 -1,
                                 sound ? first : 1,
                                 sound ? spacing : 1,
                                 sound ? (int)(width / spacing + WHOLE_SLACK) + 1 : 1});
    }
}

void numbers_read_let(Reader *reader, int step)
{
    Lesson *lesson = reader->lesson;
    const Model *model = step < 0 ? lesson->home.model : lesson->steps.items[step].panels[0].model;
    const Spans items = span_items(reader->arena, reader_value(reader, "let", 0));
    for (int i = 0; i < items.count && i <= LESSON_MAX_NUMBERS; i++) {
        Span text;
        const char *name = new_name(reader, items.items[i], &text, "half = K/2");
        if (!name)
            continue;
        if (scope_find(&model->scope, name))
            problems_add_at(reader->problems, items.items[i],
                            "the model already has '%s'; use 'set' to change it", name);
        const Expr *expr = reader_formula(reader, text);
        LIST_PUSH(reader->arena, lesson->numbers,
                  (LessonNumber){
                      name, {expr ? expr : expr_number(reader->arena, 1), text}, .step = step});
        reader->scope = reader_scope(reader, model);
    }
}
