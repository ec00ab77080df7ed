/* `eq` on a flow or a map. */
#include "cli/eq.h"

#include <math.h>

enum { DIGITS = 6, LINE_WIDTH = 80 };
#define FINEST_GAP 1e-14 /* relative: more digits would be noise */

/* Within totals, the eigenvalues that lead out of them are not shown. */
static int eigenvalue_count(const Model *model, const Equilibria *found, const Equilibrium *each)
{
    int totals = found->within ? found->within->totals.count : 0;
    return each->eigenvalues ? model->variable_count - totals : 0;
}

json_t *eq_json(const Model *model, const Equilibria *found)
{
    json_t *list = json_array();
    for (int i = 0; i < found->list.count; i++) {
        const Equilibrium *each = &found->list.items[i];
        json_t *at = result_json_state(model, each->at), *eigenvalues = json_array();
        for (int j = 0; j < eigenvalue_count(model, found, each); j++)
            json_array_append_new(eigenvalues,
                                  json_pack("[oo]", call_json_number(each->eigenvalues[j].re),
                                            call_json_number(each->eigenvalues[j].im)));
        json_array_append_new(list, json_pack("{so so ss ss}", "at", at, "eigenvalues", eigenvalues,
                                              "kind", each->kind, "stability",
                                              stability_name(each->stability)));
    }
    return list;
}

/* Enough digits to tell neighbours apart. */
static int digits_for(const Equilibria *found, int n)
{
    int digits = DIGITS;
    for (int i = 1; i < found->list.count; i++) {
        const double *a = found->list.items[i - 1].at, *b = found->list.items[i].at;
        double gap = FINEST_GAP;
        for (int j = 0; j < n; j++)
            gap = fmax(gap, fabs(a[j] - b[j]) / fmax(fabs(a[j]), fabs(b[j])));
        digits = (int)fmax(digits, 2 - floor(log10(gap)));
    }
    return digits;
}

static int table_width(Strings cells, int columns)
{
    int total = 0;
    for (int column = 0; column < columns; column++) {
        int widest = 0;
        for (int i = column; i < cells.count; i += columns)
            widest = (int)fmax(widest, text_width(cells.items[i]));
        total += 2 + widest;
    }
    return total;
}

/* Columns from `first` up to `end`; with rows that are numbered, to be found again in another. */
static void print_columns(const Call *call, Strings cells, int columns, int first, int end)
{
    Strings part = {0};
    for (int row = 0; row < cells.count / columns; row++) {
        LIST_PUSH(call->arena, part, row ? arena_printf(call->arena, "(%d)", row) : "");
        for (int column = first; column < end; column++)
            LIST_PUSH(call->arena, part, cells.items[row * columns + column]);
    }
    call_print(call, "\n");
    call_print_table(call, part, 1 + end - first);
}

static void print_table(const Call *call, const Model *model, const Equilibria *found)
{
    if (found->list.count == 0)
        return;
    Arena *arena = call->arena;
    int n = model->variable_count, digits = digits_for(found, n);
    Strings cells = {0};
    for (int j = 0; j < n; j++)
        LIST_PUSH(arena, cells, model->quantities[j + 1].name);
    /* The spaces set the words off from the numbers. */
    STRINGS_PUSH(arena, cells, " kind",
                 model_has(model, HAS_WHOLE_STEPS) ? " multipliers" : " eigenvalues");
    for (int i = 0; i < found->list.count; i++) {
        const Equilibrium *each = &found->list.items[i];
        for (int j = 0; j < n; j++)
            LIST_PUSH(arena, cells,
                      arena_printf(arena, "%s", number_text(each->at[j], digits).text));
        LIST_PUSH(arena, cells, arena_printf(arena, " %s", each->kind));
        const char *spectrum =
            eigenvalues_text(arena, each->eigenvalues, eigenvalue_count(model, found, each), DIGITS,
                             call->ascii ? "+/-" : "±");
        LIST_PUSH(arena, cells,
                  arena_printf(arena, " %s", each->no_jacobian ? "no Jacobian" : spectrum));
    }
    if (table_width(cells, n + 2) > LINE_WIDTH) {
        print_columns(call, cells, n + 2, 0, n + 1);
        print_columns(call, cells, n + 2, n + 1, n + 2);
        return;
    }
    call_print(call, "\n");
    call_print_table(call, cells, n + 2);
}

