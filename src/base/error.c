#include "base/error.h"

#include "base/builder.h"
#include "base/text.h"

#include <stdio.h>
#include <string.h>

PRINTF_LIKE(4, 0)
static void fill(Error *error, const char *file, int line, const char *format, va_list arguments)
{
    /* By way of a copy, since an argument may be the error's own message. */
    Error filled = {.line = line};
    snprintf(filled.file, sizeof filled.file, "%s", file ? file : "");
    vsnprintf(filled.message, sizeof filled.message, format, arguments);
    *error = filled;
}

void error_set(Error *error, const char *file, int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fill(error, file, line, format, arguments);
    va_end(arguments);
}

void error_set_at(Error *error, Span span, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fill(error, NULL, 0, format, arguments);
    va_end(arguments);
    error_locate(error, span);
}

void error_locate(Error *error, Span span)
{
    enum { BEFORE = 50, SHOWN = 68 }; /* characters, so that the excerpt fits a terminal */
    const Origin *origin = span.origin;
    if (!origin || !span.start || error->file[0] || error->excerpt[0])
        return;
    snprintf(error->file, sizeof error->file, "%s", origin->file ? origin->file : "");
    error->line = span_line(span);

    const char *start = span.start;
    for (int i = 0; i < BEFORE && start > origin->text && start[-1] != '\n'; i++)
        start = text_before(origin->text, start);
    const char *end = start;
    for (int i = 0; i < SHOWN && *end && *end != '\n'; i++)
        text_next(&end);

    const bool keyed = start == origin->text && origin->key;
    const bool cut = start > origin->text && start[-1] != '\n';
    const int lead =
        snprintf(error->excerpt, sizeof error->excerpt, "%.36s%s", keyed ? origin->key : "",
                 keyed ? " = "
                 : cut ? ".."
                       : "");
    snprintf(error->excerpt + lead, sizeof error->excerpt - lead, "%.*s%s", (int)(end - start),
             start, *end && *end != '\n' ? ".." : "");
    error->caret = lead + (int)(span.start - start);
}

char *error_text(Arena *arena, const Error *error, bool ascii)
{
    Builder text = builder_new(arena);
    if (error->file[0] && error->line)
        builder_printf(&text, "%s:%d: ", error->file, error->line);
    else if (error->file[0])
        builder_printf(&text, "%s: ", error->file);
    builder_printf(&text, "%s%s", error->warning ? "warning: " : "", error->message);
    for (char *at = text.text; (at = strchr(at, '\n'));)
        *at = ' ';
    if (error->excerpt[0]) {
        const char *before = arena_text(arena, error->excerpt, error->caret);
        builder_printf(&text, "\n    %s\n    %*s^", error->excerpt,
                       text_width(text_shown(arena, before, ascii)), "");
    }
    return text_shown(arena, text.text, ascii);
}

void problems_add(Problems *problems, const Error *error)
{
    problems->errors += !error->warning;
    for (int i = 0; i < problems->list.count; i++) {
        const Error *known = &problems->list.items[i];
        if (known->line == error->line && strcmp(known->file, error->file) == 0 &&
            strcmp(known->message, error->message) == 0)
            return;
    }
    if (problems->list.count < PROBLEMS_MAX)
        LIST_PUSH(problems->arena, problems->list, *error);
}

PRINTF_LIKE(4, 0)
static void add_at(Problems *problems, Span span, bool warning, const char *format,
                   va_list arguments)
{
    Error error;
    fill(&error, NULL, 0, format, arguments);
    error.warning = warning;
    error_locate(&error, span);
    problems_add(problems, &error);
}

void problems_add_at(Problems *problems, Span span, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_at(problems, span, false, format, arguments);
    va_end(arguments);
}

void problems_warn_at(Problems *problems, Span span, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_at(problems, span, true, format, arguments);
    va_end(arguments);
}

void problems_sort(Problems *problems)
{
    Error *list = problems->list.items;
    for (int i = 1; i < problems->list.count; i++) {
        const Error moved = list[i];
        int at = i;
        for (; at > 0 && list[at - 1].line > moved.line && !strcmp(list[at - 1].file, moved.file);
             at--)
            list[at] = list[at - 1];
        list[at] = moved;
    }
}
