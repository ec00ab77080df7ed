/* What a reader must be told of how a table was read and matched. A doubt is a guess that could
 * change the answer, and says how to settle it. */
#include "solve/fit/observations_matcher.h"

#include <math.h>
#include <string.h>

typedef struct {
    Arena *arena; /* of the notes */
    const Matcher *matcher;
    const Table *table;
    Observations *observations;
    const char *naming; /* that confirms the match */
} NoteWriter;

PRINTF_LIKE(3, 4)
static void tell(const NoteWriter *writer, bool doubt, const char *format, ...)
{
    enum { MOST_NOTES = 20 }; /* a wide table can have one for each of its columns */
    Observations *observations = writer->observations;
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vprintf(writer->arena, format, arguments);
    va_end(arguments);
    const int told = doubt ? observations->doubts.count : observations->notes.count;
    if (told >= MOST_NOTES || strings_find(observations->notes, text) >= 0)
        return;
    LIST_PUSH(writer->arena, observations->notes, text);
    if (doubt)
        LIST_PUSH(writer->arena, observations->doubts, text);
}

static void pass_on(const NoteWriter *writer, TableNotes notes)
{
    for (int i = 0; i < notes.count; i++)
        tell(writer, notes.items[i].doubt, "%s", notes.items[i].text);
}

static const char *role_of(const NoteWriter *writer, int column)
{
    return observations_role(writer->observations, column);
}

/* The naming that would take only the first group, from the table that has a column for each. */
static const char *first_group_naming(const NoteWriter *writer)
{
    Arena *scratch = writer->matcher->arena;
    Table spread = *writer->table->groups.spread;
    spread.mention = writer->table->mention;
    const char **roles = NEW_ARRAY(scratch, const char *, spread.columns);
    roles[0] = writer->observations->inputs.items[0].name;
    roles[1] = writer->observations->observed.items[0].name;
    return table_naming(scratch, &spread, roles);
}

static void tell_groups(const NoteWriter *writer)
{
    const TableGroups *groups = &writer->table->groups;
    if (!groups->name)
        return;
    if (writer->table->named || groups->kind == HEADING_REPLICATE)
        tell(writer, false, "the rows of every '%s' (%s) are used together, as replicates",
             groups->name, groups->members);
    else if (!groups->spread || writer->table->columns > 2)
        tell(writer, true,
             "the rows of every '%s' (%s) are used together, as replicates: confirm that with %s",
             groups->name, groups->members, writer->naming);
    else
        tell(writer, true,
             "the rows of every '%s' (%s) are used together, as replicates: confirm that with %s, "
             "or pick one with %s",
             groups->name, groups->members, writer->naming, first_group_naming(writer));
}

/* The columns that have this basis and head their replicates, as "hare as x". */
static Strings pairs_by(const NoteWriter *writer, MatchBasis basis)
{
    const Matcher *matcher = writer->matcher;
    Strings pairs = {0};
    for (int i = 0; i < writer->table->columns; i++)
        if (role_of(writer, i) && matcher->columns[i].basis == basis &&
            matcher->columns[i].head == i)
            LIST_PUSH(matcher->arena, pairs,
                      arena_printf(matcher->arena, "%.20s as %s", matcher_title(matcher, i),
                                   role_of(writer, i)));
    return pairs;
}

static Strings unused_columns(const NoteWriter *writer, ColumnUse use)
{
    const Matcher *matcher = writer->matcher;
    Strings titles = {0};
    for (int i = 0; i < writer->table->columns; i++)
        if (!role_of(writer, i) && matcher->columns[i].use == use &&
            !observations_is_part_of_time(writer->observations, i))
            LIST_PUSH(matcher->arena, titles, matcher_title(matcher, i));
    return titles;
}

