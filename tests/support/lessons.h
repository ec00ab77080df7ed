/* Small lessons for tests. */
#pragma once

#include "lesson/session.h"
#include "support/support.h"

/* The top of a lesson file, three lines long, on the logistic model: r = 0.5, K = 600, N = 10. */
#define LESSON "[lesson]\ntitle = Trial\nmodel = logistic\n"

/* Fails the test if the text does not load. The lesson is called "trial". */
const Lesson *test_lesson(const char *text);

/* The student "ann" at that lesson. It stays open until the next call. `progress` may be NULL. */
Session *test_session(const char *text, Progress *progress);

/* At a step with these keys, after LESSON. */
Session *test_asked(const char *keys);

/* Each of the answers, which end in NULL, must get this verdict at a fresh try. */
void test_expect(Verdict verdict, const char *keys, const char *const *answers);
#define IS_RIGHT(keys, ...)                                                                        \
    test_expect(VERDICT_RIGHT, keys, (const char *const[]){__VA_ARGS__, NULL})
#define IS_WRONG(keys, ...)                                                                        \
    test_expect(VERDICT_WRONG, keys, (const char *const[]){__VA_ARGS__, NULL})
#define IS_UNREAD(keys, ...)                                                                       \
    test_expect(VERDICT_UNREAD, keys, (const char *const[]){__VA_ARGS__, NULL})
