/* Whatever comes out of the shield was in the file, on the line that it claims. */
#include "fuzz/fuzz.h"

#include "files/ini.h"

#include <string.h>

static void require_on_its_line(Arena *arena, const char *text, Span span)
{
    if (span_empty(span))
        return;
    for (int line = span_line(span); line > 1; line--) {
        text = strchr(text, '\n');
        require(text++);
    }
    const char *piece = span_text(arena, span);
    require(strstr(arena_text(arena, text, strcspn(text, "\n")),
                   arena_text(arena, piece, strcspn(piece, "\n"))));
}

static void try_text(Arena *arena, const char *text)
{
    Problems problems = {.arena = arena};
    const Ini *ini = ini_parse(arena, "fuzz", text, &problems);
    ini_check_sections(ini, (const char *const[]){"lesson", "step NAME", NULL}, &problems);
    for (int i = 0; i < ini->sections.count; i++) {
        const IniSection *section = &ini->sections.items[i];
        require_on_its_line(arena, text, section->name);
        ini_check_keys(section, (const char *const[]){"title", "hint N", NULL}, &problems);
        for (int j = 0; j < section->entries.count; j++) {
            require_on_its_line(arena, text, section->entries.items[j].key);
            require_on_its_line(arena, text, section->entries.items[j].value);
            require_on_its_line(arena, text, ini_bare(arena, section->entries.items[j].value));
        }
    }
    require_all_safe(&problems);
}
