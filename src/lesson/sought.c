#include "lesson/sought.h"

#include <string.h>

enum { NOUN_LETTERS = 3 }; /* a shorter word in a label is a symbol, or says nothing */

static bool is_measure(Words words, int at)
{
    int length;
    for (const UnitWord *row = unit_words; row->words; row++)
        if (words_match(words, at, row->words))
            return true;
    return number_word_at(scale_words, words, at, &length);
}

/* The nouns of a label or a unit, as far as any "per". `text` may be NULL. */
static void add_nouns(Arena *arena, const char *text, bool with_measures, Referent *referent)
{
    const Words words = words_of(arena, text ? text : "");
    for (int at = 0; at < words.count && !words_match(words, at, vocabulary.per); at++)
        if (words.items[at].kind == WORD_LETTERS && strlen(words.items[at].key) >= NOUN_LETTERS &&
            !words_match(words, at, vocabulary.fillers) &&
            (!is_measure(words, at) || (with_measures && !words_match(words, at - 1, "a|an"))))
            LIST_PUSH(arena, referent->nouns, words.items[at].key);
}

static const char *name_of(Arena *arena, const Model *model, int slot)
{
    const char *name = model->quantities[slot].name;
    return name_fold(arena, name, strlen(name));
}

static void add_quantity(Arena *arena, const Model *model, int slot, Referent *referent)
{
    LIST_PUSH(arena, referent->names, name_of(arena, model, slot));
    add_nouns(arena, model->quantities[slot].label, false, referent);
}

static bool stands_at(Arena *arena, const Model *model, int slot, Words words, int at)
{
    Referent quantity = {0};
    int length;
    add_quantity(arena, model, slot, &quantity);
    const char *name = referent_name_at(arena, words, at, &length);
    return length && (strcmp(name, quantity.names.items[0]) == 0 ||
                      referent_has_noun(&quantity, words.items[at].key));
}

static bool is_mentioned(Arena *arena, const Model *model, int slot, Words words)
{
    for (int at = 0; at < words.count; at++)
        if (stands_at(arena, model, slot, words, at))
            return true;
    return false;
}

/* What `all` has and `own` has not. */
static Referent apart_from(Arena *arena, const Referent *all, const Referent *own)
{
    Referent rest = {0};
    for (int i = 0; i < all->names.count; i++)
        if (!referent_has_name(own, all->names.items[i]))
            LIST_PUSH(arena, rest.names, all->names.items[i]);
    for (int i = 0; i < all->nouns.count; i++)
        if (!referent_has_noun(own, all->nouns.items[i]))
            LIST_PUSH(arena, rest.nouns, all->nouns.items[i]);
    return rest;
}

/* The word after "where does the" or "how many thousand", or -1. */
static int subject_at(Words asked)
{
    int at = words_find(asked, vocabulary.openers), length;
    if (at < 0)
        return -1;
    at += words_match(asked, at, vocabulary.openers);
    at += words_match(asked, at, "the");
    at += number_word_at(scale_words, asked, at, &length) ? length : 0;
    return words_match(asked, at + 1, "'") ? -1 : at;
}

/* The variables that the unit counts, or else that the question opens with. */
static void add_variables(Arena *arena, const Sheet *sheet, Words asked, Wording *wording)
{
    const Model *model = sheet->step->panels[0].model;
    const Expr *key = sheet->step->question.key.x;
    const Expr *measured = key->op == OP_QUERY && key->count > 0 ? key->args[0] : key;
    const Referent counted = wording->sought;
    const int subject = subject_at(asked);
    for (int slot = 1; slot <= model->variable_count; slot++) {
        Referent variable = {0};
        add_quantity(arena, model, slot, &variable);
        const bool is_counted =
            apart_from(arena, &variable, &counted).nouns.count < variable.nouns.count ||
            (measured->op == OP_SLOT && measured->slot == slot);
        if ((counted.nouns.count && is_counted) ||
            (subject >= 0 && stands_at(arena, model, slot, asked, subject)))
            add_quantity(arena, model, slot, &wording->sought);
    }
}

/* A parameter whose label is just what the unit counts, as that of E is "boats". */
static void add_parameters(Arena *arena, const Model *model, Referent *sought)
{
    for (int slot = model->first_parameter; slot < model->slot_count; slot++) {
        const char *label = model->quantities[slot].label;
        if (label && referent_has_noun(sought, label))
            add_quantity(arena, model, slot, sought);
    }
}

