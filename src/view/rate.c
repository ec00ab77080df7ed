#include "view/growth.h"

static bool draw(Study *study, const ViewSpec *spec, const ViewContext *context, Figure *figure,
                 Error *error)
{
    return growth_draw(study, spec, context, false, figure, error);
}

const View rate_view = {
    .name = "rate",
    .summary = "growth against the population, with the phase line",
    .needs = HAS_PLAIN_EQUATIONS,
    .draw = draw,
};
