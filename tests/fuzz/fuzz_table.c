/* Any text is a table of finite or missing numbers, or an error; and any table matches a model, or
 * is refused. Each is tried with its own headings, in order, and as its first line names them. */
#include "fuzz/fuzz.h"

#include "model/load.h"
#include "solve/fit/observations.h"

#include <math.h>
#include <string.h>

static const char *const typed[][2] = {
    {"N' = N(1 - N/9)", "F = 2N"},
    {"S' = -S I", "I' = S I - I"},
    {"hare' = hare - hare y", "y' = hare y - y"},
    {"x = 1", "F = x + t"},
};

static const Model *model_at(int index)
{
    static Arena *arena;
    static const Model *models[COUNT_OF(typed)];
    if (!models[index]) {
        arena = arena ? arena : arena_new();
        Spans lines = {0};
        for (int i = 0; i < COUNT_OF(typed[index]); i++)
            LIST_PUSH(arena, lines, span_of(arena, typed[index][i]));
        models[index] = model_type(arena, lines, (Strings){0}, &(Problems){.arena = arena});
    }
    require(models[index]);
    return models[index];
}

static void try_match(Arena *arena, const Model *model, const Table *table)
{
    Observations found;
    Error error;
    if (!observations_match(arena, model, table, &found, &error)) {
        require_safe(arena, &error);
        return;
    }
    require(found.inputs.count > 0 && found.observed.count > 0 && found.rows.count > 0);
    for (int i = 0; i < found.observed.count; i++) {
        const int column = found.observed.items[i].column;
        require(column < found.table->columns && column != found.inputs.items[0].column);
    }
    for (int row = 1; row < found.rows.count; row++)
        require(observations_at(&found, row - 1, found.inputs.items) <=
                observations_at(&found, row, found.inputs.items));
    for (int i = 0; i < found.doubts.count; i++)
        require(strings_find(found.notes, found.doubts.items[i]) >= 0);
}

static void try_named(Arena *arena, const char *text, Span names)
{
    Error error;
    const Table *table = table_parse_as(arena, "fuzz", text, names, &error);
    if (!table) {
        require_safe(arena, &error);
        return;
    }
    require(table->rows > 0 && table->columns >= 2 && table->columns <= TABLE_MAX_COLUMNS);
    for (int i = 0; i < table->columns; i++)
        require(table_field(arena, table->names[i])[0] != '=');
    for (int i = 0; i < table->rows * table->columns; i++)
        require(!isinf(table->cells[i]) && table->lines[i / table->columns] > 0);
    for (int i = 0; i < COUNT_OF(typed); i++)
        try_match(arena, model_at(i), table);
}

static void try_text(Arena *arena, const char *text)
{
    const size_t first_line = strcspn(text, "\n");
    try_named(arena, text, (Span){0});
    try_named(arena, text, span_of(arena, "t,-,N"));
    try_named(arena, text + first_line, span_of(arena, arena_text(arena, text, first_line)));
}
