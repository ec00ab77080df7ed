#include "files/console.h"

void console_put(FILE *stream, bool ascii, const char *format, va_list arguments)
{
    Arena *scratch = arena_new();
    fputs(text_shown(scratch, arena_vprintf(scratch, format, arguments), ascii), stream);
    arena_free(scratch);
}

void console_print(bool ascii, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    console_put(stdout, ascii, format, arguments);
    va_end(arguments);
}

void console_vnote(bool ascii, const char *format, va_list arguments)
{
    fflush(stdout);
    fputs("poptutor: ", stderr);
    console_put(stderr, ascii, format, arguments);
    fputc('\n', stderr);
}

void console_note(bool ascii, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    console_vnote(ascii, format, arguments);
    va_end(arguments);
}

void console_error(bool ascii, const Error *error)
{
    Arena *scratch = arena_new();
    fflush(stdout);
    fprintf(stderr, "%s%s\n",
            error->file[0] ? "" : "poptutor: ", error_text(scratch, error, ascii));
    arena_free(scratch);
}

void console_problems(bool ascii, const Problems *problems)
{
    Problems sorted = *problems;
    problems_sort(&sorted);
    for (int i = 0; i < sorted.list.count; i++)
        console_error(ascii, &sorted.list.items[i]);
    if (sorted.list.count == PROBLEMS_MAX)
        console_note(ascii, "stopped after %d problems", PROBLEMS_MAX);
}