static void tell_choices(const NoteWriter *writer)
{
    const Matcher *matcher = writer->matcher;
    Arena *scratch = matcher->arena;
    const Strings guessed = pairs_by(writer, BASIS_GUESS), meant = pairs_by(writer, BASIS_MEANING);
    const Strings spare = unused_columns(writer, COLUMN_MEASURE);
    if (matcher->time_guessed)
        tell(writer, true,
             "no heading says which column is time, so order chose '%s': confirm or change that "
             "with %s",
             matcher_title(matcher, writer->observations->inputs.items[0].column), writer->naming);
    if (guessed.count && spare.count)
        tell(writer, true,
             "no name decides between the columns, so order chose %s, leaving out %s: confirm or "
             "change that with %s",
             table_list(scratch, guessed), table_list(scratch, spare), writer->naming);
    else if (guessed.count)
        tell(
            writer, true,
            "no name says which column is which, so order chose %s: confirm or change that with %s",
            table_list(scratch, guessed), writer->naming);
    if (meant.count)
        tell(writer, false, "the meaning of the headings gives %s", table_list(scratch, meant));
    const Strings conditions = unused_columns(writer, COLUMN_CONDITION);
    const Strings bookkeeping = unused_columns(writer, COLUMN_BOOKKEEPING);
    const bool by_elimination = guessed.count || pairs_by(writer, BASIS_ELIMINATION).count;
    if (conditions.count && by_elimination)
        tell(writer, false,
             "conditions, constants, other times and derived values are left out: %s",
             table_list(scratch, conditions));
    if (bookkeeping.count)
        tell(writer, false, "row numbers, labels, spreads and sample sizes are left out: %s",
             table_list(scratch, bookkeeping));
}

static void tell_replicates(const NoteWriter *writer, int head)
{
    const Matcher *matcher = writer->matcher;
    Strings titles = {0};
    const char **headings = writer->table->headings;
    bool sure = true, asked = true;
    for (int i = 0; i < writer->table->columns; i++) {
        const ColumnProfile *profile = &matcher->columns[i];
        if (profile->owner != matcher->columns[head].owner || !role_of(writer, i))
            continue;
        if (i < head || !matcher_is_observed(matcher, i))
            return;
        const bool same = strcmp(headings[i], headings[head]) == 0;
        const Heading whole = heading_read(matcher->arena, headings[i]);
        LIST_PUSH(matcher->arena, titles, headings[i]);
        sure = sure && (same || profile->repeats || heading_has(&whole, HEADING_REPLICATE));
        asked = asked && profile->head == i && (same || writer->table->named);
    }
    if (titles.count < 2 || asked)
        return;
    if (sure)
        tell(writer, false, "%s are replicates of %s, and all are used",
             table_list(matcher->arena, titles), role_of(writer, head));
    else
        tell(writer, true,
             "%s are taken for replicates of %s, and all are used: confirm or change that with %s",
             table_list(matcher->arena, titles), role_of(writer, head), writer->naming);
}

/* Reports of an epidemic give the new cases, or their sum, more often than those ill at a time. */
static bool may_count_cases(const Matcher *matcher, int column, const Heading *whole)
{
    static const char *const sums = " newly daily weekly monthly incidence incident total ever "
                                    "confirmed reported diario confirmado ";
    const ColumnProfile *profile = &matcher->columns[column];
    if (profile->basis == BASIS_NAME || heading_says(whole, " active current ativo activo "))
        return false;
    if (profile->basis == BASIS_MEANING && heading_says(whole, " case caso cas infection "))
        return true;
    return matcher_is_infected(matcher, profile->owner) && heading_says(whole, sums) &&
           !heading_says(&matcher->candidates[profile->owner].label, sums);
}

/* Headings that say the column is not quite the thing that it was matched with. */
static void tell_misfit(const NoteWriter *writer, int column)
{
    const Matcher *matcher = writer->matcher;
    const ColumnProfile *profile = &matcher->columns[column];
    if (!matcher_is_variable(matcher, profile->owner) || writer->table->named)
        return;
    const ColumnCandidate *variable = &matcher->candidates[profile->owner];
    const Heading whole = heading_read(matcher->arena, writer->table->headings[column]);
    const bool derived = heading_has(&whole, HEADING_DERIVED) &&
                         !heading_has(&variable->label, HEADING_DERIVED) &&
                         !heading_has(&variable->name, HEADING_DERIVED);
    if (derived && (profile->basis != BASIS_NAME || heading_says(&whole, " log ln ")))
        tell(writer, true,
             "'%.40s' is compared with %s itself, not with its logarithm, change or sum: for that, "
             "add a definition such as y = ln(N) and give the column its name; or confirm this "
             "with %s",
             writer->table->headings[column], variable->match.name, writer->naming);
    else if (may_count_cases(matcher, column, &whole))
        tell(writer, true,
             "'%s' is taken for those infected at each time (%s), not for new or total cases: for "
             "all cases so far, give C' the model's own rate of infection and name the column C; "
             "or confirm this with %s",
             matcher_title(matcher, column), variable->match.name, writer->naming);
}

