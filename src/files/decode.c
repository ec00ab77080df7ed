/* file_decode(): from bytes, however they were saved, to clean text. */
#include "files/file.h"

#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

static bool starts_with(const char *bytes, size_t length, const char *mark, size_t mark_length)
{
    return length >= mark_length && memcmp(bytes, mark, mark_length) == 0;
}

/* The 16- or 32-bit encoding that a mark, or the zero halves of Latin letters, give away. */
static const char *wide_encoding(const char *bytes, size_t length)
{
    if (starts_with(bytes, length, "\xFF\xFE\0\0", 4) ||
        starts_with(bytes, length, "\0\0\xFE\xFF", 4))
        return "UTF-32";
    if (starts_with(bytes, length, "\xFF\xFE", 2) || starts_with(bytes, length, "\xFE\xFF", 2))
        return "UTF-16";
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < length; i++)
        zeros[i % 2] += !bytes[i];
    if (zeros[1] > length / 4 && zeros[0] <= length / 50)
        return "UTF-16LE";
    return zeros[0] > length / 4 && zeros[1] <= length / 50 ? "UTF-16BE" : NULL;
}

/* Appends the bytes as UTF-8. False if they are not in that encoding. */
static bool convert(Builder *text, const char *encoding, const char *bytes, size_t length)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    char *in = arena_text(text->arena, bytes, length);
    for (size_t before = length + 1; length > 0 && length < before;) {
        char chunk[4096], *out = chunk;
        size_t room = sizeof chunk;
        before = length;
        iconv(converter, &in, &length, &out, &room);
        builder_add_bytes(text, chunk, out - chunk);
    }
    iconv_close(converter);
    return length == 0;
}

/* Moves past one character. False if that was a lone byte, which is no UTF-8. */
static bool skip_utf8(const char **at)
{
    const char *start = *at;
    return text_next(at) != 0xFFFD || *at > start + 1;
}

/* Whether the line is UTF-8 but for a few lone bytes. In Windows-1252 a capital and a closing
 * quote, as in “CAFÉ”, happen to be UTF-8 too, so such a pair is no evidence. */
static bool is_mostly_utf8(const char *at, const char *end)
{
    int balance = 0;
    while (at < end) {
        const char *start = at, *again = at;
        if (!skip_utf8(&at))
            balance--;
        else if (at - start > 2 || (at - start == 2 && !strchr("\x85\x92\x94\xBB", start[1])))
            balance += text_char_width(text_next(&again)) > 0;
    }
    return balance >= 0;
}

/* Western languages never have four accented letters in a row. Cyrillic, Greek, Chinese, Japanese
 * and Korean code pages have little else, and cannot be told apart. */
static bool is_other_code_page(const char *at, const char *end)
{
    static const char punctuation[] = "\x85\x91\x92\x93\x94\x95\x96\x97\xAB\xBB";
    int run = 0, kana = 0;
    for (char last = 0; at < end && run < 4 && kana < 3; last = *at++) {
        const unsigned char byte = *at;
        if (byte < 0x80 || byte == 0xA0)
            run = 0;
        else if (*at != last && !strchr(punctuation, *at))
            run++;
        kana += byte == 0x82 || byte == 0x83; /* in Shift JIS, each followed by any byte */
    }
    return run == 4 || kana == 3;
}

static bool convert_line(Builder *text, const char *at, const char *end)
{
    if (!is_mostly_utf8(at, end))
        return !is_other_code_page(at, end) && convert(text, "WINDOWS-1252", at, end - at);
    const char *sound = at;
    while (at < end) {
        if (skip_utf8(&at))
            continue;
        builder_add_bytes(text, sound, at - 1 - sound);
        if (!convert(text, "WINDOWS-1252", at - 1, 1))
            return false;
        sound = at;
    }
    builder_add_bytes(text, sound, end - sound);
    return true;
}

/* Line by line, since a UTF-8 file may have had text pasted in by a Windows editor. Returns the
 * first line that is in neither encoding, or 0. */
static int convert_narrow(Builder *text, const char *bytes, size_t length)
{
    int line = 1;
    for (const char *at = arena_text(text->arena, bytes, length); *at; line++) {
        const char *end = at + strcspn(at, "\r\n");
        end += strncmp(end, "\r\n", 2) == 0 ? 2 : *end != '\0';
        if (!convert_line(text, at, end))
            return line;
        at = end;
    }
    return 0;
}

/* Latin, Greek, punctuation and mathematics need no normalising, which is slow. */
static bool is_composed(int codepoint)
{
    return codepoint < 0x300 || (codepoint >= 0x391 && codepoint <= 0x3C9) ||
           (codepoint >= 0x2010 && codepoint < 0x20D0) ||
           (codepoint >= 0x2190 && codepoint < 0x2300);
}

static char *cleaned(Arena *arena, const char *text)
{
    char *clean = arena_alloc(arena, strlen(text) + 1, 1), *out = clean;
    bool plain = true;
    while (*text) {
        const char *start = text;
        const int codepoint = text_next(&text);
        if (codepoint == '\r' || codepoint == 0x2028 || codepoint == 0x2029 || codepoint == 0x85) {
            if (text[strspn(text, "\r") == 1] != '\n' || codepoint != '\r')
                *out++ = '\n';
        } else if (codepoint != 0xFEFF && codepoint != 0xAD && codepoint != 0x2060 &&
                   !(codepoint >= 0x200B && codepoint <= 0x200F) &&
                   !(codepoint == 0x1A && !*text)) {
            plain = plain && is_composed(codepoint);
            while (start < text)
                *out++ = *start++;
        }
    }
    char *composed = plain ? NULL : (char *)utf8proc_NFC((const utf8proc_uint8_t *)clean);
    if (composed)
        clean = arena_text(arena, composed, strlen(composed));
    free(composed);
    return clean;
}

/* Putting a run of accents in order takes time as its square. */
static bool has_pile_of_accents(const char *text)
{
    for (int pile = 0; *text;) {
        const int codepoint = text_next(&text);
        if (codepoint < 0x80 || text_char_width(codepoint) > 0)
            pile = 0;
        else if (++pile > 100)
            return true;
    }
    return false;
}

static const char *foreign_format(const char *bytes, size_t length)
{
    if (starts_with(bytes, length, "PK\3\4", 4) ||
        starts_with(bytes, length, "\xD0\xCF\x11\xE0", 4))
        return "a spreadsheet or word-processor file";
    if (starts_with(bytes, length, "{\\rtf", 5))
        return "rich text (RTF)";
    return starts_with(bytes, length, "%PDF-", 5) ? "a PDF file" : NULL;
}

char *file_decode(Arena *arena, const char *path, const char *bytes, size_t length, Error *error)
{
    const char *foreign = foreign_format(bytes, length);
    if (foreign) {
        error_set(error, path, 0, "this is %s; save it as plain text or CSV", foreign);
        return NULL;
    }
    Arena *scratch = arena_new();
    Builder text = builder_new(scratch);
    const char *wide = wide_encoding(bytes, length);
    const bool narrow = !wide && !memchr(bytes, 0, length);
    const int bad_line = narrow ? convert_narrow(&text, bytes, length) : 0;
    const bool is_text = (wide ? convert(&text, wide, bytes, length) : narrow && !bad_line) &&
                         strlen(text.text) == text.length && !has_pile_of_accents(text.text);
    const char *clean = is_text ? cleaned(scratch, text.text) : NULL;
    char *result = clean ? arena_text(arena, clean, strlen(clean)) : NULL;
    if (!result)
        error_set(error, path, bad_line,
                  "this is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8");
    arena_free(scratch);
    return result;
}
