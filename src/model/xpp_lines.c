/* The lines of an .ode file. Where XPPAUT would read a line otherwise than it looks, such as
 * "par a=1/3" as 1, neither reading is taken in silence. */
#include "model/xpp.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define REFUSE(file, place, ...) problems_add_at((file)->problems, place, __VA_ARGS__)

int xpp_find(const XppFile *file, Span name)
{
    for (int i = 0; i < file->names.count; i++)
        if (span_is(name, file->names.items[i].name))
            return i;
    return -1;
}

static bool begins(Span text, const char *start)
{
    const ptrdiff_t length = (ptrdiff_t)strlen(start);
    return text.end - text.start >= length && strncasecmp(text.start, start, length) == 0;
}

static void declare(XppFile *file, XppName name)
{
    name.name = name.name ? name.name : span_text(file->arena, name.place);
    if (file->names.count == XPP_MAX_NAMES)
        REFUSE(file, name.place, "an .ode file has at most %d names", XPP_MAX_NAMES);
    else if (xpp_find(file, span_of(file->arena, name.name)) >= 0)
        REFUSE(file, name.place, "'%s' is given twice; XPPAUT does not tell capitals apart",
               name.name);
    else
        LIST_PUSH(file->arena, file->names, name);
}

static const char *past_blanks(const char *at, const char *end, const char *blanks)
{
    while (at < end && strchr(blanks, *at))
        at++;
    return at;
}

static const char *up_to(const char *at, const char *end, const char *stops)
{
    while (at < end && !strchr(stops, *at))
        at++;
    return at;
}

/* The next of "a=1, b=2 c", in which a name may lack a value. False at the end. */
static bool next_setting(Span *rest, IniEntry *entry)
{
    const char *start = past_blanks(rest->start, rest->end, " \t,");
    const char *end = up_to(start, rest->end, " \t,=");
    entry->key = span_part(*rest, start, end);
    entry->value = span_part(*rest, end, end);
    const char *sign = past_blanks(end, rest->end, " \t");
    if (sign < rest->end && *sign == '=') {
        const char *value = past_blanks(sign + 1, rest->end, " \t");
        end = up_to(value, rest->end, " \t,");
        entry->value = span_part(*rest, value, end);
    }
    rest->start = end;
    return start < rest->end;
}

/* A name without a value is 0. */
static bool read_number(XppFile *file, Span *value)
{
    double number;
    if (span_empty(*value))
        *value = span_replace(file->arena, *value, "0");
    if (number_read(span_text(file->arena, *value), &number))
        return true;
    REFUSE(file, *value, "XPPAUT works out no formula here, so write '%.*s' as a plain number",
           SPAN_ARGS(*value));
    return false;
}

static void read_parameters(XppFile *file, Span rest)
{
    for (IniEntry entry; next_setting(&rest, &entry);)
        if (read_number(file, &entry.value))
            declare(file, (XppName){XPP_PARAMETER, .place = entry.key, .formula = entry.value});
}

static void add_start(XppFile *file, Span name, Span value)
{
    if (file->starts.count > 4 * XPP_MAX_NAMES)
        REFUSE(file, name, "an .ode file has at most %d starts", 2 * XPP_MAX_NAMES);
    else if (read_number(file, &value)) {
        LIST_PUSH(file->arena, file->starts, name);
        LIST_PUSH(file->arena, file->starts, value);
    }
}

static void read_starts(XppFile *file, Span rest)
{
    for (IniEntry entry; next_setting(&rest, &entry);)
        add_start(file, entry.key, entry.value);
}

/* Its name may be any label, such as P.E. */
static void read_auxiliary(XppFile *file, Span rest)
{
    Span label, formula;
    span_cut(rest, "=", &label, &formula);
    char *name = span_text(file->arena, label);
    for (char *at = name; *at; at++)
        *at = (char)(isalnum((unsigned char)*at) ? *at : '_');
    declare(file, (XppName){XPP_AUXILIARY, name, label, formula, .arguments = {0}});
}

/* XPPAUT goes by the first letter. */
static void read_method(XppFile *file, Span method)
{
    const int letter = span_empty(method) ? '?' : tolower((unsigned char)*method.start);
    if (!strchr("demragvbqsc582y", letter))
        REFUSE(file, method, "XPPAUT has no method '%.*s'", SPAN_ARGS(method));
    else if (strchr("embv", letter))
        problems_warn_at(file->problems, method,
                         "poptutor solves the equations accurately, so its run differs from one "
                         "by the rough steps of '%.*s'",
                         SPAN_ARGS(method));
    file->is_discrete = letter == 'd';
}