static bool is_unbounded(Range range)
{
    return range.lo == -EQUILIBRIA_REACH && range.hi == EQUILIBRIA_REACH;
}

/* "x, y >= 0", "v of either sign" and "z in -5..5"; `open` tells whether any has no upper limit. */
static const char *region_text(Arena *arena, const Model *model, const Range *box, bool *open)
{
    Strings positive = {0}, any = {0}, parts = {0};
    for (int slot = 1; slot <= model->variable_count; slot++) {
        if (isnan(box[slot].lo))
            LIST_PUSH(arena, positive, model->quantities[slot].name);
        else if (is_unbounded(box[slot]))
            LIST_PUSH(arena, any, model->quantities[slot].name);
    }
    *open = positive.count + any.count > 0;
    if (positive.count > 0)
        LIST_PUSH(arena, parts, arena_printf(arena, "%s >= 0", text_join(arena, positive, ", ")));
    if (any.count > 0)
        LIST_PUSH(arena, parts,
                  arena_printf(arena, "%s of either sign", text_join(arena, any, ", ")));
    for (int slot = 1; slot <= model->variable_count; slot++)
        if (!isnan(box[slot].lo) && !is_unbounded(box[slot]))
            LIST_PUSH(arena, parts,
                      arena_printf(arena, "%s in %s..%s", model->quantities[slot].name,
                                   number_text(box[slot].lo, DIGITS).text,
                                   number_text(box[slot].hi, DIGITS).text));
    return text_join(arena, parts, " and ");
}

static void print_heading(const Call *call, const Model *model, const Range *box,
                          const Equilibria *found)
{
    static const char *const nouns[2][2] = {{"equilibria", "equilibrium"},
                                            {"fixed points", "fixed point"}};
    bool open;
    int count = found->list.count;
    const char *region = region_text(call->arena, model, box, &open);
    if (found->within)
        region = arena_printf(
            call->arena,
            found->within->totals.count == 1 ? "that total and %s" : "those totals and %s", region);
    const char *const *noun = nouns[model_has(model, HAS_WHOLE_STEPS)];
    if (found->continuum) {
        call_print(call, "Infinitely many %s with %s", noun[0], region);
        if (count > 0)
            call_print(call, ", and %d on %s own", count, count == 1 ? "its" : "their");
        call_print(call, "\n");
        return;
    }
    call_print(call, "%s %s%s with %s ", count ? number_text(count, DIGITS).text : "No",
               noun[count == 1], count || found->complete ? "" : " found", region);
    if (found->complete || found->complete_elsewhere)
        call_print(call, "(none missed%s%s%s)\n", found->complete ? "" : " elsewhere",
                   open ? " up to " : "", open ? number_text(EQUILIBRIA_REACH, DIGITS).text : "");
    else
        call_print(call, "(not proved to be all)\n");
}

/* What `eq` finds for a flow or a map. */
typedef struct {
    Range box[EQUILIBRIA_MAX_VARIABLES + 1];
    Equilibria all;     /* whatever the totals */
    Equilibria started; /* within the totals that the starts give, or else the same */
} EqFindings;

static void print_found(const Call *call, const Model *model, const Range *box,
                        const Equilibria *found)
{
    print_heading(call, model, box, found);
    print_table(call, model, found);
    result_print_notes(call, found->notes);
}

static void print_words(const Call *call, const Scenario *scenario, const EqFindings *answer)
{
    const Conserved *within = answer->started.within;
    if (within)
        eq_print_totals(call, within, scenario);
    print_found(call, scenario->model, answer->box, &answer->started);
    if (within) {
        call_print(call, "\nFrom any starts at all:\n");
        print_found(call, scenario->model, answer->box, &answer->all);
    }
}

