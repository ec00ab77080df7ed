/* Any text is a model with numbers and derivatives, or has errors. */
#include "fuzz/models.h"

static void try_text(Arena *arena, const char *text)
{
    Problems problems = {.arena = arena};
    require_sound(model_read(arena, ini_parse(arena, "fuzz", text, &problems), &problems),
                  &problems);
}
