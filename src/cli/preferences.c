#include "cli/tutor.h"

#include <stdlib.h>

static void read_switch(const IniSection *section, const char *keyword, bool *value,
                        Problems *problems)
{
    static const char *const words[] = {"no", "yes", "off", "on", "false", "true", "0", "1"};
    const Span text = ini_value(problems->arena, section, keyword);
    for (int i = 0; i < COUNT_OF(words); i++) {
        if (span_is(text, words[i])) {
            *value = i % 2;
            return;
        }
    }
    if (text.start)
        problems_add_at(problems, text, "expected yes or no");
}

static void read_file(const char *path, Preferences *preferences, Problems *problems)
{
    const Ini *ini = path && file_exists(path) ? ini_read(problems->arena, path, problems) : NULL;
    if (!ini)
        return;
    const IniSection *screen = ini_section(ini, "screen");
    ini_check_sections(ini, (const char *const[]){"screen", NULL}, problems);
    ini_check_keys(screen,
                   (const char *const[]){"ascii", "colour", "color", "mouse", "plain", NULL},
                   problems);
    read_switch(screen, "ascii", &preferences->ascii, problems);
    read_switch(screen, "colour", &preferences->colour, problems);
    read_switch(screen, "color", &preferences->colour, problems);
    read_switch(screen, "mouse", &preferences->mouse, problems);
    read_switch(screen, "plain", &preferences->plain, problems);
}

int preferences_read(const Call *call, Preferences *preferences)
{
    *preferences = (Preferences){.colour = true, .mouse = true};
    Arena *scratch = arena_new();
    Problems problems = {.arena = scratch};
    for (int i = call->library.folders.count - 1; i >= 0; i--) {
        const Library one = {{&call->library.folders.items[i], 1, 1}};
        read_file(library_find(scratch, &one, SHELF_CONFIGS, "poptutor", NULL), preferences,
                  &problems);
    }
    const char *own = getenv("XDG_CONFIG_HOME"), *home = getenv("HOME"),
               *no_colour = getenv("NO_COLOR");
    if (own && *own == '/')
        read_file(arena_printf(scratch, "%s/poptutor/poptutor.ini", own), preferences, &problems);
    else if (home)
        read_file(arena_printf(scratch, "%s/.config/poptutor/poptutor.ini", home), preferences,
                  &problems);
    preferences->colour = preferences->colour && !(no_colour && *no_colour);
    const int status = call_problems(call, &problems);
    arena_free(scratch);
    return status;
}
