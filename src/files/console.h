/* Standard output and error. Users' text is made safe there, and 7-bit if `ascii`. */
#pragma once

#include "base/base.h"

#include <stdio.h>

void console_put(FILE *stream, bool ascii, const char *format, va_list arguments) PRINTF_LIKE(3, 0);
void console_print(bool ascii, const char *format, ...) PRINTF_LIKE(2, 3);

/* These go to standard error. A note, and an error with no file, begin with "poptutor: ". */
void console_vnote(bool ascii, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
void console_note(bool ascii, const char *format, ...) PRINTF_LIKE(2, 3);
void console_error(bool ascii, const Error *error);
void console_problems(bool ascii, const Problems *problems);
