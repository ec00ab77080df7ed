#include "cli/subject.h"
#include "cli/tutor.h"
#include "coach/coach.h"

#include <stdio.h>

static int work(Call *call)
{
    Study *study;
    ExactRequest request;
    const int status = subject_read_symbols(call, &study, &request);
    if (status != EXIT_OK)
        return status;
    Error error = {0};
    const char *text =
        coach_lesson(call->arena, &call->library, &study->scenario, &request, &error);
    if (!text)
        return call_fail(call, &error);
    if (study->scenario.model->events.count > 0)
        call_note(call, "this works on the equations alone, without the events");
    if (call_option(call, "export")) {
        fputs(text, stdout); /* a file stays UTF-8, whatever the terminal can show */
        return EXIT_OK;
    }
    return tutor_run(
        call, &(Visit){COACH_LESSON_PATH, .plain = call_option(call, "plain"), .text = text});
}

const Command work_command = {
    .name = "work",
    .usage = "MODEL [NAME=VALUE...] [--plain] [--export]",
    .summary = "be coached through a model's equilibria and stability",
    .options =
        (const Option[]){{"assume", "CONDITION", "an inequality to take as given: \"a < K\""},
                         {"plain", NULL, "line by line, for screen readers and pipes"},
                         {"export", NULL, "print it as a lesson file instead"},
                         {0}},
    .examples = "poptutor work \"N' = rN(1 - N/K) - qEN\"\n"
                "poptutor work \"x' = x(3 - x - 2y)\" \"y' = y(2 - x - y)\"\n"
                "poptutor work gordon --export > gordon-by-hand.ini\n",
    .run = work,
};
