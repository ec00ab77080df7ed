#include "solve/fit/observations.h"

#include "solve/fit/observations_matcher.h"

#include <math.h>
#include <string.h>

static ColumnCandidate candidate_for(Arena *arena, Match match, const char *label)
{
    return (ColumnCandidate){match, name_fold(arena, match.name, strlen(match.name)),
                             heading_read(arena, match.name),
                             heading_read(arena, label ? label : "")};
}

/* The candidates' formulas outlive the matcher, in `arena`. */
static Matcher matcher_new(Arena *arena, Arena *scratch, const Model *model, const Table *table)
{
    Matcher matcher = {.arena = scratch, .model = model, .table = table};
    matcher.candidates =
        NEW_ARRAY(scratch, ColumnCandidate, model->slot_count + model->definitions.count);
    for (int slot = 0; slot < model->slot_count; slot++) {
        const Quantity *quantity = &model->quantities[slot];
        const Match match = {-1, quantity->name, expr_slot(arena, slot, quantity->name), slot};
        matcher.candidates[matcher.count++] = candidate_for(scratch, match, quantity->label);
    }
    for (int i = 0; i < model->definitions.count; i++) {
        const Definition *definition = &model->definitions.items[i];
        const Symbol *symbol = scope_find(&model->scope, definition->name);
        const Match match = {-1, definition->name, symbol ? symbol->expr : definition->formula.expr,
                             -1};
        matcher.candidates[matcher.count++] = candidate_for(scratch, match, definition->label);
    }
    matcher_profile(&matcher);
    return matcher;
}

static Match match_of(const Matcher *matcher, int column)
{
    Match match = matcher->candidates[matcher->columns[column].owner].match;
    match.column = column;
    return match;
}

static bool has_definition(const Matcher *matcher)
{
    for (int i = 0; i < matcher->table->columns; i++)
        if (matcher->columns[i].owner >= matcher->model->slot_count)
            return true;
    return false;
}

static bool time_is_open(const Matcher *matcher)
{
    return matcher->candidates[SLOT_TIME].match.column < 0;
}

static bool columns_differ(const Table *table, int one, int other)
{
    for (int row = 0; row < table->rows; row++) {
        const double a = table_cell(table, row, one), b = table_cell(table, row, other);
        if (a != b && !isnan(b))
            return true;
    }
    return false;
}

/* Two tables side by side each have their own times, which one run of rows cannot hold. */
static bool check_one_time(const Matcher *matcher, int time, Error *error)
{
    const Table *table = matcher->table;
    const Heading *heading = matcher->columns[time].heading;
    int second = -1;
    for (int i = time + 2; i < table->columns; i++) {
        if (*heading->stem && strcmp(matcher->columns[i].heading->stem, heading->stem) == 0 &&
            !matcher_is_observed(matcher, i))
            second = columns_differ(table, time, i) ? i : -1;
        else if (second >= 0 && matcher_is_observed(matcher, i))
            return fail_in(error, table->path, 0,
                           "'%s' follows a second column of times, '%s', which differs from the "
                           "first: put all the times in one column, with NA in the gaps",
                           matcher_title(matcher, i), matcher_title(matcher, second));
    }
    return true;
}

static bool match_through_time(Arena *arena, Matcher *matcher, Observations *observations,
                               Error *error)
{
    const bool named = !time_is_open(matcher);
    int time = 0;
    while (named && matcher->columns[time].owner != SLOT_TIME)
        time++;
    if (!named && (time = matcher_find_time(matcher, error)) < 0)
        return false;
    matcher_assign(matcher, time, SLOT_TIME, BASIS_NAME);
    matcher_by_label(matcher);
    matcher_find_replicates(matcher);
    matcher_by_words(matcher, false);
    matcher_by_meaning(matcher);
    if (!has_definition(matcher) && !matcher_by_order(matcher, error))
        return false;
    LIST_PUSH(arena, observations->inputs, match_of(matcher, time));
    for (int i = 0; i < matcher->table->columns; i++)
        if (matcher_is_observed(matcher, i))
            LIST_PUSH(arena, observations->observed, match_of(matcher, i));
    return check_one_time(matcher, time, error);
}

