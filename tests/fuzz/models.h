/* What must hold after any reader of models. */
#pragma once

#include "fuzz/fuzz.h"

#include "model/load.h"
#include "model/remarks.h"

/* `model` is NULL if the reader failed. */
static inline void require_sound(const Model *model, Problems *problems)
{
    require(model || problems->errors);
    if (model) {
        Scenario scenario;
        scenario_init(&scenario, model);
        require(scenario.ranges[SLOT_TIME].lo < scenario.ranges[SLOT_TIME].hi);
        const Expr **jacobian = model_jacobian(problems->arena, model);
        for (int i = 0; i < model->equation_count; i++)
            expr_eval(jacobian[i], scenario.values);
        for (int i = 0; i < model->definitions.count; i++)
            expr_eval(model->definitions.items[i].formula.expr, scenario.values);
        remarks_on_model(model, "", UNREAD_ALL, problems);
        remarks_on_starts(&scenario, problems);
    }
    require_all_safe(problems);
}