static void print_json(const Call *call, const Scenario *scenario, const EqFindings *answer)
{
    const Model *model = scenario->model;
    const Equilibria *all = &answer->all, *started = &answer->started;
    json_t *json = json_pack("{so sb so sb so}", "variables", result_json_variables(model),
                             "complete", all->complete, "equilibria", eq_json(model, all),
                             "continuum", all->continuum, "notes", result_json_texts(all->notes));
    if (started->within)
        json_object_set_new(json, "conserved",
                            json_pack("{so so sb sb so}", "totals",
                                      eq_totals_json(call->arena, started->within, scenario),
                                      "equilibria", eq_json(model, started), "complete",
                                      started->complete, "continuum", started->continuum, "notes",
                                      result_json_texts(started->notes)));
    for (int i = all->notes.count; !started->within && i < started->notes.count; i++)
        call_note(call, "%s", started->notes.items[i]);
    call_print_json(call, json);
}

/* An empty answer would mislead if the equilibrium merely lies below 0. */
static void note_negative(Arena *arena, const Scenario *scenario, EqFindings *answer)
{
    Range box[EQUILIBRIA_MAX_VARIABLES + 1];
    for (int slot = 0; slot < COUNT_OF(box); slot++)
        box[slot] = isnan(answer->box[slot].lo) ? (Range){-EQUILIBRIA_REACH, EQUILIBRIA_REACH}
                                                : answer->box[slot];
    Scenario glance = *scenario;
    glance.coarse = true;
    Equilibria below;
    Error ignored;
    EquilibriaSearch search = {.box = box, .within = answer->started.within};
    if (!equilibria_find(arena, &glance, &search, &below, &ignored) || below.list.count == 0)
        return;
    for (int slot = 1; slot <= scenario->model->variable_count; slot++) {
        const char *name = scenario->model->quantities[slot].name;
        if (below.list.items[0].at[slot - 1] < 0 && isnan(answer->box[slot].lo))
            LIST_PUSH(arena, answer->started.notes,
                      arena_printf(arena,
                                   "there is one with %s < 0; if %s can be negative, give it a "
                                   "negative start, or a range that goes below 0",
                                   name, name));
    }
}

static bool find_answer(Arena *arena, const Study *study, EqFindings *answer, Error *error)
{
    const Scenario *scenario = &study->scenario;
    const Range *given = subject_box(study);
    unsigned below_zero = equilibria_below_zero(scenario);
    for (int slot = 0; slot < COUNT_OF(answer->box); slot++) {
        bool opened = isnan(given[slot].lo) && (below_zero & VARIABLE(slot));
        answer->box[slot] = opened ? (Range){-EQUILIBRIA_REACH, EQUILIBRIA_REACH} : given[slot];
    }
    EquilibriaSearch search = {.box = answer->box};
    if (!equilibria_find(arena, scenario, &search, &answer->all, error))
        return false;
    Equilibria *started = &answer->started;
    *started = answer->all;
    search.within = conserved_find(arena, scenario, 0);
    if (search.within && !equilibria_find(arena, scenario, &search, started, error))
        return false;
    conserved_note_doubts(arena, search.within, scenario, 0, &started->notes);
    if (started->continuum)
        threshold_note(arena, scenario, search.within, &started->notes);
    else if (started->list.count == 0)
        note_negative(arena, scenario, answer);
    return true;
}

int eq_flow(const Call *call, Study *study)
{
    const Scenario *scenario = &study->scenario;
    EqFindings answer;
    Error error = {0};
    if (!find_answer(call->arena, study, &answer, &error))
        return call_fail(call, &error);
    subject_mention_defaults(call, scenario, DEFAULT_PARAMETERS);
    if (scenario->model->events.count > 0)
        call_note(call, "these are the equilibria of the equations alone, without the events");
    if (call_option(call, "json"))
        print_json(call, scenario, &answer);
    else
        print_words(call, scenario, &answer);
    return EXIT_OK;
}

int eq_map(const Call *call, Study *study)
{
    return eq_flow(call, study); /* which says "multipliers" where time has whole steps */
}
