#include "support/lessons.h"

const Lesson *test_lesson(const char *text)
{
    Problems problems = {.arena = test_arena()};
    const Lesson *lesson =
        lesson_open(test_arena(), test_library(), test_file("trial.ini", text), &problems);
    if (!lesson)
        fail_msg("%s", test_messages(&problems));
    return lesson;
}

Session *test_session(const char *text, Progress *progress)
{
    static Session session;
    session_close(&session);
    const Variant variant = variant_for(test_lesson(text), "ann");
    session_open(&session, &variant, progress, -1);
    if (!session.sheet)
        fail_msg("%s", error_text(test_arena(), &session.fault, false));
    return &session;
}

Session *test_asked(const char *keys)
{
    return test_session(arena_printf(test_arena(), LESSON "[step s]\nask = Well?\n%s\n", keys),
                        NULL);
}

void test_expect(Verdict verdict, const char *keys, const char *const *answers)
{
    for (; *answers; answers++) {
        Session *session = test_asked(keys);
        if (session_answer(session, *answers) != verdict || session->said == SAID_FAULT)
            fail_msg("with %s, '%s' got: %s", keys, *answers,
                     session->open ? session->reply : "right");
    }
}
