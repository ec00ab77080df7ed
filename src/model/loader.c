#include "model/loader.h"

#include <string.h>

bool loader_name_is_free(Loader *loader, const char *name, Span place)
{
    const bool is_word = !strcmp(name, "and") || !strcmp(name, "or") || !strcmp(name, "not");
    if (strlen(name) > NAME_MAX_BYTES)
        problems_add_at(loader->problems, place, "a name has at most %d bytes", NAME_MAX_BYTES);
    else if (strchr(name, '.'))
        problems_add_at(loader->problems, place,
                        "'%s' cannot be a name: write _ in place of the full stop", name);
    else if (!name_is_valid(name) || is_word)
        problems_add_at(loader->problems, place,
                        "'%s' cannot be a name: use a letter, then letters, digits or _", name);
    else if (strcmp(name, "t") == 0)
        problems_add_at(loader->problems, place,
                        "'t' is time; give its span as a range, t = 0..50");
    else if (scope_find(&loader->model->scope, name))
        problems_add_at(loader->problems, place, "the name '%s' is given twice", name);
    else
        return true;
    return false;
}

int loader_declare(Loader *loader, const char *name, Span place)
{
    Model *model = loader->model;
    if (!loader_name_is_free(loader, name, place))
        return -1;
    if (model->slot_count >= MODEL_MAX_NAMES) {
        problems_add_at(loader->problems, place, "a model has at most %d variables and parameters",
                        MODEL_MAX_NAMES);
        return -1;
    }
    model->quantities[model->slot_count] = (Quantity){.name = name, .source = place};
    scope_add_slot(loader->arena, &model->scope, name, model->slot_count);
    return model->slot_count++;
}

/* A later line of the value that looks like a key of its own, indented by a slip; or NULL. */
static const char *swallowed_key(Span text)
{
    for (const char *at = text.start; at < text.end; at++) {
        const size_t length = *at == '\n' ? strcspn(at + 1, "\n=(,<>!") : 0;
        if (length && at + 1 + length < text.end && at[1 + length] == '=')
            return at + 1;
    }
    return NULL;
}

Formula loader_formula(Loader *loader, Span text)
{
    return loader_formula_in(loader, &loader->model->scope, text);
}

Formula loader_formula_in(Loader *loader, const Scope *scope, Span text)
{
    Formula formula = {.source = text};
    Error error;
    if (swallowed_key(text))
        problems_add_at(loader->problems, span_part(text, swallowed_key(text), text.end),
                        "this line is indented, so it continues the one above; move it left");
    else if (text.start && !(formula.expr = expr_parse_doubting(loader->arena, text, scope,
                                                                &loader->model->doubts, &error)))
        problems_add(loader->problems, &error);
    if (formula.expr)
        LIST_PUSH(loader->arena, loader->model->formulas, formula.expr);
    return formula;
}

void loader_forbid(Loader *loader, Formula formula, int first, int end, const char *why)
{
    for (int slot = first; formula.expr && slot < end; slot++) {
        if (expr_reads(formula.expr, slot, slot + 1)) {
            problems_add_at(loader->problems, formula.source, "'%s' %s",
                            loader->model->quantities[slot].name, why);
            return;
        }
    }
}

void loader_forbid_ages(Loader *loader, Formula formula)
{
    loader_forbid(loader, formula, loader->model->state_count + 1, loader->model->first_parameter,
                  "has a meaning only inside a [stage]");
}

Formula loader_constant(Loader *loader, Span text)
{
    const Formula formula = loader_formula(loader, text);
    loader_forbid(loader, formula, 0, loader->model->variable_count + 1,
                  "changes during a run, and only parameters may stand here");
    loader_forbid_ages(loader, formula);
    return formula;
}