static Referent others_of(Arena *arena, const Sheet *sheet, Words asked, const Wording *wording)
{
    const Model *model = sheet->step->panels[0].model;
    const Expr *key = sheet->step->question.key.x;
    const Referent *sought = &wording->sought;
    Referent all = {0};
    for (int slot = 1; slot <= model->variable_count; slot++)
        add_quantity(arena, model, slot, &all);
    for (int i = 0; i < sheet->lesson->steps.count; i++)
        add_nouns(arena, sheet->lesson->steps.items[i].question.units[0].name, false, &all);
    if (wording->is_level)
        add_quantity(arena, model, SLOT_TIME, &all);
    if (sought->names.count == 0)
        all.names.count = 0;
    if (sought->nouns.count == 0)
        all.nouns.count = 0;
    /* K/2 is not K. Any other parameter may well be the answer's name. */
    for (int slot = model->first_parameter; slot < model->slot_count; slot++)
        if (key->op > OP_QUERY && !key->has_query && expr_reads_slot(key, slot) &&
            !is_mentioned(arena, model, slot, asked))
            LIST_PUSH(arena, all.names, name_of(arena, model, slot));
    return apart_from(arena, &all, sought);
}

void sought_by_question(Arena *arena, const Sheet *sheet, Words asked, Wording *wording)
{
    const Panel *panel = &sheet->step->panels[0];
    const Unit *unit = &wording->unit;
    add_nouns(arena, unit->name, false, &wording->sought);
    if (unit->parts[0][DIMENSION_TIME].power) {
        add_quantity(arena, panel->model, SLOT_TIME, &wording->sought);
    } else {
        add_variables(arena, sheet, asked, wording);
        add_parameters(arena, panel->model, &wording->sought);
        wording->is_level = wording->sought.names.count > 0 &&
                            !unit->parts[1][DIMENSION_TIME].power &&
                            (unit->noun || words_find(asked, vocabulary.derived) < 0);
    }
    const int rate = words_find(asked, "/ dt");
    wording->rate = rate > 0 ? asked.items[rate - 1].key : NULL;
    wording->others = others_of(arena, sheet, asked, wording);
    wording->is_per_head = words_find(asked, vocabulary.per_head) >= 0 ||
                           (panel->view.view == &percapita_view &&
                            words_find(asked, "line|curve") >= 0 && !wording->rate);
}

static bool is_time(Arena *arena, const char *label)
{
    Unit unit;
    Error error;
    return label && unit_parse(arena, span_of(arena, label), &unit, &error) &&
           unit.parts[0][DIMENSION_TIME].power;
}

/* By its label, its unit, and the model's quantities that these or the lesson put on it. */
static Referent axis_referent(Arena *arena, const Model *model, const char *label, Labelleds drawn)
{
    Referent axis = {0};
    const Words words = words_of(arena, label ? label : "");
    int length;
    const char *first = referent_name_at(arena, words, 0, &length);
    if (length && (length == words.count || words_match(words, length, ",")))
        LIST_PUSH(arena, axis.names, first);
    for (int i = 0; i < drawn.count; i++)
        if (drawn.items[i].expr->name)
            LIST_PUSH(arena, axis.names, drawn.items[i].expr->name);
    for (int slot = 0; slot <= model->variable_count; slot++)
        if (strings_find(axis.names, name_of(arena, model, slot)) >= 0 ||
            (slot > SLOT_TIME && stands_at(arena, model, slot, words, 0)))
            add_quantity(arena, model, slot, &axis);
    return axis;
}

void sought_by_axes(Arena *arena, const Sheet *sheet, const Figure *figure, Wording wordings[2])
{
    const Panel *panel = &sheet->step->panels[0];
    const char *const labels[] = {figure->x.label, figure->y.label};
    Referent axes[] = {axis_referent(arena, panel->model, labels[0], panel->view.x),
                       axis_referent(arena, panel->model, labels[1], panel->view.y)};
    /* "Million" tells a height from a time, but not one amount from another. */
    const bool timed = is_time(arena, labels[0]) || strings_find(axes[0].names, "t") >= 0;
    if (timed && panel->view.view == &time_view)
        LIST_PUSH(arena, axes[0].names, "t");
    if (strings_find(axes[0].names, "y") < 0 || strings_find(axes[1].names, "x") < 0) {
        LIST_PUSH(arena, axes[0].names, "x");
        LIST_PUSH(arena, axes[1].names, "y");
    }
    for (int i = 0; i < 2; i++) {
        add_nouns(arena, labels[i], timed, &axes[i]);
        add_nouns(arena, sheet->step->question.units[i].name, timed, &axes[i]);
    }
    for (int i = 0; i < 2; i++) {
        wordings[i].sought = wordings[1 - i].others = apart_from(arena, &axes[i], &axes[1 - i]);
        for (int j = 0; j < axes[i].nouns.count; j++)
            LIST_PUSH(arena, wordings[i].nouns, axes[i].nouns.items[j]);
    }
}
