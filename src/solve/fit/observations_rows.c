/* Reading the observations once they are matched. */
#include "solve/fit/observations.h"

double observations_at(const Observations *observations, int index, const Match *match)
{
    return table_cell(observations->table, observations->rows.items[index], match->column);
}

Range observations_extent(const Observations *observations)
{
    const Match *input = &observations->inputs.items[0];
    return (Range){observations_at(observations, 0, input),
                   observations_at(observations, observations->rows.count - 1, input)};
}

const char *observations_role(const Observations *observations, int column)
{
    const Matches *both[] = {&observations->inputs, &observations->observed};
    for (int k = 0; k < COUNT_OF(both); k++)
        for (int i = 0; i < both[k]->count; i++)
            if (both[k]->items[i].column == column)
                return both[k]->items[i].name;
    return NULL;
}

bool observations_is_part_of_time(const Observations *observations, int column)
{
    const TableColumn *about = observations->table->about;
    return about[column].joined && about[observations->inputs.items[0].column].unjoined;
}
