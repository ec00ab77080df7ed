/* Roots of a characteristic function. The argument principle counts those to the right of an
 * upright line, from the phase along it; the secant method finds them from the line's low points.
 * The line moves left, and its roots are kept only once as many are found as were counted.
 * The count is numerical, not a proof: it trusts steps of an eighth of the fastest turn that the
 * longest delay can cause, halved wherever the function changes quickly. */
#include "solve/renewal/loop.h"

#include <math.h>

#define STALLED 1e-6   /* relative: a step this small that shrinks no more is at a multiple root */
#define POLISHED 1e-11 /* relative, in a step */
#define SAME_ROOT 1e-5 /* relative; wide enough for a multiple root's error */
#define TILT 1e-9      /* breaks ties in the real part */

/* Limits on work: for one count, for one list of roots, and for all of a study together. */
enum { COUNT_WORK = 5000000, ROOTS_WORK = 80000, STUDY_WORK = 20000000 };
enum { MOST_LINES = 16, MOST_AT_ONCE = 24 };

static long limit_after(const Loop *loop, long work)
{
    return *loop->work + work < STUDY_WORK ? *loop->work + work : STUDY_WORK;
}

typedef struct {
    double omega;
    double complex value;
} ContourSample;

typedef struct {
    Arena *arena; /* for the samples, or NULL to keep none */
    const Loop *loop;
    long limit; /* on the loop's work */
    double sigma, phase;
    ContourSample last;
    LIST(ContourSample) samples;
} ContourLine;

static ContourSample sample_at(const ContourLine *line, double omega)
{
    return (ContourSample){omega, loop_characteristic(line->loop, line->sigma + I * omega)};
}

static bool walk_to(ContourLine *line, ContourSample next, int depth)
{
    double complex ratio = next.value / line->last.value;
    double turn = carg(ratio), size = cabs(ratio);
    if (!isfinite(size) || size == 0 || *line->loop->work > line->limit)
        return false;
    if (fabs(turn) > M_PI / 3 || size > 3 || size < 1.0 / 3)
        return depth < 28 &&
               walk_to(line, sample_at(line, (line->last.omega + next.omega) / 2), depth + 1) &&
               walk_to(line, next, depth + 1);
    line->phase += turn;
    line->last = next;
    if (line->arena)
        LIST_PUSH(line->arena, line->samples, next);
    return true;
}

static int count_along(ContourLine *line)
{
    const Loop *loop = line->loop;
    if (*loop->work > line->limit)
        return -1;
    double reach = loop_reach(loop, line->sigma);
    double step = M_PI / 4 / life_memory(loop->life, line->sigma);
    if (isinf(reach) || reach / step * (double)loop_cost(loop) > line->limit - *loop->work)
        return -1;
    line->last = sample_at(line, 0);
    if (line->arena)
        LIST_PUSH(line->arena, line->samples, line->last);
    /* Roots of the equations beside the stages may be slow, so begin with short steps. */
    double omega = 0, first = fmin(step, reach) / (loop->direct ? 4096 : 16);
    while (omega < reach) {
        omega = fmin(reach, omega + fmin(step, fmax(first, omega / 2)));
        if (!walk_to(line, sample_at(line, omega), 0))
            return -1;
    }
    double count = (loop_phase(loop, line->sigma + I * reach) - line->phase) / M_PI;
    return count > -0.5 && fabs(count - round(count)) < 0.01 ? (int)lround(count) : -1;
}

int loop_count_roots(const Loop *loop, double sigma)
{
    if (sigma <= loop->life->floor)
        return -1;
    return count_along(
        &(ContourLine){.loop = loop, .limit = limit_after(loop, COUNT_WORK), .sigma = sigma});
}

typedef struct {
    const Loop *loop;
    Arena *arena;
    double scale; /* of the distance between roots */
    long limit;
    Roots found; /* a multiple root appears that many times */
} RootSearch;

/* NAN if it goes astray. */
static double complex polish(const RootSearch *search, double complex start, double leftmost)
{
    double complex before = start + 0.01 * search->scale, at = start;
    double complex was = loop_characteristic(search->loop, before);
    double last = INFINITY;
    for (int round = 0; round < 60 && creal(at) > leftmost; round++) {
        double complex value = loop_characteristic(search->loop, at);
        if (value == 0)
            return at;
        double complex step = value * (at - before) / (value - was);
        double size = cabs(step) / (search->scale + cabs(at));
        /* At a multiple root, rounding stops the steps from shrinking further. */
        if (last < STALLED && !(size < last))
            return at;
        if (!isfinite(size) || (round > 12 && size > 0.01))
            break;
        before = at;
        was = value;
        last = size;
        at -= size > 0.5 ? step * 0.5 / size : step;
        if (size < POLISHED)
            return at;
    }
    return NAN;
}