/* Most options are about XPPAUT's windows and its accuracy, and change no solution. */
static void read_options(XppFile *file, Span rest)
{
    for (IniEntry entry; next_setting(&rest, &entry);) {
        const Span key = entry.key, value = entry.value;
        const bool sets_time = begins(key, "total") || begins(key, "t0");
        if ((sets_time || begins(key, "meth")) && value.start != key.end + 1)
            problems_warn_at(
                file->problems, key,
                "poptutor reads this option, but XPPAUT skips one with spaces round its '='");
        Span *time = begins(key, "t0") ? &file->first : &file->total;
        if (sets_time && read_number(file, &entry.value))
            *time = entry.value;
        else if (begins(key, "meth"))
            read_method(file, value);
        else if (span_is(key, "dt") && begins(value, "-"))
            REFUSE(file, value, "poptutor lacks runs backwards in time (a negative dt)");
        else if (begins(key, "fold"))
            REFUSE(file, key, "poptutor lacks variables on a torus (fold)");
        else if (begins(key, "dll_"))
            REFUSE(file, key, "poptutor lacks calls of compiled libraries (%.*s)", SPAN_ARGS(key));
        else if (begins(key, "poimap") || begins(key, "trans") || span_is(key, "range"))
            problems_warn_at(file->problems, key,
                             "poptutor shows one whole run, and passes over the option '%.*s'",
                             SPAN_ARGS(key));
    }
}

static void pass_over_boundary(XppFile *file, Span rest)
{
    problems_warn_at(file->problems, rest,
                     "poptutor solves from the start values, and passes over boundary conditions");
}

static void pass_over(XppFile *file, Span rest)
{
    (void)file, (void)rest;
}

/* A keyword may be cut short or run on: p, par and params are one. */
static const struct {
    const char *word;
    int least;                              /* letters */
    void (*read)(XppFile *file, Span rest); /* or NULL, with a refusal */
    const char *refusal;
} keywords[] = {
    {"parameters", 1, read_parameters, NULL},
    {"params", 1, read_parameters, NULL},
    {"pars", 1, read_parameters, NULL},
    {"numbers", 1, read_parameters, NULL},
    {"initial", 1, read_starts, NULL},
    {"inits", 1, read_starts, NULL},
    {"auxiliary", 1, read_auxiliary, NULL},
    {"bndry", 1, pass_over_boundary, NULL},
    {"bdry", 1, pass_over_boundary, NULL},
    {"boundary", 1, pass_over_boundary, NULL},
    {"set", 2, pass_over, NULL}, /* values that apply only when chosen from a menu */
    {"only", 2, pass_over, NULL},
    {"global", 1, NULL,
     "poptutor lacks XPPAUT's global flags; a model file's [events] do such work"},
    {"wiener", 1, NULL, "poptutor lacks noise (wiener)"},
    {"markov", 1, NULL, "poptutor lacks Markov variables (markov)"},
    {"table", 1, NULL, "poptutor lacks lookup tables (table)"},
    {"tabular", 1, NULL, "poptutor lacks lookup tables (table)"},
    {"volterra", 1, NULL, "poptutor lacks integral equations (volterra)"},
    {"special", 2, NULL, "poptutor lacks networks (special)"},
    {"solve", 2, NULL, "poptutor lacks algebraic equations (solve)"},
    {"export", 1, NULL, "poptutor lacks calls of compiled libraries (export)"},
    {"options", 2, NULL, "poptutor lacks files of options (options); put them on a line after @"},
};

static bool abbreviates(Span word, const char *whole, int least)
{
    const ptrdiff_t length = word.end - word.start;
    return length >= least && strncasecmp(word.start, whole, length) == 0;
}

static void read_keyword_line(XppFile *file, Span word, Span rest)
{
    for (int i = 0; i < COUNT_OF(keywords); i++) {
        if (!abbreviates(word, keywords[i].word, keywords[i].least))
            continue;
        if (keywords[i].read)
            keywords[i].read(file, rest);
        else
            REFUSE(file, word, "%s", keywords[i].refusal);
        return;
    }
    REFUSE(file, word, "poptutor does not know the keyword '%.*s'", SPAN_ARGS(word));
}

