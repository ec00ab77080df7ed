/* Lines of working, laid out for a terminal or for LaTeX. */
#include "algebra/typeset.h"

#include <math.h>
#include <string.h>

enum { INDENT = 2, HANGING = 4, VERDICT_GAP = 4, NARROWEST = 20 };

/* A sign stays with the term after it. */
#define NO_BREAK "\u00a0"

WorkLine *work_line_add(Arena *arena, WorkLines *lines, int depth, const char *words,
                        const Expr *const *formulas, int count)
{
    WorkLine line = {depth, .words = words};
    for (int i = 0; i < count && formulas[i]; i++)
        LIST_PUSH(arena, line.formulas, formulas[i]);
    LIST_PUSH(arena, *lines, line);
    return &LIST_LAST(*lines);
}

/* With `binds`, spaces within a formula are such that a line breaks only between its parts. */
static void add_formula(const Typesetter *typesetter, Builder *text, const Expr *formula,
                        bool binds)
{
    enum { UNBROKEN = 60 }; /* cells, up to which a formula stays on one line */
    const char *set = typeset_formula(typesetter, formula);
    if (typesetter->notation == NOTATION_LATEX) {
        builder_printf(text, "$%s$", set);
        return;
    }
    const bool is_short = text_width(set) <= UNBROKEN, is_long = text_width(set) > 2 * UNBROKEN;
    int depth = 0;
    for (const char *at = set; *at; at++) {
        depth += (*at == '(') - (*at == ')');
        const bool beside_word = !strncmp(at, " and ", 5) || !strncmp(at, " or ", 4);
        const bool before_sign =
            at[1] && strchr("+-<>", at[1]) && !is_short && (depth < 2 || is_long);
        if (*at == ' ' && binds && !beside_word && !before_sign)
            builder_add(text, NO_BREAK);
        else
            builder_add_bytes(text, at, 1);
    }
}

static const char *filled(const Typesetter *typesetter, const WorkLine *line, bool binds)
{
    Builder text = builder_new(typesetter->arena);
    const int count = line->formulas.count - line->columns * line->columns;
    int next = 0;
    for (const char *at = line->words; *at; at++) {
        if (*at != '$' && *at != '@')
            builder_add_bytes(&text, at, 1);
        const int first = next, end = *at == '@' ? count : next + (*at == '$');
        for (; next < end && next < count; next++) {
            builder_add(&text, next > first ? ", " : "");
            add_formula(typesetter, &text, line->formulas.items[next], binds);
        }
    }
    return text.text;
}

const char *work_line_text(const Typesetter *typesetter, const WorkLine *line)
{
    return filled(typesetter, line, false);
}

static const Expr *entry_of(const WorkLine *line, int index)
{
    return line->formulas.items[line->formulas.count - line->columns * line->columns + index];
}

static void add_wrapped(Builder *page, const char *text, int indent, int width)
{
    for (int hang = 0; *text; hang = HANGING) {
        const Strings lines =
            text_wrap(page->arena, text, (int)fmax(width - indent - hang, NARROWEST));
        if (lines.count == 0)
            break;
        builder_printf(page, "%*s%s\n", indent + hang, "", lines.items[0]);
        text += strlen(lines.items[0]);
        text += strspn(text, " ");
    }
}

