#include "cli/command.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

const char *call_option(const Call *call, const char *name)
{
    for (int i = call->names.count - 1; i >= 0; i--)
        if (strcmp(call->names.items[i], name) == 0)
            return call->values.items[i];
    return NULL;
}

bool call_number(const Call *call, const char *name, double lo, double hi, double *value)
{
    const char *text = call_option(call, name);
    if (!text || (number_read(text, value) && *value >= lo && *value <= hi))
        return true;
    call_misuse(call, "--%s takes a number from %s to %s, not '%s'", name, number_text(lo, 10).text,
                number_text(hi, 10).text, text);
    return false;
}

bool call_integer(const Call *call, const char *name, int lo, int hi, int *value)
{
    const char *text = call_option(call, name);
    double number = *value;
    if (text &&
        !(number_read(text, &number) && number >= lo && number <= hi && number == floor(number))) {
        call_misuse(call, "--%s takes a whole number from %d to %d, not '%s'", name, lo, hi, text);
        return false;
    }
    *value = (int)number;
    return true;
}

void call_print(const Call *call, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    console_put(stdout, call->ascii, format, arguments);
    va_end(arguments);
}

void call_print_table(const Call *call, Strings cells, int columns)
{
    Arena *scratch = arena_new();
    const char **shown = NEW_ARRAY(scratch, const char *, cells.count);
    int *widths = NEW_ARRAY(scratch, int, columns);
    for (int i = 0; i < cells.count; i++) {
        shown[i] = text_shown(scratch, cells.items[i], call->ascii);
        if (text_width(shown[i]) > widths[i % columns])
            widths[i % columns] = text_width(shown[i]);
    }
    for (int i = 0, gap = 0; i < cells.count; i++) {
        gap += 2;
        if (*shown[i]) {
            printf("%*s%s", gap, "", shown[i]);
            gap = 0;
        }
        gap += widths[i % columns] - text_width(shown[i]);
        if (i % columns == columns - 1 || i == cells.count - 1) {
            putchar('\n');
            gap = 0;
        }
    }
    arena_free(scratch);
}

void call_print_json(const Call *call, json_t *json)
{
    json_dumpf(json, stdout,
               JSON_INDENT(2) | JSON_REAL_PRECISION(15) | (call->ascii ? JSON_ENSURE_ASCII : 0));
    putchar('\n');
    json_decref(json);
}

json_t *call_json_number(double value)
{
    return isfinite(value) ? json_real(value + 0) : json_null();
}

void call_note(const Call *call, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    console_vnote(call->ascii, format, arguments);
    va_end(arguments);
}

int call_fail(const Call *call, const Error *error)
{
    console_error(call->ascii, error);
    return EXIT_BAD_INPUT;
}

int call_problems(const Call *call, const Problems *problems)
{
    console_problems(call->ascii, problems);
    return problems->errors ? EXIT_BAD_INPUT : EXIT_OK;
}

int call_misuse(const Call *call, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    console_vnote(call->ascii, format, arguments);
    va_end(arguments);
    if (call->command)
        fprintf(stderr, "usage: poptutor %s %s\n", call->command->name, call->command->usage);
    fprintf(stderr, "See 'poptutor %s%s--help'.\n", call->command ? call->command->name : "",
            call->command ? " " : "");
    return EXIT_BAD_USAGE;
}
