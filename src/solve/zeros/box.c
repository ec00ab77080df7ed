/* Zeros in several variables by branch and prune: narrow a box by constraints, try Krawczyk's
 * test, and otherwise cut it across its relatively widest side. The work grows exponentially with
 * the number of variables, and a singular zero is only ever reported as blurred. */
#include "solve/zeros/krawczyk.h"
#include "solve/zeros/search.h"

#define NUDGE 1e-8 /* relative: a move well clear of rounding */

#define NO_SIZE 1e-100 /* a range this near 0 is not cut further */
/* Relative: some roundings' room, so that a thin box can hold its image. */
#define INFLATION 1e-14

/* Relative widths: at which Newton's method is worth a try, and at which cutting stops. */
#define NEWTON_WIDTH 0.7
#define LEAST_WIDTH 1e-7
#define LEAST_WIDTH_BESIDE_CURVE 0.01

/* Blurred zeros closer than this, relatively, are taken for one. */
#define BLUR 1e-3

enum { MAX_NARROWINGS = 6, MAX_INFLATIONS = 3 };

typedef struct {
    ZeroSearch *search;
    Krawczyk system;
    LIST(Box) waiting;
    Box ranges;
} BoxSearch;

/* 1 for a range that reaches 0, and still more the more powers of ten it spans. */
static double relative_width(Interval x)
{
    double size = interval_size(x), near = fmin(fabs(x.lo), fabs(x.hi));
    if (size < NO_SIZE)
        return 0;
    if (interval_has(x, 0))
        return size > 1 ? 50 + log(size) : 50 / (1 - log(size));
    return log(size / near);
}

static int widest_side(const BoxSearch *hunt, const Box *box, double *width)
{
    int widest = 0;
    *width = 0;
    for (int slot = 1; slot <= hunt->search->algebra->count; slot++) {
        double own = relative_width(box->of[slot]);
        if ((hunt->search->variables & VARIABLE(slot)) && own > *width) {
            *width = own;
            widest = slot;
        }
    }
    return widest;
}

static bool narrow(const BoxSearch *hunt, Box *box)
{
    const Krawczyk *system = &hunt->system;
    bool shrinking = system->rows > 0;
    for (int round = 0; shrinking && round < MAX_NARROWINGS; round++) {
        Box before = *box;
        algebra_spend(system->algebra, 1 + system->values.program->count / 12);
        if (!interval_machine_narrow(&system->values, box->of))
            return false;
        shrinking = false;
        for (int j = 0; j < system->columns; j++) {
            int slot = system->slots[j];
            /* The variables are known not to be 0. */
            if (interval_is(box->of[slot], 0))
                return false;
            shrinking |= relative_width(box->of[slot]) < 0.7 * relative_width(before.of[slot]);
        }
    }
    return true;
}

static bool touches(const BoxSearch *hunt, const Box *a, const Box *b, double margin)
{
    for (int j = 0; j < hunt->system.columns; j++) {
        int slot = hunt->system.slots[j];
        if (interval_is_empty(interval_meet(interval_widen(a->of[slot], margin), b->of[slot])))
            return false;
    }
    return true;
}

static void report(BoxSearch *hunt, Zero zero)
{
    ZeroSearch *search = hunt->search;
    for (int i = 0; zero.blurred && i < search->zeros.count; i++) {
        Zero *known = &search->zeros.items[i];
        if (known->blurred && touches(hunt, &known->box, &zero.box, BLUR)) {
            for (int slot = 1; slot <= search->algebra->count; slot++)
                known->box.of[slot] = interval_hull(known->box.of[slot], zero.box.of[slot]);
            return;
        }
    }
    LIST_PUSH(search->algebra->arena, search->zeros, zero);
}

static bool lies_inside(const Krawczyk *system, const Box *inner, const Box *outer)
{
    for (int j = 0; j < system->columns; j++) {
        Interval a = inner->of[system->slots[j]], b = outer->of[system->slots[j]];
        if (!(a.lo >= b.lo && a.hi <= b.hi))
            return false;
    }
    return true;
}

/* Whether the one zero in the box is exactly the origin, which belongs to another case. Clearing
 * the denominator of x y/(x + y) leaves such a zero. */
static bool is_origin(const BoxSearch *hunt, const Box *box)
{
    const ZeroSearch *search = hunt->search;
    Box origin = *box;
    for (int j = 0; j < hunt->system.columns; j++) {
        Interval *x = &origin.of[hunt->system.slots[j]];
        if (!interval_has(*x, 0))
            return false;
        *x = interval_point(0);
    }
    for (int i = 0; i < search->count; i++)
        if (!interval_is(algebra_over(search->algebra, search->formulas[i], &origin, NULL), 0))
            return false;
    return true;
}

/* Whether the box needs no more work. It is tested a little enlarged, since a zero may lie on its
 * edge, and narrowing may have left it thinner than the rounding errors of the test. */
static bool by_newton(BoxSearch *hunt, Box *box)
{
    const Krawczyk *system = &hunt->system;
    Box around = *box, image = *box;
    for (int round = 0; round < MAX_INFLATIONS; round++) {
        for (int j = 0; j < system->columns; j++) {
            Interval x = interval_hull(around.of[system->slots[j]], image.of[system->slots[j]]);
            double margin = 0.05 * interval_width(x) + INFLATION * interval_size(x);
            around.of[system->slots[j]] = (Interval){x.lo - margin, x.hi + margin};
        }
        KrawczykResult result = krawczyk_step(system, &around, &image);
        if (result == KRAWCZYK_SINGLE && lies_inside(system, &image, &around))
            break;
        for (int j = 0; system->rows >= system->columns && j < system->columns; j++) {
            Interval *x = &box->of[system->slots[j]];
            *x = interval_meet(*x, image.of[system->slots[j]]);
            if (interval_is_empty(*x))
                return true;
        }
        if (result != KRAWCZYK_SINGLE || round == MAX_INFLATIONS - 1)
            return false;
    }
    ZeroSearch *search = hunt->search;
    if (system->rows < system->columns) {
        search->curve = lies_inside(system, &image, &hunt->ranges) &&
                        search->wanted(search->context, &image) == OVERLAP_ALL;
        search->on_curve = image;
        return search->curve;
    }
    if (krawczyk_tighten(system, &image) && touches(hunt, &image, box, 0) &&
        !is_origin(hunt, &image))
        report(hunt, (Zero){image, false});
    return true;
}

