#include "model/types.h"

#define KIND_ROW(constant, stem, name, capabilities) [constant] = {name, capabilities},

static const struct {
    const char *name;
    Capabilities capabilities;
} kinds[] = {MODEL_KINDS(KIND_ROW)};

bool model_has(const Model *model, Capabilities wanted)
{
    return (kinds[model->kind].capabilities & wanted) == wanted;
}

const char *model_kind_name(const Model *model)
{
    return kinds[model->kind].name;
}