/* In aligned columns; or, if that is too wide, an entry on each line. */
static void add_matrix(const Typesetter *typesetter, Builder *page, const WorkLine *line, int width)
{
    static const char *const edges[][2] = {{"⎡", "⎤"}, {"⎢", "⎥"}, {"⎣", "⎦"}, {"[", "]"}};
    Arena *arena = typesetter->arena;
    const int n = line->columns, indent = INDENT * (line->depth + 1);
    const char **entries = NEW_ARRAY(arena, const char *, (size_t)(n * n));
    int *widths = NEW_ARRAY(arena, int, n), total = indent + 1;
    for (int i = 0; i < n * n; i++) {
        entries[i] = typeset_formula(typesetter, entry_of(line, i));
        widths[i % n] = (int)fmax(widths[i % n], text_width(entries[i]));
    }
    for (int column = 0; column < n; column++)
        total += widths[column] + 3;
    for (int i = 0; i < n * n; i++) {
        const int row = i / n, column = i % n, spare = widths[column] - text_width(entries[i]);
        const char *const *edge =
            edges[typesetter->notation != NOTATION_TEXTBOOK || n == 1 ? 3
                                                                      : (row > 0) + (row == n - 1)];
        if (total > width) {
            Builder entry = builder_new(arena);
            builder_printf(&entry, "J%d%d = ", row + 1, column + 1);
            add_formula(typesetter, &entry, entry_of(line, i), true);
            add_wrapped(page, entry.text, indent, width);
            continue;
        }
        builder_printf(page, "%*s%s %*s%s%*s %s%s", column ? 1 : indent, "", column ? "" : edge[0],
                       spare / 2, "", entries[i], spare - spare / 2, "",
                       column == n - 1 ? edge[1] : "", column == n - 1 ? "\n" : "");
    }
}

/* The column in which verdicts stand beside their lines; 0 if one of them would not fit. */
static int verdict_column(const Typesetter *typesetter, WorkLines lines, int width)
{
    int column = 0, widest = 0;
    for (int i = 1; i < lines.count; i++) {
        const WorkLine *before = &lines.items[i - 1];
        if (!lines.items[i].is_verdict)
            continue;
        column = (int)fmax(column, INDENT * before->depth + VERDICT_GAP +
                                       text_width(work_line_text(typesetter, before)));
        widest = (int)fmax(widest, text_width(work_line_text(typesetter, &lines.items[i])));
    }
    return column + widest <= width ? column : 0;
}

static const char *text_page(const Typesetter *typesetter, WorkLines lines, int width)
{
    Builder page = builder_new(typesetter->arena), plain = builder_new(typesetter->arena);
    const int column = verdict_column(typesetter, lines, width);
    for (int i = 0; i < lines.count; i++) {
        const WorkLine *line = &lines.items[i];
        const char *text = filled(typesetter, line, true);
        const int indent = INDENT * line->depth;
        if (column && i + 1 < lines.count && line[1].is_verdict)
            builder_printf(&page, "%*s%s%*s%s\n", indent, "", text,
                           column - indent - text_width(text), "",
                           work_line_text(typesetter, &lines.items[++i]));
        else if (*text)
            add_wrapped(&page, text, indent, width);
        else
            builder_add(&page, "\n");
        if (line->columns)
            add_matrix(typesetter, &page, line, width);
    }
    for (const char *at = page.text; *at;) {
        const int character = text_next(&at);
        builder_add_char(&plain, character == 0xA0 ? ' ' : character);
    }
    return plain.text;
}

static const char *latex_page(const Typesetter *typesetter, WorkLines lines)
{
    Builder page = builder_new(typesetter->arena);
    for (const WorkLine *line = lines.items; line < LIST_END(lines); line++) {
        if (!*line->words)
            builder_add(&page, "\\medskip\n");
        else if (line->depth > 0)
            builder_printf(&page, "\\noindent\\hspace*{%dem}%s\\par\n", line->depth,
                           work_line_text(typesetter, line));
        else
            builder_printf(&page, "\\noindent %s\\par\n", work_line_text(typesetter, line));
        const int n = line->columns;
        for (int i = 0; i < n * n; i++)
            builder_printf(&page, "%s%s%s", i ? "" : "\\[ \\begin{pmatrix}\n",
                           typeset_formula(typesetter, entry_of(line, i)),
                           i == n * n - 1   ? "\n\\end{pmatrix} \\]\n"
                           : i % n == n - 1 ? " \\\\\n"
                                            : " & ");
    }
    return page.text;
}

const char *work_lines_page(const Typesetter *typesetter, WorkLines lines, int width)
{
    return typesetter->notation == NOTATION_LATEX ? latex_page(typesetter, lines)
                                                  : text_page(typesetter, lines, width);
}