/* x', dx/dt, x(t+1), x(0), f(x,y), !b or b, and a formula. */
static void read_formula_line(XppFile *file, Span line)
{
    Span key, formula, top, bottom;
    if (!span_cut(line, "=", &key, &formula) || span_empty(key)) {
        REFUSE(file, line, "expected an equation such as x'=-x, or a keyword such as par or init");
        return;
    }
    const char *open = up_to(key.start, key.end, "(");
    XppName name = {XPP_FIXED, .place = span_part(key, key.start, open), .formula = formula};
    Builder inside = builder_new(file->arena);
    for (const char *at = open; at < key.end; at++)
        builder_add_bytes(&inside, at, !isspace((unsigned char)*at));
    if (span_is(key, "0")) {
        REFUSE(file, key, "poptutor lacks algebraic equations (0=)");
        return;
    }
    if (strcmp(inside.text, "(0)") == 0) {
        add_start(file, name.place, formula);
        return;
    }
    if (key.end[-1] == '\'') {
        name = (XppName){XPP_VARIABLE, .place = span_part(key, key.start, key.end - 1),
                         .formula = formula};
    } else if (span_cut(key, "/", &top, &bottom) && begins(top, "d") && span_is(bottom, "dt")) {
        name = (XppName){XPP_VARIABLE, .place = span_part(key, top.start + 1, top.end),
                         .formula = formula};
    } else if (strcasecmp(inside.text, "(t+1)") == 0) {
        name.kind = XPP_VARIABLE;
        file->has_steps = true;
    } else if (open < key.end && key.end[-1] == ')') {
        name.kind = XPP_FUNCTION;
        name.arguments = span_items(file->arena, span_part(key, open + 1, key.end - 1));
    } else if (*key.start == '!') {
        name = (XppName){XPP_DERIVED, .place = span_part(key, key.start + 1, key.end),
                         .formula = formula};
    }
    declare(file, name);
}

/* False after "done". */
static bool read_line(XppFile *file, Span line)
{
    if (begins(line, "#include"))
        REFUSE(file, line, "poptutor lacks #include; paste the other file's lines in its place");
    if (span_empty(line) || *line.start == '#' || *line.start == '"' ||
        (*line.start == '%' && !begins(line, "%[")))
        return true;
    if (!strchr(span_text(file->arena, line), '{')) /* int{a#b} is a convolution */
        line = span_part(line, line.start, up_to(line.start, line.end, "#"));
    const char *gap = up_to(line.start, line.end, " \t='(/");
    const Span word = span_part(line, line.start, gap), rest = span_part(line, gap, line.end);
    const bool has_keyword =
        span_empty(rest) || (rest.start > gap && !strchr("='/", *rest.start) &&
                             (*rest.start != '(' || begins(word, "bdry") || begins(word, "bndry")));
    Span before, after;
    if (has_keyword && abbreviates(word, "done", 1))
        return false;
    if (*line.start == '@')
        read_options(file, span_part(line, line.start + 1, line.end));
    else if (*line.start == '%' || (span_cut(line, "=", &before, &after) &&
                                    memchr(before.start, '[', before.end - before.start)))
        REFUSE(file, line, "poptutor lacks arrays, such as x[1..9]; write each line out");
    else if (has_keyword)
        read_keyword_line(file, word, rest);
    else
        read_formula_line(file, line);
    return true;
}

void xpp_read_lines(XppFile *file, const char *path, const char *text)
{
    for (int number = 1; *text && file->problems->list.count < PROBLEMS_MAX;) {
        const int *first = arena_copy(file->arena, &number, 1, sizeof number);
        Builder joined = builder_new(file->arena);
        for (bool goes_on = true; goes_on && *text; number++) {
            const char *end = text + strcspn(text, "\n");
            const Span row = span_part((Span){0}, text, end);
            goes_on = !span_empty(row) && row.end[-1] == '\\';
            builder_add_bytes(&joined, text, row.end - text - goes_on);
            text = end + (*end == '\n');
        }
        const Origin origin = {path, NULL, joined.text, first};
        const Span line =
            span_part((Span){.origin = arena_copy(file->arena, &origin, 1, sizeof origin)},
                      joined.text, joined.text + joined.length);
        if (joined.length > XPP_MAX_LINE)
            REFUSE(file, line, "a line of an .ode file has at most %d bytes", XPP_MAX_LINE);
        else if (!read_line(file, line))
            return;
    }
}
