/* What `eq` and `scan` both say of conserved totals. */
#include "cli/eq.h"

enum { TEXT_WIDTH = 77 };

json_t *eq_totals_json(Arena *arena, const Conserved *conserved, const Scenario *scenario)
{
    json_t *list = json_array();
    for (int i = 0; i < conserved->totals.count; i++) {
        TotalText total = conserved_total(arena, conserved, scenario, i);
        json_array_append_new(list, json_pack("{ss so}", "formula", total.formula, "value",
                                              call_json_number(total.value)));
    }
    return list;
}

void eq_print_totals(const Call *call, const Conserved *conserved, const Scenario *scenario)
{
    Strings origins = {0};
    conserved_note_origins(call->arena, conserved, scenario, &origins);
    for (int i = 0; i < origins.count; i++)
        result_print_wrapped(call, arena_printf(call->arena, "%s.", origins.items[i]), TEXT_WIDTH,
                             0, 2);
    call_print(call, "Stability is judged among states with the same %s.\n\n",
               origins.count == 1 ? "total" : "totals");
}
