/* The five kinds of question. Every answer is text, so that the screen, --plain and `check` are
 * marked alike: a number, a formula, a choice's number, slider values, or a point's coordinates. */
#pragma once

#include "lesson/reader.h"
#include "lesson/sheet.h"

typedef enum { VERDICT_UNREAD, VERDICT_WRONG, VERDICT_RIGHT } Verdict;

typedef struct {
    Verdict verdict;       /* an answer that cannot be read is not wrong, and costs nothing */
    const Answer *mistake; /* the known one that was made, or NULL */
    const char *remark;    /* to say when there is no known mistake, or NULL */
    const char *given;     /* the answer as it is shown and recorded */
    const char *cause;     /* why a formula could not be parsed, as an Error has it; or NULL */
    const char *reading;   /* a sentence on how the answer was taken, if that may surprise */
    bool tolerated;        /* the mistake lies within the key's tolerance */
} Marking;

struct QuestionKind {
    const char *keyword;
    const char *how; /* to answer, line by line */
    void (*read)(Reader *reader, Span text, Answer *answer);

    /* These work in the sheet's arena. False or NULL means that the lesson is at fault. */
    bool (*mark)(Sheet *sheet, const char *typed, Marking *marking, Error *error);
    /* The key or a known mistake, as a student would give it. */
    const char *(*typed)(Sheet *sheet, const Answer *answer, Error *error);
};

extern const QuestionKind number_question, formula_question, choice_question, goal_question,
    point_question;

void question_read_formula(Reader *reader, Span text, Answer *answer);

/* Marks the key itself, which moves a goal's sliders to the solution. `given` is the worked answer.
 */
bool question_solve(Sheet *sheet, Marking *marking, Error *error);

/* The reply to a marked answer that is not right. */
const char *question_reply(Sheet *sheet, const Marking *marking, Error *error);

/* The unit to show where the student answers, such as "years" or "days, cells"; or NULL. */
const char *question_unit(Arena *arena, const Question *question);

/* A worked answer with its unit. */
const char *question_with_unit(Arena *arena, const Question *question, const char *answer);

/* What picks a sheet's choice whatever the choices say. */
const char *choice_typed(Arena *arena, int index);

/* "read as ..." or "= ...", for an answer that is being typed; NULL if there is nothing to say. */
const char *number_preview(Arena *arena, const Sheet *sheet, const char *typed);
const char *formula_preview(Arena *arena, const Sheet *sheet, const char *typed);

/* board_set_typed(), which also takes "r = 0,8 and K = 1,200". */
bool goal_set_typed(Sheet *sheet, const char *typed, Error *error);

/* Whether the sliders meet the goal now. */
bool goal_is_met(Sheet *sheet, bool *met, Error *error);

/* Where an answer lies; y is NAN if any height will do. */
bool point_of(Sheet *sheet, const Answer *answer, Point *point, Error *error);
