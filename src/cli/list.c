#include "cli/command.h"
#include "lesson/lesson.h"

static void list_lessons(const Call *call, const Course *course)
{
    Strings cells = {0};
    for (int i = 0; i < course->lessons.count; i++) {
        STRINGS_PUSH(call->arena, cells, course->lessons.items[i].name,
                     course->lessons.items[i].title);
    }
    call_print(call, "Lessons, for 'poptutor learn NAME':\n");
    call_print_table(call, cells, 2);
}

static void list_models(const Call *call)
{
    Strings cells = {0};
    const Strings paths = library_list(call->arena, &call->library, SHELF_MODELS);
    for (int i = 0; i < paths.count; i++) {
        const Ini *ini = ini_read(call->arena, paths.items[i], &(Problems){.arena = call->arena});
        STRINGS_PUSH(call->arena, cells, file_stem(call->arena, paths.items[i]),
                     ini ? prose_plain(call->arena, ini_prose(ini_section(ini, "model"), "title"))
                         : "");
    }
    call_print(call, "\nModels, for explore, eq, run, plot, scan and fit:\n");
    call_print_table(call, cells, 2);
}

static void list_data(const Call *call)
{
    enum { ABREAST = 4 };
    Strings names = library_list(call->arena, &call->library, SHELF_DATA);
    for (int i = 0; i < names.count; i++)
        names.items[i] = file_stem(call->arena, names.items[i]);
    call_print(call, "\nData, for fit and plot --data:\n");
    call_print_table(call, names, ABREAST);
}

static int list(Call *call)
{
    if (call->words.count > 0)
        return call_misuse(call, "list takes no arguments");
    Problems problems = {.arena = call->arena};
    const Course course = course_load(call->arena, &call->library, &problems);
    list_lessons(call, &course);
    list_models(call);
    list_data(call);
    return call_problems(call, &problems);
}

const Command list_command = {
    .name = "list",
    .usage = "",
    .summary = "the lessons, models and data that can be named",
    .examples = "poptutor list\npoptutor list --course ~/ecology\n",
    .run = list,
};
