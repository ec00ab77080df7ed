/* Our INI dialect (docs/files.md), parsed by iniparser behind a shield. */
#pragma once

#include "base/base.h"

enum { INI_MAX_KEYWORDS = 100 }; /* in one section */

typedef struct {
    Span key;   /* in its own case */
    Span value; /* continuation lines joined by "\n"; comments are still there */
} IniEntry;

typedef struct {
    Span kind; /* "step" in [step crowding] */
    Span name; /* "crowding"; may be empty */
    LIST(IniEntry) entries;
} IniSection;

typedef struct {
    const char *path; /* NULL if built from typed text */
    LIST(IniSection) sections;
} Ini;

/* Lines that cannot be read are reported and left out. NULL only if there is no text at all. */
Ini *ini_read(Arena *arena, const char *path, Problems *problems);
Ini *ini_parse(Arena *arena, const char *path, const char *text, Problems *problems);

/* The first section of this kind, or NULL. */
const IniSection *ini_section(const Ini *ini, const char *kind);

/* The value of a keyword in any case, as prose or with its comment dropped. Not given: `start` is
 * NULL. `section` may be NULL. */
Span ini_prose(const IniSection *section, const char *keyword);
Span ini_value(Arena *arena, const IniSection *section, const char *keyword);

/* Splits "Hint 2" into "hint" and 2 (0 if it has no number). "max age" gives "max_age". */
char *ini_keyword(Arena *arena, Span key, int *number);

/* Reports every key that is repeated or not among `keywords`, which end in NULL. A keyword that
 * ends in " N" may carry a number. */
void ini_check_keys(const IniSection *section, const char *const *keywords, Problems *problems);

/* Reports every section that is repeated or not among `kinds`, which end in NULL. A kind that ends
 * in " NAME" needs a name, and may be repeated. */
void ini_check_sections(const Ini *ini, const char *const *kinds, Problems *problems);

/* As ini_prose(), for "hint 2". */
Span ini_numbered(const IniSection *section, const char *keyword, int number);

/* A value without its comment, and without quotes around the whole. */
Span ini_bare(Arena *arena, Span value);