static void try_seed(RootSearch *search, double complex seed, double leftmost)
{
    double complex root = polish(search, seed, leftmost);
    double near = SAME_ROOT * (search->scale + cabs(root));
    if (!isfinite(near))
        return;
    Complex found = {creal(root), fabs(cimag(root)) < near ? 0 : fabs(cimag(root))};
    for (int i = 0; i < search->found.list.count; i++)
        if (hypot(search->found.list.items[i].re - found.re,
                  search->found.list.items[i].im - found.im) < near)
            return;
    /* Twice as far from a root of multiplicity m, the function is 2^m times as large. */
    double order = log2(cabs(loop_characteristic(search->loop, root + 2 * near) /
                             loop_characteristic(search->loop, root + near)));
    for (int copy = 0; copy < MOST_STAGES && copy + 0.5 < order; copy++)
        LIST_PUSH(search->arena, search->found.list, found);
}

static int found_beyond(const RootSearch *search, double sigma, int per_pair)
{
    int count = 0;
    for (int i = 0; i < search->found.list.count; i++)
        if (search->found.list.items[i].re > sigma)
            count += search->found.list.items[i].im == 0 ? 1 : per_pair;
    return count;
}

static bool is_low_point(const ContourLine *line, int i)
{
    const ContourSample *samples = line->samples.items;
    double size = cabs(samples[i].value);
    return (i == 0 || size < cabs(samples[i - 1].value)) &&
           (i + 1 == line->samples.count || size < cabs(samples[i + 1].value));
}

/* Looks between the line and the edge, first from low points and then from everywhere. */
static bool find_counted(RootSearch *search, const ContourLine *line, int count)
{
    double width = search->found.edge - line->sigma;
    double leftmost = fmax(line->sigma - 2 * width, search->loop->life->floor);
    for (int pass = 0; pass < 3; pass++)
        for (int i = 0; i < line->samples.count && *search->loop->work < search->limit; i++) {
            if (found_beyond(search, line->sigma, 2) >= count)
                break;
            if (pass == 2 || is_low_point(line, i))
                try_seed(search,
                         line->sigma + (pass ? width / 2 : 0) + I * line->samples.items[i].omega,
                         leftmost);
        }
    return found_beyond(search, line->sigma, 2) == count;
}

static int by_real_part(const void *a, const void *b)
{
    const Complex *first = a, *second = b;
    /* Roots level with a real one come after it. */
    double gap = second->re - first->re + TILT * (first->im - second->im);
    return (gap > 0) - (gap < 0);
}

static double find_right_edge(const RootSearch *search)
{
    double sigma = fmax(0, search->loop->life->floor) + search->scale / 8;
    for (int round = 0; round < 40 && *search->loop->work < search->limit; round++) {
        ContourLine line = {.loop = search->loop, .limit = search->limit, .sigma = sigma};
        if (creal(loop_characteristic(search->loop, sigma)) > 0 && count_along(&line) == 0)
            return sigma;
        sigma *= 3;
    }
    return INFINITY;
}

static double scale_of(const Loop *loop, double sigma)
{
    const Life *life = loop->life;
    double memory = life_memory(life, sigma);
    return 1 / (memory > 0 ? memory : life->spans.items[0].width);
}

Roots loop_roots(Arena *arena, const Loop *loop, double rightmost, int wanted)
{
    bool coarse = loop->life->vitals->scenario->coarse;
    RootSearch search = {loop, arena, scale_of(loop, isnan(rightmost) ? 0 : rightmost),
                         limit_after(loop, coarse ? ROOTS_WORK : 10L * ROOTS_WORK),
                         .found.edge = rightmost};
    if (isnan(rightmost))
        search.found.edge = find_right_edge(&search);
    else
        LIST_PUSH(arena, search.found.list, (Complex){rightmost, 0});
    double step = fmax(search.scale, isnan(rightmost) ? search.found.edge / 3 : 0) * M_SQRT1_2;
    double room = fmin(search.found.edge, isnan(rightmost) ? 0 : rightmost) - loop->life->floor;
    Arena *scratch = arena_new();
    for (int lines = 0; lines < MOST_LINES && isfinite(step) && *loop->work < search.limit &&
                        found_beyond(&search, search.found.edge, 1) < wanted;
         lines++) {
        /* The nearer the floor, the higher the frequencies that must be searched. */
        if (search.found.edge - loop->life->floor < 0.1 * room)
            break;
        step = fmin(step, 0.7 * (search.found.edge - loop->life->floor));
        ContourLine line = {scratch, loop, *loop->work + (search.limit - *loop->work) / 2,
                            .sigma = search.found.edge - step};
        int count = count_along(&line), known = found_beyond(&search, search.found.edge, 2);
        if (count < 0 || count > known + MOST_AT_ONCE || !find_counted(&search, &line, count)) {
            step *= 0.4;
            continue;
        }
        search.found.edge = line.sigma;
        step *= count == known ? 1.5 : 1;
    }
    arena_free(scratch);
    LIST_SORT(search.found.list, by_real_part);
    while (search.found.list.count > !isnan(rightmost) &&
           LIST_LAST(search.found.list).re < search.found.edge)
        search.found.list.count--;
    return search.found;
}