static bool worth_newton(const BoxSearch *hunt, const Box *box)
{
    for (int j = 0; j < hunt->system.columns; j++) {
        Interval x = box->of[hunt->system.slots[j]];
        if (interval_has(x, 0) ? interval_size(x) > 1 : relative_width(x) > NEWTON_WIDTH)
            return false;
    }
    return hunt->system.rows > 0;
}

/* With nothing to solve, any point will do that is wanted. */
static bool by_sample(BoxSearch *hunt, const Box *box)
{
    ZeroSearch *search = hunt->search;
    Box point = *box;
    for (int j = 0; j < hunt->system.columns; j++) {
        Interval *x = &point.of[hunt->system.slots[j]];
        *x = interval_point(zeros_cut(*x, j % 3));
    }
    search->curve = search->wanted(search->context, &point) == OVERLAP_ALL;
    search->on_curve = point;
    return search->curve;
}

/* Else it would seem to vanish along a curve merely because it is flat to within rounding. */
static bool notices_every_variable(const BoxSearch *hunt, const Expr *formula, const Box *box)
{
    for (int j = 0; j < hunt->system.columns; j++) {
        Box moved = *box;
        Interval *x = &moved.of[hunt->system.slots[j]];
        *x = interval_mul(*x, interval_point(1 + NUDGE));
        if (interval_has(algebra_over(hunt->search->algebra, formula, &moved, NULL), 0))
            return false;
    }
    return true;
}

/* Whether the zeros go on from a blurred one: leave out a formula, solve the others a little way
 * off, and see if that one vanishes there too. */
static bool goes_on(const BoxSearch *hunt, const Box *blurred, int left_out, Box *further)
{
    const ZeroSearch *search = hunt->search;
    const Expr *others[ALGEBRA_MAX_VARIABLES];
    for (int i = 0; i < search->count - 1; i++)
        others[i] = search->formulas[i + (i >= left_out)];
    Krawczyk fewer = krawczyk_new(search->algebra, others, search->count - 1, search->variables);
    Box around = *blurred;
    for (int j = 0; j < fewer.columns; j++) {
        Interval *x = &around.of[fewer.slots[j]];
        *x = interval_mul(*x, (Interval){0.99, 1.014});
    }
    return krawczyk_step(&fewer, &around, further) == KRAWCZYK_SINGLE &&
           lies_inside(&fewer, further, &around) && krawczyk_tighten(&fewer, further) &&
           interval_has(algebra_over(search->algebra, search->formulas[left_out], further, NULL),
                        0) &&
           notices_every_variable(hunt, search->formulas[left_out], further) &&
           search->wanted(search->context, further) == OVERLAP_ALL;
}

static void give_up_on(BoxSearch *hunt, const Box *box)
{
    ZeroSearch *search = hunt->search;
    int known = search->zeros.count;
    if (search->curve)
        return;
    report(hunt, (Zero){*box, true});
    bool square = search->count > 1 && search->count == hunt->system.columns;
    for (int i = 0; square && search->zeros.count > known && !search->curve && i < search->count;
         i++)
        search->curve = goes_on(hunt, box, i, &search->on_curve);
    if (search->curve)
        search->zeros.count = known;
}

static void examine(BoxSearch *hunt, Box box)
{
    ZeroSearch *search = hunt->search;
    algebra_spend(search->algebra, 1);
    if (!narrow(hunt, &box) || search->wanted(search->context, &box) == OVERLAP_NONE)
        return;
    if (search->count == 0 ? by_sample(hunt, &box)
                           : worth_newton(hunt, &box) && by_newton(hunt, &box))
        return;
    double width;
    int slot = widest_side(hunt, &box, &width);
    double cut = width < (search->curve ? LEAST_WIDTH_BESIDE_CURVE : LEAST_WIDTH)
                     ? NAN
                     : zeros_cut(box.of[slot], 0);
    if (isnan(cut)) {
        give_up_on(hunt, &box);
        return;
    }
    Box below = box, above = box;
    below.of[slot].hi = above.of[slot].lo = cut;
    /* Moderate sizes first, so that a search cut short has seen the likeliest places. */
    bool below_first = cut > 1 || (cut < 0 && cut > -0.9);
    LIST_PUSH(search->algebra->arena, hunt->waiting, below_first ? above : below);
    LIST_PUSH(search->algebra->arena, hunt->waiting, below_first ? below : above);
}

void zeros_in_box(ZeroSearch *search)
{
    Algebra *algebra = search->algebra;
    BoxSearch hunt = {.search = search, .ranges = algebra_box(algebra)};
    hunt.system = krawczyk_new(algebra, search->formulas, search->count, search->variables);
    LIST_PUSH(algebra->arena, hunt.waiting, hunt.ranges);
    while (hunt.waiting.count > 0 && !(search->curve && search->count < hunt.system.columns)) {
        if (algebra->work <= 0 || search->zeros.count >= ZEROS_MAX) {
            search->unfinished = true;
            return;
        }
        examine(&hunt, hunt.waiting.items[--hunt.waiting.count]);
    }
}
