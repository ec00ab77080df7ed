/* What `learn`, `explore` and `serve` share: preferences, the student's name, and starting up. */
#pragma once

#include "cli/command.h"
#include "tui/tui.h"

/* From poptutor.ini: the built-in one, an instructor's, then the user's own. */
typedef struct {
    bool ascii, colour, mouse, plain;
} Preferences;

/* Returns an exit status, having printed any error. */
int preferences_read(const Call *call, Preferences *preferences);

/* --student, or else the login name. NULL, having printed why, if it cannot be a name. */
const char *tutor_student(const Call *call);

/* Opens the terminal. False if the preferences or the terminal call for plain mode. */
bool tutor_open_screen(const Call *call, const Preferences *preferences, App *app);

/* The tutor, on the screen or line by line. Returns an exit status. */
int tutor_run(const Call *call, const Visit *visit);
