#include "base/span.h"

#include "base/builder.h"
#include "base/name.h"
#include "base/text.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { CONTEXT_BYTES = 200 }; /* more than an error shows before its caret */

Span span_of(Arena *arena, const char *typed)
{
    Origin *origin = NEW(arena, Origin);
    const size_t length = strlen(typed);
    origin->text = arena_text(arena, typed, length);
    return span_part((Span){.origin = origin}, origin->text, origin->text + length);
}

Span span_part(Span span, const char *start, const char *end)
{
    start = start < end ? start : end;
    for (const char *next = start; start < end && text_is_space(text_next(&next));)
        start = next < end ? next : end;
    while (end > start) {
        const char *last = text_before(start, end), *cursor = last;
        if (!text_is_space(text_next(&cursor)))
            break;
        end = last;
    }
    return (Span){start, end, span.origin};
}

char *span_text(Arena *arena, Span span)
{
    return arena_text(arena, span.start, span.end - span.start);
}

bool span_empty(Span span)
{
    return span.start == span.end;
}

int span_line(Span span)
{
    if (!span.origin || !span.origin->lines)
        return 0;
    int line = 0;
    for (const char *at = span.origin->text; at < span.start; at++)
        line += *at == '\n';
    return span.origin->lines[line];
}

bool span_is(Span span, const char *word)
{
    const size_t length = strlen(word);
    return span.start && (size_t)(span.end - span.start) == length &&
           strncasecmp(span.start, word, length) == 0;
}

static bool stands_as_word(Span span, const char *start, const char *end)
{
    const char *before = start > span.start ? text_before(span.start, start) : " ";
    const char *after = end < span.end ? end : " ";
    return !name_goes_on_with(text_next(&before)) && !name_goes_on_with(text_next(&after));
}

bool span_cut(Span span, const char *mark, Span *before, Span *after)
{
    const ptrdiff_t length = (ptrdiff_t)strlen(mark);
    int depth = 0;
    for (const char *at = span.start; span.end - at >= length; at++) {
        if (depth == 0 && strncasecmp(at, mark, length) == 0 &&
            (!isalpha((unsigned char)*mark) || stands_as_word(span, at, at + length))) {
            *before = span_part(span, span.start, at);
            *after = span_part(span, at + length, span.end);
            return true;
        }
        if (strchr("([{", *at))
            depth++;
        else if (depth > 0 && strchr(")]}", *at))
            depth--;
    }
    *before = span;
    *after = (Span){span.end, span.end, span.origin};
    return false;
}

Spans span_items(Arena *arena, Span span)
{
    Spans items = {0};
    while (!span_empty(span)) {
        Span item;
        span_cut(span, ",", &item, &span);
        if (!span_empty(item))
            LIST_PUSH(arena, items, item);
    }
    return items;
}

Span span_replace(Arena *arena, Span span, const char *text)
{
    if (!span.origin)
        return span_of(arena, text);
    /* Only the span's own line is shown in an error, so the earlier ones need not be copied. */
    const char *line = span.start;
    while (line > span.origin->text && line[-1] != '\n' && span.start - line < CONTEXT_BYTES)
        line = text_before(span.origin->text, line);
    Origin *origin = arena_copy(arena, span.origin, 1, sizeof *origin);
    for (const char *at = origin->text; origin->lines && at < line; at++)
        origin->lines += *at == '\n';
    origin->key = line == origin->text ? origin->key : NULL;
    origin->text = arena_printf(arena, "%.*s%s", (int)(span.start - line), line, text);
    const char *start = origin->text + (span.start - line);
    return span_part((Span){.origin = origin}, start, start + strlen(start));
}

Span span_uncomment(Arena *arena, Span span)
{
    if (span_empty(span) || !strpbrk(span.start, ";#"))
        return span;
    Builder kept = builder_new(arena);
    bool in_comment = false;
    int previous = ' ';
    for (const char *at = span.start; at < span.end;) {
        const int character = text_next(&at);
        if ((character == ';' || character == '#') && text_is_space(previous))
            in_comment = true;
        if (character == '\n')
            in_comment = false;
        if (!in_comment)
            builder_add_char(&kept, character);
        previous = character;
    }
    return span_replace(arena, span, kept.text);
}
