#include "model/line.h"

#include "model/load.h"

#include <string.h>

bool line_cut(Span line, IniEntry *entry)
{
    /* Of two that start together, the longer comes first. */
    static const char *const signs[] = {"==", "=", ":=", "<-", "←", "~"};
    bool found = false;
    for (int i = 0; i < COUNT_OF(signs); i++) {
        IniEntry cut;
        if (span_cut(line, signs[i], &cut.key, &cut.value) &&
            (!found || cut.key.end < entry->key.end)) {
            *entry = cut;
            found = true;
        }
    }
    return found && !span_empty(entry->key);
}

bool model_is_line(Span text)
{
    IniEntry entry;
    return memchr(text.start, '=', text.end - text.start) || line_cut(text, &entry);
}
