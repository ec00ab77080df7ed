#include "lesson/typed_sliders.h"

#include "lesson/typed_number.h"
#include "lesson/wording.h"

#include <string.h>

#define PROPORTIONS "rate|growth|share|risk|survival|mortality|chance|fraction"

static const Slider *slider_named(Arena *arena, const Board *board, const char *name)
{
    for (int i = 0; i < board->sliders.count; i++) {
        const Slider *slider = &board->sliders.items[i];
        if (strcmp(name, name_fold(arena, slider->name, strlen(slider->name))) == 0)
            return slider;
    }
    return NULL;
}

/* 86% of a price is not 0.86 pounds. */
static bool takes_percentage(Arena *arena, const Slider *slider)
{
    return slider->range.hi <= 1 || !slider->label ||
           words_find(words_of(arena, slider->label), PROPORTIONS) >= 0;
}

/* A slider has no unit of its own, so only one that the step uses is passed over. */
static const char *plain_figure(Arena *arena, const Sheet *sheet, const Slider *slider,
                                const char *text)
{
    const Wording wording = wording_of_slider(arena, sheet, slider);
    const TypedNumber number = typed_number_read(arena, text, &wording);
    const char *found = NULL;
    for (int i = 0; i < number.readings.count; i++) {
        const NumberReading *reading = &number.readings.items[i];
        const bool fits = reading->value >= slider->range.lo && reading->value <= slider->range.hi;
        const bool as_typed = reading->value == reading->figure || strchr(text, '%');
        if (!reading->doubt && as_typed && (fits || !found))
            found = arena_printf(arena, "%s", number_exact(reading->value).text);
        if (found && fits)
            break;
    }
    return found;
}

static bool add_value(Builder *out, Arena *arena, const Sheet *sheet, const char *name, Words value,
                      Error *error)
{
    const Slider *slider = slider_named(arena, &sheet->board, name);
    const char *text = words_text(arena, value);
    Error ignored;
    const bool is_formula =
        expr_parse(arena, span_of(arena, text), sheet->step->panels[0].scope, &ignored);
    if (slider && strchr(text, '%') && !takes_percentage(arena, slider))
        return fail(error, "%s is not a percentage; give it as a plain number", slider->name);
    const char *figure = slider ? plain_figure(arena, sheet, slider, text) : NULL;
    if (slider && !figure && !is_formula)
        return fail(error, "give %s one plain number, as in %s = %s", slider->name, slider->name,
                    number_text(slider->value, 6).text);
    builder_printf(out, "%s%s = %s", out->length ? ", " : "", name, figure ? figure : text);
    return true;
}

/* Where the next "name =" starts, from `at` on; the count of words if nowhere. */
static int next_setting(Arena *arena, Words words, int at)
{
    for (int length; at < words.count; at += length ? length : 1) {
        referent_name_at(arena, words, at, &length);
        if (length && words_match(words, at + length, "="))
            break;
    }
    return at;
}

const char *typed_sliders_respell(Arena *arena, const Sheet *sheet, const char *typed, Error *error)
{
    const Board *board = &sheet->board;
    const Words words = words_of(arena, words_tidy(arena, typed));
    Builder out = builder_new(arena);
    const bool has_one = board->sliders.count - (board_clock(board) != NULL) == 1;
    if (words.count > 0 && has_one && words_find(words, "=") < 0)
        return add_value(&out, arena, sheet, board->sliders.items[0].name, words, error) ? out.text
                                                                                         : NULL;
    if (words.count > 0 && board->sliders.count > 0 && words_find(words, "=") < 0) {
        error_set(error, NULL, 0, "name each slider, as in %s", board_values(arena, board));
        return NULL;
    }
    if (words.count == 0 || next_setting(arena, words, 0) > 0)
        return typed;
    for (int at = 0, length; at < words.count;) {
        const char *name = referent_name_at(arena, words, at, &length);
        const int first = at + length + 1;
        int end = at = next_setting(arena, words, first);
        if (at < words.count) {
            end -= words_match(words, end - 1, vocabulary.plus);
            end -= words_match(words, end - 1, ",|;|&");
        }
        const Words value = words_part(words, first, end);
        if (words_find(value, "=") >= 0)
            return typed; /* it has a name such as N(0), which the board knows */
        if (!add_value(&out, arena, sheet, name, value, error))
            return NULL;
    }
    return out.text;
}
