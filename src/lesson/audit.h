/* Plays a lesson without a terminal, over its drawn variants, to find what a student would meet. */
#pragma once

#include "lesson/session.h"

/* Told of each step of the first variant, freshly opened, to add problems of its own. */
typedef void AuditVisitor(Session *session, Problems *problems);

/* Every key is accepted, every known mistake refused with its own reply, every goal starts unsolved
 * and can be reached, and every value, plot and `assert` holds. `visit` may be NULL. */
void audit_lesson(const Lesson *lesson, const Library *library, AuditVisitor *visit,
                  Problems *problems);

/* Warns of what in the lesson's models may be misread, or is read by nothing. `ini` is the
 * lesson's. */
void audit_models(const Lesson *lesson, const Ini *ini, Problems *problems);

/* Warn of every guess in reading the lesson's tables; and in reading one, whatever the model. */
void audit_data(const Lesson *lesson, Problems *problems);
void audit_table(const Table *table, Problems *problems);
