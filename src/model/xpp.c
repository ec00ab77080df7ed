#include "model/xpp.h"

#include "model/loader.h"

#include <string.h>
#include <strings.h>

enum { XPP_DEFAULT_TOTAL = 20 };

bool model_is_xpp(const char *path)
{
    const char *ending = strrchr(path, '.');
    return ending && strcasecmp(ending, ".ode") == 0;
}

static void add_entry(Arena *arena, Ini *ini, const char *kind, Span key, Span value)
{
    if (!ini_section(ini, kind))
        LIST_PUSH(arena, ini->sections, (IniSection){.kind = span_of(arena, kind)});
    IniSection *section = &ini->sections.items[ini_section(ini, kind) - ini->sections.items];
    LIST_PUSH(arena, section->entries, (IniEntry){key, value});
}

/* u(t)=...int{...} is a variable to XPPAUT, and its formula is refused as an integral. */
static bool is_integral(const XppName *name)
{
    return memchr(name->formula.start, '{', name->formula.end - name->formula.start);
}

/* Of two starts the later holds, as in XPPAUT. */
static void give_starts(XppFile *file)
{
    for (int i = 0; i < file->starts.count; i += 2) {
        const Span name = file->starts.items[i];
        const int index = xpp_find(file, name);
        if (index >= 0 && file->names.items[index].kind == XPP_VARIABLE)
            file->names.items[index].start = file->starts.items[i + 1];
        else if (!file->has_gaps && (index < 0 || !is_integral(&file->names.items[index])))
            problems_add_at(file->problems, name, "'%.*s' has a start but no equation",
                            SPAN_ARGS(name));
    }
}

/* The last name of this kind that a formula reads, by itself or through functions; or -1. */
static int last_read(const XppFile *file, const XppName *name, XppKind kind, bool *seen)
{
    int last = -1;
    for (int i = 0; i < name->uses.count; i++) {
        const int index = name->uses.items[i];
        const XppName *used = &file->names.items[index];
        int read = used->kind == kind ? index : -1;
        if (used->kind == XPP_FUNCTION && !seen[index]) {
            seen[index] = true;
            read = last_read(file, used, kind, seen);
        }
        last = read > last ? read : last;
    }
    return last;
}

/* XPPAUT works these out from the top down, and takes a later one from the step before. */
static void check_order(const XppFile *file)
{
    for (int i = 0; i < file->names.count; i++) {
        const XppName *name = &file->names.items[i];
        bool seen[XPP_MAX_NAMES] = {0};
        const int last = name->kind == XPP_FIXED || name->kind == XPP_DERIVED
                             ? last_read(file, name, name->kind, seen)
                             : -1;
        if (last > i)
            problems_add_at(file->problems, name->place,
                            "'%s' reads '%s' before line %d defines it, so XPPAUT would use an old "
                            "value; move that line up",
                            name->name, file->names.items[last].name,
                            span_line(file->names.items[last].place));
    }
}

static void add_name(XppFile *file, XppName *name, Ini *ini)
{
    Arena *arena = file->arena;
    const char *formula = xpp_formula(file, name), *key = xpp_heading(file, name);
    const bool steps = file->has_steps || file->is_discrete;
    if (name->kind == XPP_VARIABLE) {
        const Span start = name->start.start ? name->start : span_replace(arena, name->place, "0");
        add_entry(arena, ini, "start", name->place, start);
        key = arena_printf(arena, steps ? "%s(t+1)" : "%s'", key);
    }
    /* Our spelling of flr would read as the file's own name. */
    if (formula && strstr(formula, "floor(") && xpp_find(file, span_of(arena, "floor")) >= 0)
        problems_add_at(file->problems, name->formula, "flr cannot be used beside a name 'floor'");
    const char *section = name->kind == XPP_VARIABLE ? "equations"
                          : name->kind == XPP_PARAMETER || name->kind == XPP_DERIVED
                              ? "parameters"
                              : "definitions";
    if (formula)
        add_entry(arena, ini, section, span_replace(arena, name->place, key),
                  span_replace(arena, name->formula, formula));
}

/* XPPAUT knows no populations, so nothing is held at zero. */
static void add_settings(const XppFile *file, Ini *ini)
{
    Arena *arena = file->arena;
    Builder variables = builder_new(arena);
    for (int i = 0; i < file->names.count; i++)
        if (file->names.items[i].kind == XPP_VARIABLE)
            builder_printf(&variables, "%s, ", file->names.items[i].name);
    add_entry(arena, ini, "model", span_of(arena, "signed"), span_of(arena, variables.text));
    const char *first = file->first.start ? span_text(arena, file->first) : "0";
    const char *span =
        file->total.start
            ? arena_printf(arena, "%s .. %s + %.*s", first, first, SPAN_ARGS(file->total))
            : arena_printf(arena, "%s .. %s + %d", first, first, XPP_DEFAULT_TOTAL);
    add_entry(arena, ini, "ranges", span_of(arena, "t"),
              span_replace(arena, file->total.start ? file->total : file->first, span));
}

const Model *model_parse_xpp(Arena *arena, const char *path, const char *text, Problems *problems)
{
    Problems found = {.arena = arena};
    XppFile file = {arena, &found, .names = {0}};
    Ini *ini = NEW(arena, Ini);
    ini->path = path = arena_text(arena, path, strlen(path));
    xpp_read_lines(&file, path, text);
    file.has_gaps = found.errors > 0;
    give_starts(&file);
    for (int i = 0; i < file.names.count; i++)
        add_name(&file, &file.names.items[i], ini);
    check_order(&file);
    if (!found.errors && !ini_section(ini, "equations")) {
        Error error;
        error_set(&error, path, 0, "there is no equation here, such as x'=-x");
        problems_add(&found, &error);
    }
    for (int i = 0; i < found.list.count; i++)
        if (!found.list.items[i].warning)
            problems_add(problems, &found.list.items[i]);
    if (found.errors) {
        problems->errors += problems->errors == 0; /* the list was full of warnings */
        return NULL;
    }
    add_settings(&file, ini);
    Model *model = loader_load(arena, ini, problems);
    for (int i = 0, slot = 1; model && i < file.names.count; i++)
        if (file.names.items[i].kind == XPP_VARIABLE)
            model->quantities[slot++].is_placeholder = !file.names.items[i].start.start;
    if (model)
        model->doubts = found; /* our own were about a spelling that the author never wrote */
    return model;
}
