#include "cli/subject.h"
#include "cli/tutor.h"

static int explore(Call *call)
{
    Study *study;
    Preferences preferences;
    int status = subject_read(call, call->words, (Strings){0}, &study);
    if (status != EXIT_OK || (status = preferences_read(call, &preferences)) != EXIT_OK)
        return status;
    Error error;
    ViewSpec spec = {0};
    const Model *model = study->scenario.model;
    const char *view = call_option(call, "view");
    if (view && !view_set(call->arena, &spec, "view", span_of(call->arena, view), model,
                          &model->scope, &error))
        return call_fail(call, &error);
    subject_mention_defaults(call, &study->scenario, DEFAULT_STARTS);
    App app;
    if (!tutor_open_screen(call, &preferences, &app)) {
        call_note(call, "explore needs a terminal; 'poptutor plot' and 'poptutor eq' do not");
        return EXIT_BAD_INPUT;
    }
    study->scenario.deadline = 0; /* each plot is timed by itself */
    explore_run(&app, study, &spec);
    terminal_close();
    return EXIT_OK;
}

const Command explore_command = {
    .name = "explore",
    .usage = "MODEL [NAME=VALUE...] [--view V]",
    .summary = "free play: every slider, every view, equations you can edit",
    .options = (const Option[]){{"view", "V", "the view to open with"},
                                {"seed", "N", "for a model with chance"},
                                {0}},
    .examples = "poptutor explore logistic\n"
                "poptutor explore \"x' = x(a - y)\" \"y' = y(x - c)\" a=1 c=2\n",
    .run = explore,
};
