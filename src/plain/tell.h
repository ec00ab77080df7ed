/* How the tutor speaks and listens in plain mode. */
#pragma once

#include "cli/command.h"
#include "lesson/course.h"
#include "lesson/session.h"

enum { PLAIN_LINE_BYTES = 512 };

/* Wrapped lines. */
void plain_say(const Call *call, const char *format, ...) PRINTF_LIKE(2, 3);

/* Gives any notice, prompts, and reads one trimmed line. False at the end of the input. */
bool plain_read(const Call *call, Progress *progress, char line[PLAIN_LINE_BYTES]);

void plain_tell_course(const Call *call, const Course *course, const Progress *progress);
void plain_tell_step(const Call *call, Session *session);
void plain_tell_reply(const Call *call, Session *session);

/* The plots, in words or `drawn`, with the readings and sliders. */
void plain_tell_board(const Call *call, Session *session, bool drawn);

/* The step's plot with "K = 100, r = 2" changed, leaving the step as it is. */
void plain_tell_trial(const Call *call, Sheet *sheet, const char *changes);
