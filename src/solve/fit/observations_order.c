/* Order, the last resort: for the time, and for columns that no name or meaning accounts for. */
#include "solve/fit/observations_matcher.h"

#include <string.h>

const char *matcher_title(const Matcher *matcher, int column)
{
    const Table *table = matcher->table;
    const char *title = table->named ? table->headings[column] : table->names[column];
    return text_fit(matcher->arena, title, TABLE_NAME_SHOWN);
}

const char *matcher_titles(const Matcher *matcher)
{
    const Table *table = matcher->table;
    return table_list(matcher->arena, (Strings){table->names, table->columns, table->columns});
}

const char *matcher_naming(const Matcher *matcher, int column, const char *role)
{
    const Table *table = matcher->table;
    const char **roles = NEW_ARRAY(matcher->arena, const char *, table->columns);
    for (int i = 0; i < table->columns; i++) {
        const int owner = matcher->columns[i].owner;
        if (role && matcher->columns[i].head == column)
            roles[i] = role;
        else if (owner >= 0)
            roles[i] = matcher->candidates[owner].match.name;
    }
    return table_naming(matcher->arena, table, roles);
}

/* A row counter gives way to a column beside it that looks more like time. */
static bool yields_to_next(const Matcher *matcher, int column)
{
    if (column + 2 >= matcher->table->columns || matcher->columns[column].owner >= 0)
        return false;
    const ColumnProfile *own = &matcher->columns[column], *next = own + 1;
    if (next->owner >= 0 || next->heading->kind == HEADING_COUNT)
        return false;
    const bool label = own->use == COLUMN_BOOKKEEPING;
    return (label && (next->rising || !own->rising)) ||
           (own->counter && next->even && !next->counter);
}

static int find_even_column(const Matcher *matcher, int except)
{
    for (int i = 0; i < matcher->table->columns; i++) {
        const ColumnProfile *profile = &matcher->columns[i];
        if (i != except && profile->even && profile->owner < 0 &&
            profile->use != COLUMN_BOOKKEEPING)
            return i;
    }
    return -1;
}

int matcher_find_time(Matcher *matcher, Error *error)
{
    const Table *table = matcher->table;
    const int clock = table->clock;
    if (clock >= 0 && !matcher_is_variable(matcher, matcher->columns[clock].owner))
        return clock;
    const char *next = table->headings[table->columns - 1];
    if (!table->named && (strstr(next, "t+1") || strstr(next, "t + 1"))) {
        error_set(
            error, table->path, 0,
            "this table sets each step against the next, and has no time: fit the right side "
            "as a plain formula, such as \"y = R x/(1 + a x)\", and name the columns x and y");
        return -1;
    }
    int first = 0;
    while (!table->named && yields_to_next(matcher, first))
        first++;
    const ColumnProfile *profile = &matcher->columns[first];
    const int even = profile->even || table->named ? -1 : find_even_column(matcher, first);
    if (matcher_is_variable(matcher, profile->owner)) {
        error_set(error, table->path, 0,
                  "the first column must be time, but its heading is the variable %s: head the "
                  "column of times 't' (the columns are %s)",
                  matcher_title(matcher, first), matcher_titles(matcher));
        return -1;
    }
    if (even >= 0 && (profile->heading->kind == HEADING_COUNT || profile->constant)) {
        error_set(error, table->path, 0,
                  "the first column must be time, but '%s' does not look it: head the column of "
                  "times 't' (the columns are %s)",
                  matcher_title(matcher, first), matcher_titles(matcher));
        return -1;
    }
    matcher->time_guessed = !table->named && (first > 0 || table->words_first || even >= 0 ||
                                              !profile->rising || profile->use != COLUMN_MEASURE);
    return first;
}

/* The open columns of the best use that there is, down to `worst`. */
static Integers best_columns(const Matcher *matcher, ColumnUse worst)
{
    Integers columns = {0};
    for (ColumnUse use = COLUMN_MEASURE; use <= worst && columns.count == 0; use++)
        for (int i = 0; i < matcher->table->columns; i++)
            if (matcher_is_open(matcher, i) && matcher->columns[i].use == use)
                LIST_PUSH(matcher->arena, columns, i);
    return columns;
}

static int count_unowned(const Matcher *matcher, ColumnUse worst)
{
    int count = 0;
    for (int i = 0; i < matcher->table->columns; i++)
        count += matcher->columns[i].owner < 0 && matcher->columns[i].use <= worst &&
                 matcher->columns[i].heading->kind != HEADING_TIME;
    return count;
}

/* "N1, N2" are replicates of one variable only if there are not two for them. */
static void part_replicates(Matcher *matcher, int variables)
{
    if (count_unowned(matcher, COLUMN_MEASURE) > variables)
        return;
    for (int i = 0; i < matcher->table->columns; i++)
        if (matcher->columns[i].owner < 0 && !matcher->columns[i].repeats)
            matcher->columns[i].head = i;
}

/* Of too many columns, those headed "count" or "mean", if they are just enough. */
static Integers prefer_counts(const Matcher *matcher, Integers columns, int wanted)
{
    Integers counts = {0};
    for (int i = 0; i < columns.count; i++) {
        const ColumnProfile *profile = &matcher->columns[columns.items[i]];
        if (profile->heading->kind >= HEADING_MEAN && 2 * profile->filled >= matcher->table->rows)
            LIST_PUSH(matcher->arena, counts, columns.items[i]);
    }
    return counts.count == wanted ? counts : columns;
}

