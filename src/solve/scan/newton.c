/* Newton's method for m equations in m + 1 unknowns, whose solutions form a curve.
 *
 * Gaussian elimination with complete pivoting gives a step and the tangent together, so a fold is
 * no harder than any other point. Convergence is quadratic. It fails where two curves cross, and
 * along a curve of double roots. */
#include "solve/scan/curve.h"

#include <math.h>

#define NOISY_STEP 1e-7   /* rounding in the formulas can make steps this long */
#define SAME_TANGENT 1e-6 /* in the cosine between two */
#define CONVERGED 1e-11   /* the length of a last step */
#define PROJECTED 1e-8    /* near enough to the curve for a correction to finish */
#define NUDGE 1e-6        /* off the curve, to see how fast Newton's method comes back */
#define CAME_BACK 1e-9    /* a step that is small beside the nudge */

/* a d = b over the free coordinates of a face: count - 1 rows, count columns, and then b. */
typedef struct {
    double a[SCAN_DIMENSIONS][SCAN_DIMENSIONS + 1];
    int column[SCAN_DIMENSIONS];    /* the coordinate that each column stands for */
    double weight[SCAN_DIMENSIONS]; /* what each row was divided by */
    int count;
    double determinant; /* of the square part, once eliminated */
} Linear;

double vector_dot(const Vector *a, const Vector *b)
{
    double sum = 0;
    for (int i = 0; i < SCAN_DIMENSIONS; i++)
        sum += a->of[i] * b->of[i];
    return sum;
}

Vector vector_step(const Vector *from, double length, const Vector *direction)
{
    Vector to;
    for (int i = 0; i < SCAN_DIMENSIONS; i++)
        to.of[i] = from->of[i] + length * direction->of[i];
    return to;
}

double vector_distance(const Vector *a, const Vector *b)
{
    Vector difference = vector_step(a, -1, b);
    return sqrt(vector_dot(&difference, &difference));
}

/* Returns the length that it had. */
static double normalise(Vector *v)
{
    double length = sqrt(vector_dot(v, v));
    for (int i = 0; i < SCAN_DIMENSIONS; i++)
        v->of[i] /= length;
    return length;
}

/* A population's equation is taken per head, which removes its root at 0. */
static bool fill(const Face *face, const Vector *x, const Vector *scale,
                 const Linearisation *slopes, Linear *linear)
{
    linear->count = face->count;
    linear->determinant = 1;
    for (int k = 0; k < face->count; k++)
        linear->column[k] = face->free[k];
    for (int r = 0; r + 1 < face->count; r++) {
        int i = face->free[r + 1];
        double *row = linear->a[r], heads = face->sign[i] ? x->of[i] : 1, largest = 0;
        row[face->count] = -slopes->rates.of[i] / heads;
        for (int k = 0; k < face->count; k++) {
            int j = face->free[k];
            row[k] = slopes->rows[i][j] * (scale->of[j] / heads);
            if (j == i && face->sign[i])
                row[k] += row[face->count];
            if (!isfinite(row[k]))
                return false;
            largest = fabs(row[k]) > largest ? fabs(row[k]) : largest;
        }
        if (largest == 0 || !isfinite(row[face->count]))
            return false;
        for (int k = 0; k < face->count; k++)
            row[k] /= largest;
        row[face->count] /= largest;
        linear->weight[r] = largest;
        linear->determinant *= largest;
    }
    return true;
}

static bool linearise(const Face *face, const Vector *u, Linear *linear)
{
    const ScanFamily *family = face->family;
    Vector scale, x = face_values(face, u, &scale);
    Linearisation slopes;
    family_evaluate(family, &x, &slopes);
    if (fill(face, &x, &scale, &slopes, linear))
        return true;
    if (face->count > family->n)
        return false;
    /* The slope of sqrt(E x) by x is 0/0 where E is absent: take its limit. */
    for (int i = 1; i <= family->n; i++)
        if (family->population[i] && !face->sign[i])
            x.of[i] = SCAN_SMALLEST;
    family_evaluate(family, &x, &slopes);
    return fill(face, &x, &scale, &slopes, linear);
}

/* Of the permutation that takes each column to its row. */
static int parity_of(const int *row_of, int count)
{
    int parity = 1;
    for (int j = 0; j < count; j++)
        for (int earlier = 0; earlier < j; earlier++)
            parity = row_of[earlier] > row_of[j] ? -parity : parity;
    return parity;
}

/* One solution `step`, and the node's tangent with the determinant of the rows and the tangent. */
static bool solve(Linear *linear, Vector *step, Node *node)
{
    const int count = linear->count, rows = count - 1;
    const Tableau tableau = {(double *)linear->a, SCAN_DIMENSIONS + 1, rows, count, .sides = 1};
    int row_of[SCAN_DIMENSIONS], unsolved = 0;
    if (!elimination_reduce(&tableau, row_of, &linear->determinant))
        return false;
    while (row_of[unsolved] >= 0)
        unsolved++;
    *step = node->tangent = (Vector){0};
    for (int j = 0; j < count; j++) {
        step->of[linear->column[j]] = j == unsolved ? 0 : linear->a[row_of[j]][count];
        node->tangent.of[linear->column[j]] = j == unsolved ? 1 : -linear->a[row_of[j]][unsolved];
    }
    row_of[unsolved] = rows; /* the tangent is the last row */
    node->tests[TEST_CROSSING] =
        parity_of(row_of, count) * linear->determinant * normalise(&node->tangent);
    node->tests[TEST_FOLD] = node->tangent.of[0];
    return true;
}

