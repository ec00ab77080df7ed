#include "cli/eq.h"

static int eq_formula(const Call *call, Study *study)
{
    (void)study;
    Error error = {0};
    error_set(&error, NULL, 0,
              "nothing here changes, so there are no equilibria: give an equation such as "
              "\"N' = N(1 - N)\"");
    return call_fail(call, &error);
}

static int eq_run(Call *call)
{
#define KIND_REPORT(constant, stem, name, capabilities) [constant] = eq_##stem,
    static int (*const by_kind[])(const Call *, Study *) = {MODEL_KINDS(KIND_REPORT)};
    Study *study;
    if (call_option(call, "formulas") || call_option(call, "steps") || call_option(call, "latex") ||
        call_option(call, "assume") || subject_lacks_values(call)) {
        ExactRequest request;
        const int status = subject_read_symbols(call, &study, &request);
        return status == EXIT_OK ? eq_formulas(call, &study->scenario, &request) : status;
    }
    int status = subject_read(call, call->words, (Strings){0}, &study);
    return status == EXIT_OK ? by_kind[study->scenario.model->kind](call, study) : status;
}

const Command eq_command = {
    .name = "eq",
    .usage = "MODEL [NAME=VALUE...] [NAME=LO..HI...]",
    .summary = "all equilibria, and their stability, as numbers or formulas",
    .options =
        (const Option[]){
            {"formulas", NULL, "answer in symbols; the default if no parameter has a value"},
            {"steps", NULL, "show the working for the formulas"},
            {"assume", "CONDITION", "for formulas, an inequality to take as given: \"a < K\""},
            {"latex", NULL, "print the formulas for a document"},
            {"json", NULL, "print JSON instead of words"},
            {"seed", "N", "for a model with chance"},
            {0}},
    .examples = "poptutor eq logistic K=250\n"
                "poptutor eq \"N' = rN(1 - N/K) - h\" --steps\n"
                "poptutor eq competition --formulas\n"
                "poptutor eq \"x' = x(3 - x - 2y)\" \"y' = y(2 - x - y)\"\n"
                "poptutor eq \"x' = x - x^3\" x=-5..5\n"
                "poptutor eq \"S' = I - bSI\" \"I' = bSI - I\" b=0.005 S=490 I=10\n"
                "poptutor eq \"N(t+1) = N e^(r(1 - N))\" r=1.8 --json\n",
    .run = eq_run,
};