static bool any_reads(const Matches *formulas, int slot)
{
    for (int i = 0; i < formulas->count; i++)
        if (expr_reads_slot(formulas->items[i].expr, slot))
            return true;
    return false;
}

static void match_row_by_row(Arena *arena, Matcher *matcher, Observations *observations)
{
    const Model *model = matcher->model;
    const int columns = matcher->table->columns;
    Matches definitions = {0};
    for (int i = model->slot_count; i < matcher->count; i++)
        LIST_PUSH(matcher->arena, definitions, matcher->candidates[i].match);
    /* A column that no formula reads is free to be time or the result, whatever its name. */
    for (int i = 0; i < columns; i++) {
        int *owner = &matcher->columns[i].owner;
        if (*owner >= 0 && *owner < model->slot_count && !any_reads(&definitions, *owner))
            *owner = -1;
    }
    Error ignored;
    const bool timed = time_is_open(matcher) && any_reads(&definitions, SLOT_TIME);
    const int time = timed ? matcher_find_time(matcher, &ignored) : -1;
    if (time >= 0 && matcher->columns[time].owner < 0)
        matcher_assign(matcher, time, SLOT_TIME, BASIS_NAME);
    else
        matcher->time_guessed = false;
    matcher_by_words(matcher, true);
    matcher_find_replicates(matcher);
    if (!has_definition(matcher))
        matcher_find_results(matcher);
    for (int i = 0; i < columns; i++)
        if (matcher->columns[i].owner >= model->slot_count)
            LIST_PUSH(arena, observations->observed, match_of(matcher, i));
    for (int i = 0; i < columns; i++) {
        const ColumnProfile *profile = &matcher->columns[i];
        if (profile->owner < 0 || profile->owner >= model->slot_count)
            continue;
        if (profile->head == i && any_reads(&observations->observed, profile->owner))
            LIST_PUSH(arena, observations->inputs, match_of(matcher, i));
        else
            matcher->columns[i].owner = -1;
    }
}

static int count_present(const Table *table, int row, const Matches *matches)
{
    int count = 0;
    for (int i = 0; i < matches->count; i++)
        count += !isnan(table_cell(table, row, matches->items[i].column));
    return count;
}

static void list_rows(Arena *arena, Arena *scratch, Observations *observations)
{
    const Table *table = observations->table;
    const Matches *inputs = &observations->inputs;
    double *places = NEW_ARRAY(scratch, double, table->rows);
    for (int row = 0; row < table->rows; row++) {
        const bool placed = count_present(table, row, inputs) == inputs->count;
        const int seen = placed ? count_present(table, row, &observations->observed) : 0;
        places[row] = seen ? table_cell(table, row, inputs->items[0].column) : NAN;
        observations->count += seen;
    }
    observations->rows = numbers_ranked(arena, places, table->rows);
}

/* A formula in both year and month needs the years as the file has them. */
static void part_times(Arena *arena, Matcher *matcher, Observations *observations)
{
    const Table *table = matcher->table;
    int joined = -1, times = 0;
    for (int i = 0; i < observations->inputs.count; i++) {
        const int column = observations->inputs.items[i].column;
        times += table->about[column].heading.kind == HEADING_TIME;
        joined = table->about[column].unjoined ? column : joined;
    }
    if (joined < 0 || times < 2)
        return;
    Table *parted = arena_copy(arena, table, 1, sizeof *table);
    parted->cells =
        arena_copy(arena, table->cells, (size_t)table->rows * table->columns, sizeof(double));
    parted->about = arena_copy(arena, table->about, table->columns, sizeof *table->about);
    parted->about[joined].notes = (TableNotes){0};
    for (int row = 0; row < table->rows; row++)
        parted->cells[row * table->columns + joined] = table->about[joined].unjoined[row];
    matcher->table = observations->table = parted;
}

/* A table such as "x, F" sets a definition against a variable, not against time. */
static bool tabulates(const Matcher *matcher)
{
    int first = 0;
    while (first + 1 < matcher->table->columns && matcher->columns[first].owner < 0 &&
           matcher->columns[first].use == COLUMN_BOOKKEEPING)
        first++;
    return time_is_open(matcher) && matcher->columns[first].owner >= 0 && has_definition(matcher) &&
           (first == 0 || matcher->table->clock < 0);
}