void node_reverse(Node *node)
{
    for (int i = 0; i < SCAN_DIMENSIONS; i++)
        node->tangent.of[i] *= -1;
    node->tests[TEST_CROSSING] *= -1;
    node->tests[TEST_FOLD] *= -1;
}

/* The step at right angles to `normal`, which may be the node's own tangent. */
static bool newton_step(const Face *face, const Vector *normal, Node *node, Vector *step)
{
    Linear linear;
    if (!linearise(face, &node->u, &linear) || !solve(&linear, step, node))
        return false;
    double slide = -vector_dot(normal, step) / vector_dot(normal, &node->tangent);
    *step = vector_step(step, slide, &node->tangent);
    return isfinite(slide);
}

bool node_correct(const Face *face, const Vector *normal, Node *node)
{
    double previous = INFINITY;
    for (int iteration = 0; iteration < 12; iteration++) {
        Vector step, tangent = node->tangent;
        if (!newton_step(face, normal, node, &step))
            return false;
        double length = sqrt(vector_dot(&step, &step));
        node->u = vector_step(&node->u, 1, &step);
        /* Tiny steps that neither shrink nor turn the tangent are the rounding of the formulas. */
        bool rounding = length < NOISY_STEP && length > previous / 4 &&
                        fabs(vector_dot(&tangent, &node->tangent)) > 1 - SAME_TANGENT;
        if (length < CONVERGED || rounding) {
            if (vector_dot(normal, &node->tangent) < 0)
                node_reverse(node);
            return true;
        }
        if (!(length < previous))
            return false;
        previous = length;
    }
    return false;
}

bool node_project(const Face *face, Node *node)
{
    for (int iteration = 0; iteration < 80; iteration++) {
        Vector step;
        if (!newton_step(face, &node->tangent, node, &step))
            return false;
        double length = sqrt(vector_dot(&step, &step));
        node->u = vector_step(&node->u, fmin(1, 1 / length), &step);
        if (length < PROJECTED) {
            Vector normal = node->tangent;
            return node_correct(face, &normal, node);
        }
    }
    return false;
}

bool node_is_simple(const Face *face, const Node *node)
{
    Node nudged = *node;
    for (int k = 0; k < face->count; k++)
        nudged.u.of[face->free[k]] += NUDGE * sin(2.0 + 3 * k);
    double length = 0, previous = 0;
    for (int iteration = 0; iteration < 3; iteration++) {
        Vector step;
        if (!newton_step(face, &nudged.tangent, &nudged, &step))
            return false;
        nudged.u = vector_step(&nudged.u, 1, &step);
        previous = length;
        length = sqrt(vector_dot(&step, &step));
    }
    return length < CAME_BACK || length < previous / 5;
}

bool node_orient(const Face *face, Node *node)
{
    Vector step;
    if (!newton_step(face, &node->tangent, node, &step))
        return false;
    if (node->tests[TEST_CROSSING] < 0)
        node_reverse(node);
    return true;
}

/* Hermite's cubic, slid along the chord to the right share of it. */
Vector node_predict(const Node *a, const Node *b, double share)
{
    Vector chord = vector_step(&b->u, -1, &a->u), bow = {0};
    double length = normalise(&chord), s = share;
    bow = vector_step(&bow, length * s * (1 - s) * (1 - s), &a->tangent);
    bow = vector_step(&bow, -length * s * s * (1 - s), &b->tangent);
    Vector u = vector_step(&a->u, length * s - vector_dot(&bow, &chord), &chord);
    return vector_step(&u, 1, &bow);
}

bool node_between(const Face *face, const Node *a, const Node *b, double share, Node *node)
{
    Vector chord = vector_step(&b->u, -1, &a->u), predicted = node_predict(a, b, share);
    double length = normalise(&chord);
    *node = (Node){.u = predicted};
    return node_correct(face, &chord, node) && vector_distance(&predicted, &node->u) < length / 4;
}

/* One step of inverse iteration, from a right-hand side with no symmetry. Each row is weighed as it
 * is a little way along the curve, since a row that vanishes at the crossing must count as small.
 */
bool node_across(const Face *face, const Node *node, Vector *across)
{
    Linear linear = {0}, away = {0};
    Node scratch;
    Vector further = vector_step(&node->u, 0.01, &node->tangent);
    if (!linearise(face, &node->u, &linear))
        return false;
    if (!linearise(face, &further, &away))
        away = linear;
    for (int r = 0; r + 1 < face->count; r++)
        linear.a[r][face->count] = sqrt(2.0 + r * r) * away.weight[r] / linear.weight[r];
    if (!solve(&linear, across, &scratch))
        return false;
    *across = vector_step(across, -vector_dot(across, &node->tangent), &node->tangent);
    return normalise(across) > 0;
}
