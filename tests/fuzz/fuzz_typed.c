/* Any pasted text is a model with numbers and derivatives, or has errors. */
#include "fuzz/models.h"

static void try_text(Arena *arena, const char *text)
{
    Problems problems = {.arena = arena};
    Spans lines = {0};
    model_is_equation(span_of(arena, text));
    model_split_lines(arena, span_of(arena, text), &lines);
    require_sound(model_type(arena, lines, (Strings){0}, &problems), &problems);
}
