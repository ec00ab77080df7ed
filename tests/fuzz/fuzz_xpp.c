/* Any text is an XPPAUT model with numbers and derivatives, or has errors. */
#include "fuzz/models.h"

static void try_text(Arena *arena, const char *text)
{
    Problems problems = {.arena = arena};
    require_sound(model_parse_xpp(arena, "fuzz.ode", text, &problems), &problems);
}