/* "H, L" for "lynx, hares": each column to the one variable with its initial, if all have one. */
static Integers order_by_initials(const Matcher *matcher, Integers columns, Integers open)
{
    Integers ordered = {0};
    for (int i = 0; i < columns.count && columns.count == open.count; i++) {
        const char initial = *matcher->columns[columns.items[i]].heading->plain;
        for (int k = 0; k < open.count; k++) {
            const char *name = matcher->candidates[open.items[k]].name.plain;
            if (initial && name[0] == initial && !name[1])
                LIST_PUSH(matcher->arena, ordered, open.items[k]);
        }
        if (ordered.count != i + 1)
            return open;
        for (int k = 0; k < i; k++)
            if (ordered.items[k] == ordered.items[i])
                return open;
    }
    return ordered.count ? ordered : open;
}

static bool refuse_order(const Matcher *matcher, int column, int variable, Integers open,
                         Error *error)
{
    if (matcher->columns[column].heading->kind == HEADING_DERIVED)
        return fail_in(error, matcher->table->path, 0,
                       "'%s' is worked out from changes, and is none of the model's variables: for "
                       "all cases so far give C' the model's own rate of infection, or for new "
                       "cases in one unit of time define C as that rate (add up counts over longer "
                       "periods); then name the column as in %s",
                       matcher_title(matcher, column), matcher_naming(matcher, column, "C"));
    int other = variable;
    for (int i = open.count - 1; i >= 0; i--)
        if (!matcher_contradicts(matcher, column, open.items[i]))
            other = open.items[i];
    Strings names = {0};
    for (int i = 0; i < open.count; i++)
        LIST_PUSH(matcher->arena, names, matcher->candidates[open.items[i]].match.name);
    return fail_in(
        error, matcher->table->path, 0,
        "by order '%s' would be %s, which it does not look like: the columns are %s, and "
        "the variables %s; say which is which, as in %s",
        matcher_title(matcher, column), matcher->candidates[variable].match.name,
        matcher_titles(matcher), table_list(matcher->arena, names),
        matcher_naming(matcher, column, matcher->candidates[other].match.name));
}

bool matcher_by_order(Matcher *matcher, Error *error)
{
    const int variables = matcher->model->variable_count;
    Integers open = {0};
    for (int i = 1; i <= variables; i++)
        if (matcher->candidates[i].match.column < 0)
            LIST_PUSH(matcher->arena, open, i);
    /* Beside columns that have matched, order counts only if it leaves nothing over. */
    const bool some_matched = open.count < variables, alone = matcher->table->columns == 2;
    if (open.count == 0 || (some_matched && count_unowned(matcher, COLUMN_CONDITION) != open.count))
        return true;
    part_replicates(matcher, open.count);
    const ColumnUse worst = some_matched ? COLUMN_MEASURE
                            : alone      ? COLUMN_BOOKKEEPING
                                         : COLUMN_CONDITION;
    Integers columns = best_columns(matcher, worst);
    if (columns.count == 0 || (some_matched && columns.count != open.count))
        return true;
    const ColumnProfile *first = &matcher->columns[columns.items[0]];
    const bool forced = variables == 1 && columns.count == 1 &&
                        (first->use == COLUMN_MEASURE || (alone && first->use == COLUMN_CONDITION));
    columns = prefer_counts(matcher, columns, open.count);
    open = order_by_initials(matcher, columns, open);
    for (int i = 0; i < columns.count && i < open.count; i++) {
        const bool telling = matcher->columns[columns.items[i]].heading->words.count > 0 ||
                             columns.count < open.count;
        if (!telling || !matcher_contradicts(matcher, columns.items[i], open.items[i]))
            continue;
        return some_matched || refuse_order(matcher, columns.items[i], open.items[i], open, error);
    }
    for (int i = 0; i < columns.count && i < open.count; i++)
        matcher_assign(matcher, columns.items[i], open.items[i],
                       forced ? BASIS_ELIMINATION : BASIS_GUESS);
    return true;
}

void matcher_find_results(Matcher *matcher)
{
    const int definitions = matcher->count - matcher->model->slot_count;
    part_replicates(matcher, definitions);
    Integers columns = {0};
    for (int i = 0; i < matcher->table->columns; i++)
        if (matcher_is_open(matcher, i) && matcher->columns[i].use != COLUMN_BOOKKEEPING)
            LIST_PUSH(matcher->arena, columns, i);
    if (columns.count > 1 && best_columns(matcher, COLUMN_MEASURE).count > 0)
        columns = best_columns(matcher, COLUMN_MEASURE);
    if (columns.count == 0 && count_unowned(matcher, COLUMN_BOOKKEEPING) == 1)
        columns = best_columns(matcher, COLUMN_BOOKKEEPING);
    for (int i = 0; i < columns.count && columns.count <= definitions; i++) {
        const bool forced =
            columns.count == 1 && matcher->columns[columns.items[0]].use != COLUMN_BOOKKEEPING;
        matcher_assign(matcher, columns.items[i], matcher->count - columns.count + i,
                       forced ? BASIS_ELIMINATION : BASIS_GUESS);
    }
}
