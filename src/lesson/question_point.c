/* A place on the plot, marked by nearness in the cells of an 80x24 screen, whatever the real one.
 */
#include "lesson/question.h"

#include "lesson/sought.h"
#include "lesson/typed_point.h"
#include "lesson/wording.h"

#include <math.h>

static const double CELL = 1; /* in columns: the cursor may get no nearer than this */

/* point = "(" formula "," formula ")" | formula */
static Spans coordinates(Arena *arena, Span text)
{
    Spans parts = span_items(arena, text);
    if (parts.count == 1 && *text.start == '(' && text.end[-1] == ')') {
        const Spans inside = span_items(arena, span_part(text, text.start + 1, text.end - 1));
        parts = inside.count > 1 ? inside : parts;
    }
    return parts;
}

static void read_point(Reader *reader, Span text, Answer *answer)
{
    answer->source = ini_bare(reader->arena, text);
    const Spans parts = coordinates(reader->arena, answer->source);
    if (parts.count < 1 || parts.count > 2) {
        problems_add_at(reader->problems, text, "expected a point (x, y), or only its x");
        return;
    }
    answer->x = reader_formula(reader, parts.items[0]);
    answer->y = parts.count == 2 ? reader_formula(reader, parts.items[1]) : NULL;
}

bool point_of(Sheet *sheet, const Answer *answer, Point *point, Error *error)
{
    point->y = NAN;
    return variant_value(sheet->study, (Formula){answer->x, answer->source}, &point->x, error) &&
           (!answer->y ||
            variant_value(sheet->study, (Formula){answer->y, answer->source}, &point->y, error));
}

/* In columns; a row is as tall as two. Infinite if the answer cannot be placed. */
static double distance(const Figure *frame, Point given, Point wanted)
{
    const PlotMap map = {
        .area = {0, 0, SHEET_PLOT_WIDTH - 6, SHEET_PLOT_HEIGHT - 4}, frame->x, frame->y};
    const bool any_height = isnan(wanted.y);
    if (any_height)
        given.y = wanted.y = frame->y.range.hi;
    const Point a = plot_map_to_cell(&map, given), b = plot_map_to_cell(&map, wanted);
    const double across = fabs(a.x - b.x), up = 2 * fabs(a.y - b.y);
    return isnan(across + up) ? INFINITY : fmax(across, up);
}

static bool is_on_axis(const Axis *axis, double value)
{
    /* The cursor can stand on the very edge, and a student may read a little past it. */
    const double margin = (axis->range.hi - axis->range.lo) / 10;
    return value >= axis->range.lo - margin && value <= axis->range.hi + margin;
}

/* Of the readings that are not in doubt, the plainest that lies on the plot. */
static const PointReading *likeliest(const TypedPoint *point, const Figure *frame)
{
    for (int i = 0; i < point->readings.count; i++) {
        const PointReading *reading = &point->readings.items[i];
        if (!reading->doubt && is_on_axis(&frame->x, reading->x) &&
            (isnan(reading->y) || is_on_axis(&frame->y, reading->y)))
            return reading;
    }
    return &point->readings.items[0];
}

static const char *point_text(Arena *arena, const Question *question, Point point)
{
    return question->key.y ? arena_printf(arena, "(%s, %s)", number_text(point.x, 3).text,
                                          number_text(point.y, 3).text)
                           : arena_printf(arena, "%s", number_text(point.x, 3).text);
}

/* Within the key's tolerance, a mistake counts only in its own cell, and never in the key's. */
static bool find_mistake(Sheet *sheet, Point given, double miss, double within, Marking *marking,
                         Error *error)
{
    const Question *question = &sheet->step->question;
    const bool tolerated = miss <= within;
    for (int i = 0; miss > fmin(CELL, within) && i < question->mistakes.count; i++) {
        Point wrong;
        if (!point_of(sheet, &question->mistakes.items[i], &wrong, error))
            return false;
        if (distance(sheet->board.panes[0].held, given, wrong) <= (tolerated ? CELL / 2 : within)) {
            marking->verdict = VERDICT_WRONG;
            marking->mistake = &question->mistakes.items[i];
            marking->tolerated = tolerated;
            break;
        }
    }
    return true;
}

