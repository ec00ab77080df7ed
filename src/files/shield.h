/* iniparser gathers the keys under their headings, behind a reversible shield. Left alone it would
 * lower the case of keys, cut values at ; # and quotes, refuse long or indented lines, merge
 * repeated keys and forget line numbers. So each line is tagged, and what it would lose is escaped.
 */
#pragma once

#include "base/base.h"

typedef enum {
    PIECE_SECTION = 's',
    PIECE_KEY = 'k',
    PIECE_LINE = 'l', /* a further line of the value */
    PIECE_MORE = 'm'  /* more of a line too long for iniparser */
} PieceKind;

typedef struct {
    PieceKind kind;
    int line;
    const char *name, *value;
} Piece;

typedef LIST(Piece) Pieces;

/* The file's sections, keys and values in order. Lines that are none of these are reported. */
Pieces shield_parse(Arena *arena, const char *path, const char *text, Problems *problems);
