/* What every step of reading a table does with columns and notes. */
#include "files/table_body.h"

void table_note(Arena *arena, TableNotes *notes, bool doubt, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    LIST_PUSH(arena, *notes, (TableNote){arena_vprintf(arena, format, arguments), doubt});
    va_end(arguments);
}

const char *table_list(Arena *arena, Strings names)
{
    enum { MOST_SHOWN = 6 };
    Strings shown = {0};
    for (int i = 0; i < names.count; i++) {
        if (names.count <= MOST_SHOWN || i < MOST_SHOWN - 2 || i == names.count - 1)
            LIST_PUSH(arena, shown, text_fit(arena, names.items[i], TABLE_NAME_SHOWN));
        else if (i == MOST_SHOWN - 2)
            LIST_PUSH(arena, shown, "...");
    }
    return text_join(arena, shown, " and ");
}

BodyColumn *body_add(Body *body, const char *heading, int place)
{
    Arena *arena = body->arena;
    LIST_PUSH(arena, body->columns,
              (BodyColumn){.heading = heading,
                           .meaning = heading_read(arena, heading_name(arena, heading)),
                           .place = place,
                           .cells = NEW_ARRAY(arena, const char *, body->rows)});
    return &LIST_LAST(body->columns);
}

bool column_has_values(const BodyColumn *column)
{
    return column->content <= CONTENT_CLOCK;
}

const char *column_title(const Body *body, const BodyColumn *column)
{
    if (!*column->heading)
        return arena_printf(body->arena, "column %d", column->place);
    return text_fit(body->arena, heading_name(body->arena, column->heading), TABLE_NAME_SHOWN);
}

int column_line(const Body *body, const BodyColumn *column, int row)
{
    return column->line ? column->line : body->lines[row];
}

void column_fail(const Body *body, BodyColumn *column, int row, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    Error *fault = NEW(body->arena, Error);
    error_set(fault, body->sheet->path, column_line(body, column, row), "%s",
              arena_vprintf(body->arena, format, arguments));
    va_end(arguments);
    column->fault = fault;
}
