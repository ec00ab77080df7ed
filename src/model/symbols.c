#include "model/symbols.h"

#include "model/types.h"

#include <ctype.h>
#include <string.h>

enum {
    WORD_LETTERS = 5, /* so many small letters in a row are a word, and no product */
    STARRED_WORD_LETTERS =
        3 /* or so many, where a * or a bracket shows how the writer multiplies */
};

/* A run of letters, and the symbols that it would be cut into. */
typedef struct {
    const char *text; /* folded */
    Strings pieces;   /* those that are not known */
    bool splits, is_left_alone;
} LetterRun;

static bool is_known(const KnownNames *known, const char *name)
{
    return strings_find(known->variables, name) >= 0 || strings_find(known->clocks, name) >= 0 ||
           strings_find(known->others, name) >= 0;
}

static size_t longest_among(Strings names, const char *at)
{
    size_t longest = 0;
    for (int i = 0; i < names.count; i++)
        if (strlen(names.items[i]) > longest &&
            !strncmp(at, names.items[i], strlen(names.items[i])))
            longest = strlen(names.items[i]);
    return longest;
}

/* A letter, or a Greek letter's name. */
static size_t letter_length(Arena *arena, const char *at)
{
    for (size_t length = strnlen(at, strlen("epsilon")); length > 1; length--) {
        const char *name = arena_text(arena, at, length);
        if (!strpbrk(name, "_0123456789") && name_pretty(arena, name) != name)
            return length;
    }
    const char *next = at;
    text_next(&next);
    return next - at;
}

/* The 0 of K0, the _e of mu_e, the max of Vmax. */
static size_t subscript_length(const char *at)
{
    static const char *const words[] = {"max", "min", "opt", "tot", "crit", "half"};
    for (int i = 0; i < COUNT_OF(words); i++)
        if (!strncmp(at, words[i], strlen(words[i])))
            return strlen(words[i]);
    size_t length = 0;
    if (*at == '_' && isalpha((unsigned char)at[1]))
        length = 2 + strspn(at + 2, "abcdefghijklmnopqrstuvwxyz");
    length += at[length] == '_';
    return length + strspn(at + length, "0123456789");
}

/* With its index, as in N_t. */
static size_t variable_length(const KnownNames *known, const char *at)
{
    const size_t name = longest_among(known->variables, at), mark = at[name] == '_';
    const size_t clock = name ? longest_among(known->clocks, at + name + mark) : 0;
    return clock ? name + mark + clock : name;
}

static bool is_function(const char *name)
{
    const Builtin *builtin = builtin_find(name);
    return builtin && builtin->op != OP_NUMBER;
}

/* `after` is the first character after it that is no space. */
static LetterRun cut_run(Arena *arena, const KnownNames *known, const char *text, bool is_starred,
                         char after)
{
    LetterRun run = {text, .is_left_alone = is_known(known, text) || is_function(text)};
    bool has_greek = false;
    for (const char *at = text; *at && !run.is_left_alone;) {
        const size_t letter = letter_length(arena, at), variable = variable_length(known, at);
        const size_t symbol = letter + subscript_length(at + letter);
        const size_t other = longest_among(known->others, at);
        if ((after == '(' && is_function(at)) || (after == '^' && !strcmp(at, "e"))) {
            run.splits = true;
            break;
        }
        /* N2 beside the variable N is a square that has lost its place, which the parser refuses.
         */
        run.is_left_alone =
            variable && symbol == variable + 1 && other < symbol && strchr("23", at[variable]);
        has_greek = has_greek || (letter > 1 && symbol > variable);
        const size_t length = variable >= symbol && variable >= other ? variable
                              : other > symbol                        ? other
                                                                      : symbol;
        run.splits = run.splits || length == variable;
        if (length != variable && !is_known(known, arena_text(arena, at, length)))
            LIST_PUSH(arena, run.pieces, arena_text(arena, at, length));
        at += length;
    }
    const size_t length = strlen(text);
    const bool is_small =
        strspn(text + 1, "abcdefghijklmnopqrstuvwxyz") == length - 1 && !has_greek;
    if (is_small && run.pieces.count > 0 &&
        length >= (is_starred ? STARRED_WORD_LETTERS : WORD_LETTERS))
        run.splits = false;
    /* It looks like a function that we lack, which the parser should refuse. */
    if (is_small && !run.splits && length >= STARRED_WORD_LETTERS && after == '(')
        run.is_left_alone = true;
    return run;
}

typedef LIST(LetterRun) LetterRuns;

static void add_runs(Arena *arena, const KnownNames *known, Span formula, LetterRuns *runs)
{
    const char *text = span_text(arena, respell(arena, formula));
    for (const char *at = text, *next = at; *at; next = at) {
        if (isdigit((unsigned char)*at) || *at == '.') { /* the e of 1e-3 is no name */
            at += strspn(at, "0123456789.");
            if ((*at == 'e' || *at == 'E') &&
                isdigit((unsigned char)at[1 + (at[1] == '-' || at[1] == '+')]))
                at++;
            continue;
        }
        const char *start = at;
        bool has_glyph = false;
        for (int letter = text_next(&next);
             at == start ? name_starts_with(letter) : name_goes_on_with(letter);
             letter = text_next(&next)) {
            has_glyph = has_glyph || name_of_greek(letter);
            at = next;
        }
        if (at == start) {
            at = next;
            continue;
        }
        const char after = at[strspn(at, " ")];
        const bool is_starred = after == '*' || (start > text && start[-1] == '*');
        LetterRun run =
            cut_run(arena, known, name_fold(arena, start, at - start), is_starred, after);
        run.splits = run.splits || has_glyph;
        LIST_PUSH(arena, *runs, run);
    }
}

static bool is_reserved(const char *name)
{
    static const char *const words[] = {"and", "or", "not", "inf"};
    return list_find_named(words, COUNT_OF(words), sizeof *words, name) >= 0;
}

Strings symbols_needed(Arena *arena, Spans formulas, const KnownNames *known)
{
    LetterRuns runs = {0};
    Strings letters = {0}, needed = {0};
    for (int i = 0; i < formulas.count; i++)
        add_runs(arena, known, formulas.items[i], &runs);
    for (LetterRun *run = runs.items; run < LIST_END(runs); run++) {
        run->is_left_alone = run->is_left_alone || is_reserved(run->text);
        run->splits =
            run->splits || (run->pieces.count == 1 && !strcmp(run->pieces.items[0], run->text));
        for (int k = 0; run->splits && !run->is_left_alone && k < run->pieces.count; k++)
            if (strings_find(letters, run->pieces.items[k]) < 0 && letters.count <= MODEL_MAX_NAMES)
                LIST_PUSH(arena, letters, run->pieces.items[k]);
    }
    /* rK is r times K where both are met elsewhere. */
    for (const LetterRun *run = runs.items; run < LIST_END(runs) && needed.count <= MODEL_MAX_NAMES;
         run++) {
        bool splits = true;
        for (int k = 0; k < run->pieces.count; k++)
            splits = splits && strings_find(letters, run->pieces.items[k]) >= 0;
        for (int k = 0; !run->is_left_alone && k < run->pieces.count; k++) {
            const char *name = splits ? run->pieces.items[k] : run->text;
            if (strings_find(needed, name) < 0 && !is_reserved(name))
                LIST_PUSH(arena, needed, name);
        }
    }
    return needed;
}
