#include "files/shield.h"

#include "base/base.h"

#include <errno.h>
#include <iniparser.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Escaping triples a byte at worst, and iniparser takes lines of 1,024. It needs time as the square
 * of the number of keys, so it gets them in batches, each of which fits the smallest pipe. */
enum { NAME_BYTES = 120, CHUNK_BYTES = 200, BATCH_BYTES = 3000 };

typedef struct {
    Arena *arena;
    const char *path;
    Problems *problems;
    Builder batch;
    int tags;       /* lines given to iniparser so far */
    int line;       /* of the file */
    int key_indent; /* of the key whose value may go on, or -1 */
    int blank_line; /* the last one since that value's last line, or 0 */
    bool dropping;  /* the last key was refused, and its further lines go with it */
    Pieces pieces;
} Shield;

/* In a name only small letters are safe. In a value anything is, but for what iniparser cuts at,
 * and what it would trim from either end. */
static bool is_safe(Span text, const char *at, bool in_name)
{
    if (*at >= 'a' && *at <= 'z')
        return true;
    return !in_name && at > text.start && at + 1 < text.end && *at != ';' && *at != '#' &&
           *at != '%';
}

static void escape(Builder *out, Span text, bool is_name)
{
    const char *safe = text.start;
    for (const char *at = text.start; at < text.end; at++) {
        if (is_safe(text, at, is_name))
            continue;
        const unsigned char byte = *at;
        builder_add_bytes(out, safe, at - safe);
        builder_add_bytes(out, (char[]){'%', (char)('a' + byte / 16), (char)('a' + byte % 16)}, 3);
        safe = at + 1;
    }
    builder_add_bytes(out, safe, text.end - safe);
}

static const char *unescape(Arena *arena, const char *text)
{
    char *plain = arena_alloc(arena, strlen(text) + 1, 1);
    for (char *out = plain; *text; text += *text == '%' ? 3 : 1)
        *out++ = (char)(*text == '%' ? (text[1] - 'a') * 16 + (text[2] - 'a') : *text);
    return plain;
}

/* iniparser reads only from a path, so it is given that of a pipe, which no full disk can stop. */
static dictionary *load(const Builder *batch)
{
    int ends[2];
    if (pipe(ends) != 0)
        return NULL;
    const bool written = write(ends[1], batch->text, batch->length) == (ssize_t)batch->length;
    close(ends[1]);
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", ends[0]);
    dictionary *parsed = written ? iniparser_load(path) : NULL;
    close(ends[0]);
    return parsed;
}

static void flush(Shield *shield)
{
    dictionary *parsed = load(&shield->batch);
    shield->batch.length = 0;
    if (!parsed) {
        Error error;
        error_set(&error, shield->path, 0, "cannot hand it to iniparser: %s", strerror(errno));
        problems_add(shield->problems, &error);
        return;
    }
    for (int i = 0; i < parsed->n; i++) {
        const char *colon = strchr(parsed->key[i], ':');
        const char *tag = colon ? colon + 1 : parsed->key[i];
        LIST_PUSH(shield->arena, shield->pieces,
                  (Piece){(PieceKind)*tag, (int)strtol(tag + 1, NULL, 10),
                          unescape(shield->arena, strchr(tag, '/') + 1),
                          unescape(shield->arena, parsed->val[i] ? parsed->val[i] : "")});
    }
    iniparser_freedict(parsed);
}

/* Writes `k12.34/name=value`: the kind, the line, and a count that keeps every key distinct. */
static void put(Shield *shield, PieceKind kind, int line, Span name, Span value)
{
    do {
        Span chunk = value;
        if (chunk.end - chunk.start > CHUNK_BYTES)
            chunk.end = chunk.start + CHUNK_BYTES;
        builder_printf(&shield->batch, "%s%c%d.%d/", kind == PIECE_SECTION ? "[" : "", kind, line,
                       shield->tags++);
        escape(&shield->batch, name, true);
        builder_add(&shield->batch, kind == PIECE_SECTION ? "]" : "=");
        escape(&shield->batch, chunk, false);
        builder_add(&shield->batch, "\n");
        if (shield->batch.length > BATCH_BYTES)
            flush(shield);
        kind = PIECE_MORE;
        value.start = chunk.end;
    } while (!span_empty(value));
}

static void refuse(Shield *shield, Span line, const char *why)
{
    const Origin origin = {shield->path, NULL, span_text(shield->arena, line), &shield->line};
    problems_add_at(shield->problems, (Span){origin.text, origin.text, &origin}, "%s", why);
    shield->dropping = true;
}

static void take_heading(Shield *shield, Span line)
{
    const char *close = memchr(line.start, ']', line.end - line.start);
    const Span name = span_part(line, line.start + 1, close ? close : line.end);
    const Span rest = span_part(line, close ? close + 1 : line.end, line.end);
    if (!close)
        refuse(shield, line, "this section heading has no closing ]");
    else if (!span_empty(rest) && *rest.start != ';' && *rest.start != '#')
        refuse(shield, line, "a section heading needs a line to itself");
    if (name.end - name.start > NAME_BYTES)
        refuse(shield, line,
               arena_printf(shield->arena, "a section heading has at most %d bytes", NAME_BYTES));
    else
        put(shield, PIECE_SECTION, shield->line, name, (Span){0});
    shield->key_indent = -1;
}

/* R's "dN <- r*N" */
static bool is_arrow(Span line, const char *at)
{
    const Span key = span_part(line, line.start, at);
    return at[0] == '<' && at[1] == '-' && !memchr(key.start, ' ', key.end - key.start);
}

static void take_key(Shield *shield, Span line)
{
    const char *mark = line.start;
    while (mark < line.end && *mark != '=' && *mark != ':' && !is_arrow(line, mark))
        mark++;
    const Span key = span_part(line, line.start, mark);
    if (mark == line.end || span_empty(key) || key.end - key.start > NAME_BYTES) {
        refuse(shield, line, "expected 'key = value'; indent a line that continues the one above");
        return;
    }
    mark += mark[0] == '<' || (mark[0] == ':' && mark[1] == '=') ? 2 : 1;
    shield->dropping = false;
    put(shield, PIECE_KEY, shield->line, key, span_part(line, mark, line.end));
}

static void take_line(Shield *shield, const char *start, const char *end)
{
    const Span line = span_part((Span){0}, start, end);
    int indent = 0;
    while (start < line.start)
        indent = text_next(&start) == '\t' ? (indent / 8 + 1) * 8 : indent + 1;

    if (span_empty(line)) {
        shield->blank_line = shield->line;
        return;
    }
    if (shield->key_indent >= 0 && indent > shield->key_indent) {
        if (shield->blank_line && !shield->dropping)
            put(shield, PIECE_LINE, shield->blank_line, (Span){0}, (Span){0});
        if (!shield->dropping)
            put(shield, PIECE_LINE, shield->line, (Span){0}, line);
    } else if (*line.start == '[') {
        take_heading(shield, line);
    } else if (*line.start != ';' && *line.start != '#') {
        shield->key_indent = indent;
        take_key(shield, line);
    }
    shield->blank_line = 0;
}

Pieces shield_parse(Arena *arena, const char *path, const char *text, Problems *problems)
{
    Shield shield = {arena, path, problems, builder_new(arena), .key_indent = -1};
    while (*text) {
        const char *end = text + strcspn(text, "\n");
        shield.line++;
        take_line(&shield, text, end);
        text = *end ? end + 1 : end;
    }
    flush(&shield);
    return shield.pieces;
}