static bool fail_to_observe(const Matcher *matcher, bool through_time, Error *error)
{
    int last = matcher->table->columns - 1;
    while (last > 0 && !matcher_is_open(matcher, last))
        last--;
    bool has_input = false;
    for (int i = 0; i < matcher->count; i++)
        has_input |= matcher->candidates[i].match.column >= 0;
    if (!has_input)
        return fail_in(error, matcher->table->path, 0,
                       "no column is named after anything in the formula (the columns are %s): "
                       "name them in order as the formula does, with --columns, or in a lesson "
                       "after a colon",
                       matcher_titles(matcher));
    const int example = through_time && matcher->model->variable_count ? 1 : matcher->count - 1;
    return fail_in(error, matcher->table->path, 0,
                   "no column is named after what the model computes (the columns are %s): say "
                   "which one is, in the manner of %s",
                   matcher_titles(matcher),
                   matcher_naming(matcher, last, matcher->candidates[example].match.name));
}

static bool match_table(Arena *arena, Matcher *matcher, Observations *observations, Error *error)
{
    const Table *table = matcher->table;
    const bool formula = !model_has(matcher->model, HAS_DYNAMICS);
    matcher_by_name(matcher);
    *observations = (Observations){.table = table, .through_time = !formula && !tabulates(matcher)};
    matcher_by_letters(matcher, formula);
    if (!observations->through_time)
        match_row_by_row(arena, matcher, observations);
    else if (!match_through_time(arena, matcher, observations, error))
        return false;
    if (observations->observed.count == 0)
        return fail_to_observe(matcher, observations->through_time, error);
    if (observations->inputs.count == 0)
        return fail_in(error, table->path, 0,
                       "no column is named after anything in the formula (the columns are %s)",
                       matcher_titles(matcher));
    part_times(arena, matcher, observations);
    list_rows(arena, matcher->arena, observations);
    if (observations->count == 0)
        return fail_in(error, table->path, 0, "no row has a value for both %s and %s",
                       table->names[observations->inputs.items[0].column],
                       table->names[observations->observed.items[0].column]);
    return true;
}

/* Whether any column is observed on better grounds than order; or, with BASIS_NAME, by name. */
static bool has_evidence(const Matcher *matcher, MatchBasis weakest)
{
    for (int i = 0; i < matcher->table->columns; i++)
        if (matcher_is_observed(matcher, i) && matcher->columns[i].basis <= weakest)
            return true;
    return false;
}

/* Groups of rows are separate series if the model knows one by name. They stay together if they
 * are places or repeats, or if the model asks for their column of values by name. */
static bool prefers_spread(const Matcher *flat, const Matcher *spread, bool through_time)
{
    const HeadingKind kind = flat->table->groups.kind;
    if (kind == HEADING_REPLICATE || kind == HEADING_PLACE)
        return false;
    return has_evidence(spread, BASIS_MEANING) ||
           (through_time && kind != HEADING_ID && !has_evidence(flat, BASIS_NAME));
}

bool observations_match(Arena *arena, const Model *model, const Table *table,
                        Observations *observations, Error *error)
{
    Arena *scratch = arena_new();
    Matcher matcher = matcher_new(arena, scratch, model, table);
    bool ok = match_table(arena, &matcher, observations, error);
    if (table->groups.spread) {
        Table *spread = arena_copy(arena, table->groups.spread, 1, sizeof *spread);
        spread->mention = table->mention;
        Matcher other = matcher_new(arena, scratch, model, spread);
        Observations apart;
        Error why;
        const bool matched = match_table(arena, &other, &apart, &why);
        if (prefers_spread(&matcher, &other, observations->through_time)) {
            matcher = other;
            *observations = apart;
            ok = matched;
            if (!ok)
                *error = why;
        }
    }
    if (ok)
        matcher_tell(arena, &matcher, observations);
    arena_free(scratch);
    return ok;
}
