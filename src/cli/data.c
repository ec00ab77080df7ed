#include "cli/data.h"

#include <string.h>

const Table *data_open(const Call *call, const char *name, Error *error)
{
    Arena *arena = call->arena;
    const char *path = name;
    if (!file_exists(name) && !strchr(name, '/'))
        path = library_find(arena, &call->library, SHELF_DATA, name, NULL);
    if (!path) {
        error_set(error, NULL, 0, "there is no table called '%s'%s", name,
                  library_suggest(arena, &call->library, SHELF_DATA, name));
        return NULL;
    }
    const char *columns = call_option(call, "columns");
    return table_read_as(arena, path, columns ? span_of(arena, columns) : (Span){0}, error);
}
