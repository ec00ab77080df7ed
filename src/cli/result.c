#include "cli/result.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { DIGITS = 6, NOTE_WIDTH = 77 };

void result_print_wrapped(const Call *call, const char *text, int width, int first, int others)
{
    const Strings lines = text_wrap(call->arena, text, width);
    for (int i = 0; i < lines.count; i++)
        call_print(call, "%*s%s\n", i == 0 ? first : others, "", lines.items[i]);
}

void result_print_notes(const Call *call, Strings notes)
{
    call_print(call, "%s", notes.count > 0 ? "\n" : "");
    for (int i = 0; i < notes.count; i++)
        result_print_wrapped(call, arena_printf(call->arena, "Note: %s.", notes.items[i]),
                             NOTE_WIDTH, 0, 2);
}

void result_print_figure(const Call *call, const Figure *figure, int width, int height)
{
    Cells cells = cells_new(call->arena, width, height, call->ascii);
    render_cells(&cells, (Rect){0, 0, width, height}, figure, NULL);
    char *text = cells_string(&cells);
    size_t length = strlen(text);
    while (figure->table.columns > 0 && length > 1 && text[length - 2] == '\n')
        text[--length] = '\0';
    fputs(text, stdout);
}

const char *result_number(Arena *arena, double value)
{
    return isnan(value)   ? "-"
           : isinf(value) ? "unbounded"
                          : arena_printf(arena, "%s", number_text(value, DIGITS).text);
}

json_t *result_json_texts(Strings texts)
{
    json_t *list = json_array();
    for (int i = 0; i < texts.count; i++)
        json_array_append_new(list, json_string(texts.items[i]));
    return list;
}

json_t *result_json_variables(const Model *model)
{
    json_t *list = json_array();
    for (int slot = 1; slot <= model->variable_count; slot++)
        json_array_append_new(list, json_string(model->quantities[slot].name));
    return list;
}

json_t *result_json_state(const Model *model, const double *at)
{
    json_t *state = json_object();
    for (int i = 0; i < model->variable_count; i++)
        json_object_set_new(state, model->quantities[i + 1].name, call_json_number(at[i]));
    return state;
}
