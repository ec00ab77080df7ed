/* Finding a model by its name or path, and reading it whatever its format. */
#include "model/load.h"

#include <string.h>

const Model *model_read_file(Arena *arena, const char *path, Problems *problems)
{
    if (model_is_xpp(path)) {
        Error error;
        const char *text = file_read(arena, path, FILE_MAX_INI, &error);
        if (!text)
            problems_add(problems, &error);
        return text ? model_parse_xpp(arena, path, text, problems) : NULL;
    }
    const int errors = problems->errors;
    const Ini *ini = ini_read(arena, path, problems);
    const Model *model = ini ? model_read(arena, ini, problems) : NULL;
    return problems->errors == errors ? model : NULL;
}

const Model *model_open(Arena *arena, const Library *library, Span name, const char *beside,
                        Problems *problems)
{
    const char *text = span_text(arena, name);
    const char *path = !beside && strpbrk(text, "./") && file_exists(text)
                           ? text
                           : library_find(arena, library, SHELF_MODELS, text, beside);
    if (!path && !beside && file_exists(text))
        path = text;
    if (!path) {
        problems_add_at(problems, beside ? name : (Span){0}, "there is no model %s'%s'%s",
                        strpbrk(text, "./") ? "file " : "", text,
                        library_suggest(arena, library, SHELF_MODELS, text));
        return NULL;
    }
    return model_read_file(arena, path, problems);
}