/* Where only x is marked, whether the text may hold a second guess at it. */
static bool is_hedge(const PointReading *reading, const Figure *frame)
{
    const Point typed = reading->figures;
    if (isnan(typed.y))
        return reading->is_worked && !is_on_axis(&frame->x, reading->x);
    if (!isnan(reading->y) || reading->is_labelled || typed.y == 0 ||
        !is_on_axis(&frame->x, typed.y))
        return false;
    return !is_on_axis(&frame->y, typed.y) || (reading->is_loose && is_on_axis(&frame->y, typed.x));
}

/* What to ask if the text can well be read in another way, or else NULL. */
static const char *doubt_on(const TypedPoint *point, const PointReading *taken, const Figure *frame,
                            Point wanted, double within)
{
    for (int i = 0; i < point->readings.count; i++) {
        const PointReading *other = &point->readings.items[i];
        if (!other->doubt && other->cut == taken->cut && other->figures.x != taken->figures.x &&
            is_on_axis(&frame->x, other->x))
            return "That mark can be read in two ways. Leave out any between thousands.";
        if (distance(frame, (Point){other->x, other->y}, wanted) > within)
            continue;
        if (other->doubt)
            return other->doubt;
        if (other->cut != taken->cut)
            return "That can be read in two ways. Use a point for decimals, and a comma between x "
                   "and y.";
    }
    return NULL;
}

static bool mark(Sheet *sheet, const char *typed, Marking *marking, Error *error)
{
    const Question *question = &sheet->step->question;
    Arena *arena = sheet->arena;
    Board *board = &sheet->board;
    Point wanted;
    double within = 2;
    if ((!board->panes[0].figure &&
         !board_draw(board, SHEET_PLOT_WIDTH, SHEET_PLOT_HEIGHT, false, NULL, error)) ||
        (question->within.expr && !variant_value(sheet->study, question->within, &within, error)) ||
        !point_of(sheet, &question->key, &wanted, error))
        return false;
    Wording wordings[] = {wording_of(arena, sheet, 0), wording_of(arena, sheet, 1)};
    sought_by_axes(arena, sheet, board->panes[0].figure, wordings);
    const TypedPoint point = typed_point_read(arena, typed, wordings, question->key.y);
    *marking = (Marking){.given = typed, .remark = point.refusal};
    if (point.refusal)
        return true;
    const Figure *frame = board->panes[0].held;
    const PointReading *reading = likeliest(&point, frame);
    if (is_hedge(reading, frame)) {
        marking->remark = "Give one place only, along the horizontal axis.";
        return true;
    }
    const Point given = {reading->x, reading->y};
    const double miss = distance(frame, given, wanted);
    marking->verdict = miss <= within ? VERDICT_RIGHT : VERDICT_WRONG;
    marking->remark = miss <= 2 * within ? "Close. Look again, and move a little."
                                         : "Not there. Try again, or press ? for a hint.";
    marking->remark_is_usual = miss > 2 * within;
    marking->given = point_text(arena, question, given);
    if (!question->key.y && fabs(reading->figures.y) > 0 && !reading->is_labelled)
        marking->reading = "The second number is read as a height. Only the first is marked.";
    /* A known mistake off the plot is not rescued by another reading. */
    const PointReading *first = &point.readings.items[0];
    const Point plainest = {first->x, first->y};
    if (!find_mistake(sheet, plainest, distance(frame, plainest, wanted), within, marking, error) ||
        (reading != first && !marking->mistake &&
         !find_mistake(sheet, given, miss, within, marking, error)))
        return false;
    if (reading != first && marking->mistake && miss <= within) {
        marking->verdict = VERDICT_UNREAD;
        marking->remark = "That can be read in two ways. Write it with its unit.";
    }
    const char *doubt = doubt_on(&point, reading, frame, wanted, within);
    if (miss > within && !marking->mistake && doubt)
        *marking = (Marking){.given = typed, .remark = doubt};
    return true;
}

static const char *as_typed(Sheet *sheet, const Answer *answer, Error *error)
{
    Point point;
    if (!point_of(sheet, answer, &point, error))
        return NULL;
    return arena_printf(sheet->arena, "%s, %s", number_exact(point.x).text,
                        number_exact(answer->y ? point.y : 0).text);
}

const QuestionKind point_question = QUESTION_KIND(
    "point", ENTRY_CURSOR, TAKES_TOLERANCE | TAKES_UNIT, "Type the point's coordinates, as x, y.",
    "or near it", read_point, mark, as_typed, NULL);
