/* What each column looks like, from its heading and its numbers. */
#include "solve/fit/observations_matcher.h"

#include <math.h>
#include <string.h>

/* With fewer rows than this, any pattern may be chance. */
enum { FEWEST_FOR_A_PATTERN = 4 };

static void read_pattern(const Table *table, int column, ColumnProfile *profile)
{
    const double slack = 1e-3; /* of a step, for rounding */
    double last = NAN, step = NAN;
    int count = 0, steps = 0;
    profile->extent = (Range){NAN, NAN};
    bool whole = true, rising = true, even = true, constant = true;
    for (int row = 0; row < table->rows; row++) {
        const double value = table_cell(table, row, column), rise = value - last;
        if (isnan(value))
            continue;
        count++;
        last = value;
        profile->extent = (Range){fmin(profile->extent.lo, value), fmax(profile->extent.hi, value)};
        whole = whole && value == floor(value);
        if (isnan(rise) || rise == 0)
            continue;
        step = steps++ ? step : rise;
        constant = false;
        rising = rising && rise > 0;
        even = even && fabs(rise - step) <= slack * step;
    }
    profile->filled = count;
    profile->whole = whole;
    profile->rising = rising;
    profile->constant = constant && (count >= FEWEST_FOR_A_PATTERN || count == 0);
    profile->even = even && steps + 1 >= FEWEST_FOR_A_PATTERN;
    profile->counter = profile->even && whole && step == 1 && steps + 1 == table->rows;
}

/* "replicate" goes round 1, 2, 3, 1, 2, 3 under any heading. */
static bool cycles(const Table *table, int column)
{
    int rounds = 0;
    const double first = table_cell(table, 0, column);
    for (int row = 1; row < table->rows; row++) {
        const double value = table_cell(table, row, column);
        if (value != first && value != table_cell(table, row - 1, column) + 1)
            return false;
        if (value != first && table->clock >= 0 &&
            table_cell(table, row, table->clock) != table_cell(table, row - 1, table->clock))
            return false;
        rounds += value == first && table_cell(table, row - 1, column) != first;
    }
    return first == 1 && table->clock >= 0 && rounds >= 2;
}

/* A lone T, beside the time, that stays within the range of a room or an incubator. */
static bool is_temperature(const Table *table, int column, const ColumnProfile *profile)
{
    const double warmest = 45, widest = 15; /* degrees Celsius */
    const Range range = profile->extent;
    return strstr(table->headings[column], "°") ||
           (strcmp(table->names[column], "T") == 0 && table->clock >= 0 && range.hi <= warmest &&
            range.hi - range.lo <= widest);
}

/* "N (sd)" or "N (log)" beside "N". */
static bool is_aside(const Matcher *matcher, int column)
{
    const Table *table = matcher->table;
    const char *unit = strpbrk(table->headings[column], "([");
    bool twin = false;
    for (int i = 0; i < table->columns && unit && !table->named; i++)
        twin |= i != column && strcmp(table->names[i], table->names[column]) == 0;
    if (!twin)
        return false;
    const Heading said = heading_read(matcher->arena, unit);
    return !heading_has(&said, HEADING_MEAN) &&
           (said.kind == HEADING_SPREAD || said.kind == HEADING_DERIVED);
}

static ColumnUse use_of(const Matcher *matcher, int column)
{
    const Table *table = matcher->table;
    const ColumnProfile *profile = &matcher->columns[column];
    const HeadingKind kind = profile->heading->kind;
    if (profile->aside || kind == HEADING_SPREAD || kind == HEADING_REMARK ||
        (heading_is_label(profile->heading) && profile->whole))
        return COLUMN_BOOKKEEPING;
    /* Row names stand before the time, under no heading or one that means nothing. */
    const bool before_time =
        column < table->clock && profile->whole && kind != HEADING_COUNT && kind != HEADING_TIME;
    if (!table->named && ((before_time && (profile->even || table->about[column].nameless)) ||
                          (column != table->clock && cycles(table, column))))
        return COLUMN_BOOKKEEPING;
    const bool degrees =
        kind == HEADING_UNKNOWN && !table->named && is_temperature(table, column, profile);
    if (kind == HEADING_TIME || kind == HEADING_COVARIATE || kind == HEADING_DERIVED || degrees)
        return COLUMN_CONDITION;
    const bool idle =
        profile->constant || (profile->counter && kind == HEADING_UNKNOWN && table->clock >= 0 &&
                              table->rows > 2 * FEWEST_FOR_A_PATTERN);
    return idle && !table->named ? COLUMN_CONDITION : COLUMN_MEASURE;
}

/* In "mean, sd, n" the n is a sample size, though the model may well have an N. */
static bool is_sample_size(const Matcher *matcher, int column)
{
    const ColumnProfile *profile = &matcher->columns[column];
    if (strcmp(profile->heading->plain, "n") != 0 || !profile->whole || matcher->table->named)
        return false;
    bool measure = false, mean = false, spread = false, spread_before = false;
    for (int i = 0; i < matcher->table->columns; i++) {
        const ColumnProfile *other = &matcher->columns[i];
        const bool time = i == matcher->table->clock || (i == 0 && matcher->table->clock < 0);
        measure |= i != column && !time && other->use == COLUMN_MEASURE;
        mean |= other->heading->kind == HEADING_MEAN;
        spread |= other->heading->kind == HEADING_SPREAD;
        spread_before |= other->heading->kind == HEADING_SPREAD && i < column;
    }
    const double few = 12; /* replicates, of which at most half are ever lost */
    const bool steady = profile->extent.hi <= 2 * profile->extent.lo;
    const bool likely =
        mean || spread || (profile->extent.hi <= few && *matcher->table->names[column] == 'n');
    return measure && (profile->constant || spread_before || (mean && spread) ||
                       (steady && likely && profile->filled >= FEWEST_FOR_A_PATTERN));
}