/* Whether an unused column, with few values, tells apart the rows that share a time. */
static bool splits_moments(const NoteWriter *writer, int column)
{
    enum { MOST_LEVELS = 60 };
    const Observations *observations = writer->observations;
    const Match *time = &observations->inputs.items[0], other = {.column = column};
    double levels[MOST_LEVELS];
    int count = 0, ties = 0, splits = 0;
    for (int i = 0; i < observations->rows.count; i++) {
        const double value = observations_at(observations, i, &other);
        int level = 0;
        while (level < count && levels[level] != value)
            level++;
        if (isnan(value) || level == MOST_LEVELS)
            continue;
        if (level == count)
            levels[count++] = value;
        if (i == 0 ||
            observations_at(observations, i, time) != observations_at(observations, i - 1, time))
            continue;
        ties++;
        splits += value != observations_at(observations, i - 1, &other);
    }
    const bool timed = writer->matcher->columns[column].heading->kind == HEADING_TIME;
    const bool few = count < MOST_LEVELS && 2 * count <= observations->rows.count;
    return splits > 0 && (timed || (few && 3 * ties >= observations->rows.count));
}

/* Whether another column of times runs at a changing pace beside the one that is used. */
static bool is_out_of_step(const NoteWriter *writer, int column)
{
    const double slack = 0.02; /* of the whole span, for rounding */
    const int time = writer->observations->inputs.items[0].column;
    const Range own = writer->matcher->columns[time].extent,
                other = writer->matcher->columns[column].extent;
    for (int row = 0; row < writer->table->rows; row++)
        if (fabs((table_cell(writer->table, row, time) - own.lo) / (own.hi - own.lo) -
                 (table_cell(writer->table, row, column) - other.lo) / (other.hi - other.lo)) >
            slack)
            return true;
    return false;
}

/* Of two columns of times that both move on in every row, neither is a part of the other. */
static void tell_rival_time(const NoteWriter *writer, int column)
{
    const Matcher *matcher = writer->matcher;
    const int time = writer->observations->inputs.items[0].column;
    const ColumnProfile *profile = &matcher->columns[column];
    if (profile->heading->kind != HEADING_TIME || !profile->rising ||
        !matcher->columns[time].rising || !writer->observations->through_time ||
        writer->table->named || profile->owner >= 0 || strcmp(writer->table->names[time], "t") == 0)
        return;
    for (int row = 1; row < writer->table->rows; row++)
        if (table_cell(writer->table, row, column) == table_cell(writer->table, row - 1, column) &&
            table_cell(writer->table, row, time) != table_cell(writer->table, row - 1, time))
            return;
    if (!profile->even && is_out_of_step(writer, column))
        tell(writer, true,
             "time is taken from '%s', though '%s' runs at another pace: confirm or change that "
             "with %s",
             matcher_title(matcher, time), matcher_title(matcher, column), writer->naming);
}

