/* MODEL on a command line, with its parameters left as symbols. */
#include "cli/subject.h"

#include <string.h>

bool subject_lacks_values(const Call *call)
{
    const SubjectWords words = subject_sort(call, call->words);
    Problems problems = {.arena = call->arena};
    bool has_value;
    return !words.name.start && words.lines.count > 0 &&
           model_open_names(call->arena, words.lines, &has_value).count > 0 && !has_value &&
           !model_type(call->arena, words.lines, (Strings){0}, &problems) &&
           problems.list.items[0].code == ERROR_UNKNOWN_NAME;
}

/* "a < 0" and "a > -1" say that a is not simply positive. */
static void note_sign(const Expr *claim, ExactRequest *request)
{
    if (claim->op == OP_AND) {
        note_sign(claim->args[0], request);
        note_sign(claim->args[1], request);
    }
    for (int side = 0; side < 2 && claim->op >= OP_LT && claim->op <= OP_GE; side++) {
        const Expr *name = claim->args[side], *bound = claim->args[!side];
        if (name->op != OP_SLOT || expr_reads(bound, 0, MODEL_MAX_SLOTS))
            continue;
        const bool is_upper = (claim->op <= OP_LE) == (side == 0);
        const double limit = expr_eval(bound, NULL);
        request->is_signed[name->slot] |= limit < 0 || (limit == 0 && is_upper);
    }
}

/* Each --assume may hold several, between commas. */
static bool read_assumptions(const Call *call, ExactRequest *request, Error *error)
{
    for (int i = 0; i < call->names.count; i++) {
        Labelleds list = {0};
        if (strcmp(call->names.items[i], "assume") == 0 &&
            !expr_parse_list(call->arena, span_of(call->arena, call->values.items[i]),
                             &request->model->scope, &list, error))
            return false;
        for (int k = 0; k < list.count; k++) {
            note_sign(list.items[k].expr, request);
            LIST_PUSH(call->arena, request->assumptions,
                      (Formula){list.items[k].expr, list.items[k].source});
        }
    }
    return true;
}

static bool leads_to(const ExactRequest *request, const Expr *value, int slot)
{
    for (int other = 0; other < request->model->slot_count; other++)
        if (expr_reads_slot(value, other) &&
            (other == slot ||
             (request->values[other] && leads_to(request, request->values[other], slot))))
            return true;
    return false;
}

/* A named model's settings, as they were typed. */
static bool read_values(const Call *call, Spans lines, ExactRequest *request, Error *error)
{
    const Model *model = request->model;
    for (int i = 0; i < lines.count; i++) {
        Setting setting;
        if (!setting_parse(call->arena, lines.items[i], &model->scope, &setting, error))
            return false;
        if (!setting.value || setting.slot <= model->variable_count)
            continue;
        if (expr_reads(setting.value, 0, model->variable_count + 1) ||
            leads_to(request, setting.value, setting.slot))
            return fail_at(error, lines.items[i],
                           "for formulas, a value may be written only in other parameters");
        request->values[setting.slot] = setting.value;
    }
    return true;
}

int subject_read_symbols(const Call *call, Study **study, ExactRequest *request)
{
    const SubjectWords words = subject_sort(call, call->words);
    bool has_value;
    const Strings names =
        words.name.start ? (Strings){0} : model_open_names(call->arena, words.lines, &has_value);
    const int status = subject_read(call, call->words, names, study);
    if (status != EXIT_OK)
        return status;
    *request = formulas_request(&(*study)->scenario);
    Error error = {0};
    return read_values(call, words.name.start ? words.lines : (Spans){0}, request, &error) &&
                   read_assumptions(call, request, &error)
               ? EXIT_OK
               : call_fail(call, &error);
}