void matcher_profile(Matcher *matcher)
{
    const Table *table = matcher->table;
    matcher->columns = NEW_ARRAY(matcher->arena, ColumnProfile, table->columns);
    for (int i = 0; i < table->columns; i++) {
        ColumnProfile *profile = &matcher->columns[i];
        const char *name = table->names[i];
        *profile =
            (ColumnProfile){&table->about[i].heading, name_fold(matcher->arena, name, strlen(name)),
                            .head = i, .owner = -1};
        read_pattern(table, i, profile);
        profile->aside = is_aside(matcher, i);
        profile->use = use_of(matcher, i);
        profile->repeats =
            profile->heading->indexed && heading_has(profile->heading, HEADING_REPLICATE);
    }
    for (int i = 0; i < table->columns; i++)
        if (is_sample_size(matcher, i))
            matcher->columns[i].use = COLUMN_BOOKKEEPING;
}

/* Whether two columns are of much the same size, as replicates are. */
static bool are_alike(const Table *table, int one, int other)
{
    double sums[2] = {0, 0};
    for (int row = 0; row < table->rows; row++) {
        const double a = table_cell(table, row, one), b = table_cell(table, row, other);
        if (!isnan(a + b)) {
            sums[0] += fabs(a);
            sums[1] += fabs(b);
        }
    }
    return fmax(sums[0], sums[1]) <= REPLICATE_RATIO * fmin(sums[0], sums[1]);
}

static bool is_place(const Heading *heading)
{
    return heading->words.count > 0 && heading->kind == HEADING_UNKNOWN &&
           heading_word_kind(heading->words.items[0]) == HEADING_PLACE;
}

/* A, B, C or I, II, III. */
static bool is_in_series(const Matcher *matcher, int column, const char *const *families)
{
    const char *plain = matcher->columns[column].heading->plain;
    if (strcmp(plain, "a") == 0 || strcmp(plain, "i") == 0)
        return true;
    if (column == 0 || !families[column - 1] || *families[column - 1])
        return false;
    const char *before = matcher->columns[column - 1].heading->plain;
    return (*plain == *before + 1 && !plain[1]) || heading_word_is_in(plain, " ii iii iv v vi ");
}

/* What replicates have in common: "count" for "count (2)" and "count 3", "site" for "site North",
 * and "" for A, B, C. A blank heading continues the one before it. NULL for none. */
static const char *family_of(const Matcher *matcher, int column, const char *const *families)
{
    const Table *table = matcher->table;
    const ColumnProfile *profile = &matcher->columns[column];
    const Heading *heading = profile->heading;
    if (profile->use != COLUMN_MEASURE || profile->owner == SLOT_TIME ||
        heading_has(heading, HEADING_SERIES))
        return NULL;
    if (table->about[column].nameless)
        return column > 0 ? families[column - 1] : NULL;
    if (is_place(heading))
        return heading->words.items[0];
    if (profile->owner < 0 && is_in_series(matcher, column, families))
        return "";
    return heading_read(matcher->arena, table->headings[column]).stem;
}

/* Unless the headings say "replicate" or name places, a family holds only if all are alike. */
static void join_family(Matcher *matcher, int head, const char *const *families)
{
    const Table *table = matcher->table;
    const ColumnProfile *first = &matcher->columns[head];
    Integers members = {0};
    for (int i = head + 1; i < table->columns; i++) {
        ColumnProfile *profile = &matcher->columns[i];
        if (!families[i] || strcmp(families[i], families[head]) != 0 || profile->owner >= 0 ||
            profile->head != i)
            continue;
        profile->repeats |=
            strcmp(table->headings[i], table->headings[head]) == 0 ||
            (heading_has(first->heading, HEADING_REPLICATE) && !table->about[i].nameless);
        if (!profile->repeats && !is_place(profile->heading) && !are_alike(table, head, i))
            return;
        LIST_PUSH(matcher->arena, members, i);
    }
    for (int i = 0; i < members.count; i++)
        matcher->columns[members.items[i]].head = head;
    if (first->owner >= 0)
        matcher_assign(matcher, head, first->owner, first->basis);
}

void matcher_find_replicates(Matcher *matcher)
{
    const int columns = matcher->table->columns;
    const char **families = NEW_ARRAY(matcher->arena, const char *, columns);
    for (int i = 0; i < columns; i++)
        families[i] = family_of(matcher, i, families);
    bool repeats = false;
    for (int i = 0; i < columns; i++) {
        bool first = families[i] != NULL;
        for (int earlier = 0; earlier < i && first; earlier++)
            first = !families[earlier] || strcmp(families[earlier], families[i]) != 0;
        if (first && !matcher->table->named)
            join_family(matcher, i, families);
        repeats |= matcher->columns[i].head != i;
    }
    /* Beside the replicates themselves, their mean would count them twice. */
    for (int i = 0; i < columns && repeats; i++)
        if (matcher->columns[i].heading->kind == HEADING_MEAN && matcher->columns[i].head == i &&
            !matcher->columns[i].heading->indexed && matcher->columns[i].owner < 0)
            matcher->columns[i].use = COLUMN_BOOKKEEPING;
}