static void tell_unused(const NoteWriter *writer, int column)
{
    const Matcher *matcher = writer->matcher;
    const ColumnProfile *profile = &matcher->columns[column];
    const HeadingKind kind = profile->heading->kind;
    const char *title = matcher_title(matcher, column);
    if (profile->owner > matcher->model->variable_count &&
        profile->owner < matcher->model->slot_count)
        tell(writer, true,
             "the column '%s' is not used: a parameter cannot follow a column, so %s has one value "
             "throughout; write it as a formula in t, or if one value is meant say so with %s",
             title, matcher->candidates[profile->owner].match.name, writer->naming);
    const bool innocent =
        kind == HEADING_ID || kind == HEADING_REPLICATE || kind == HEADING_SPREAD ||
        kind >= HEADING_MEAN ||
        (profile->use == COLUMN_BOOKKEEPING && kind == HEADING_UNKNOWN && !*profile->heading->stem);
    const ColumnProfile *clock = &matcher->columns[writer->observations->inputs.items[0].column];
    /* The day of the month goes round while the month moves on. */
    const bool outruns = kind == HEADING_TIME && profile->rising && !profile->constant &&
                         !clock->rising && writer->observations->through_time;
    if (innocent || writer->table->named || !(outruns || splits_moments(writer, column)))
        return;
    const char *time = matcher_title(matcher, writer->observations->inputs.items[0].column);
    if (kind == HEADING_TIME)
        tell(writer, true,
             "time is taken from '%s' alone, though '%s' seems to be part of it: join the two in "
             "one column, such as a date, or confirm or change the choice with %s",
             time, title, writer->naming);
    else
        tell(
            writer, true,
            "rows that share a value of '%s' differ in '%s', but are used together, as replicates: "
            "if they are, confirm it with %s; if not, keep only the rows of one, or give each its "
            "own time",
            time, title, writer->naming);
}

/* Two series whose labels were lost look like replicates, but for their sizes. */
static void tell_unlike_rows(const NoteWriter *writer)
{
    enum { FEWEST_TIES = 4 };
    const Observations *observations = writer->observations;
    const Match *time = observations->inputs.items, *value = observations->observed.items;
    double sums[2] = {0, 0};
    int ties = 0;
    for (int i = 1, first = 0; i < observations->rows.count; i++) {
        if (observations_at(observations, i, time) != observations_at(observations, first, time))
            first = i;
        const double a = observations_at(observations, first, value);
        const double b = observations_at(observations, i, value);
        if (i == first + 1 && !isnan(a + b)) {
            sums[0] += fabs(a);
            sums[1] += fabs(b);
            ties++;
        }
    }
    if (ties >= FEWEST_TIES && fmax(sums[0], sums[1]) > REPLICATE_RATIO * fmin(sums[0], sums[1]))
        tell(writer, true,
             "rows that share a time are used as replicates, though they differ much in size: if "
             "they are separate series add a column 'species', and if not confirm it with %s",
             writer->naming);
}

static void tell_lost_rows(const NoteWriter *writer)
{
    const Observations *observations = writer->observations;
    for (int k = 0; k < observations->inputs.count; k++) {
        const int input = observations->inputs.items[k].column;
        int lost = 0, first = 0;
        for (int row = writer->table->rows - 1; row >= 0; row--) {
            bool seen = false;
            for (int i = 0; i < observations->observed.count; i++)
                seen |=
                    !isnan(table_cell(writer->table, row, observations->observed.items[i].column));
            if (seen && isnan(table_cell(writer->table, row, input))) {
                lost++;
                first = writer->table->lines[row];
            }
        }
        if (lost > 0)
            tell(
                writer, observations->through_time,
                "rows without a value of '%s' are left out (%d, the first on line %d): fill it in, "
                "or remove them",
                matcher_title(writer->matcher, input), lost, first);
    }
}

void matcher_tell(Arena *arena, const Matcher *matcher, Observations *observations)
{
    const Table *table = matcher->table;
    const char **roles = NEW_ARRAY(matcher->arena, const char *, table->columns);
    for (int i = 0; i < table->columns; i++)
        roles[i] = observations_role(observations, i);
    const NoteWriter writer = {arena, matcher, table, observations,
                               table_naming(matcher->arena, table, roles)};
    pass_on(&writer, table->notes);
    tell_groups(&writer);
    tell_choices(&writer);
    for (int column = 0; column < table->columns; column++) {
        if (!roles[column]) {
            tell_unused(&writer, column);
            tell_rival_time(&writer, column);
            continue;
        }
        pass_on(&writer, table->about[column].notes);
        tell_replicates(&writer, column);
        tell_misfit(&writer, column);
    }
    if (observations->through_time && !table->named && observations->doubts.count == 0)
        tell_unlike_rows(&writer);
    tell_lost_rows(&writer);
}
