#include "view/growth.h"

static bool draw(Study *study, const ViewSpec *spec, const ViewContext *context, Figure *figure,
                 Error *error)
{
    return growth_draw(study, spec, context, true, figure, error);
}

const View percapita_view = {
    .name = "percapita",
    .summary = "growth per head against the population",
    .needs = HAS_PLAIN_EQUATIONS,
    .draw = draw,
};
