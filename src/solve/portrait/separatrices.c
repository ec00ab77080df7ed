/* A separatrix is followed backwards in time from a point just off the saddle, along the stable
 * eigenvector. That start is off the curve by the square of the offset, and running backwards
 * shrinks the error further. It is cut short where it winds on for ever, as out of a focus. */
#include "solve/portrait/separatrices.h"

#include "solve/kinds.h"

#include <math.h>

#define OFFSET 1e-4 /* of the rectangle */
#define MARGIN 0.25 /* of the rectangle: how far a branch may stray and still come back */

enum { E_FOLDINGS = 60, MOST_STEPS = 1500 };
#define ON_EDGE 1e-3 /* of the offset: a point this near the frame's edge lies on it */

static double side_of(const Plane *plane, int axis)
{
    return plane->ranges[axis].hi - plane->ranges[axis].lo;
}

/* Of length OFFSET in units of the rectangle. False if there is no saddle in this plane. */
static bool stable_direction(const Model *model, const Equilibrium *saddle, const Plane *plane,
                             double direction[2], double *rate)
{
    double m[2][2];
    for (int i = 0; i < 2; i++)
        for (int k = 0; k < 2; k++)
            m[i][k] = saddle->jacobian[(plane->slots[i] - 1) * model->variable_count +
                                       plane->slots[k] - 1] *
                      side_of(plane, k) / side_of(plane, i);
    double trace = m[0][0] + m[1][1], determinant = m[0][0] * m[1][1] - m[0][1] * m[1][0];
    if (!(determinant < 0) || !isfinite(determinant))
        return false;
    double root = sqrt(trace * trace - 4 * determinant);
    *rate = trace > 0 ? 2 * determinant / (trace + root) : (trace - root) / 2;
    /* The eigenvector is at right angles to the longer row of m less the rate. */
    m[0][0] -= *rate;
    m[1][1] -= *rate;
    const double *row = m[hypot(m[1][0], m[1][1]) > hypot(m[0][0], m[0][1])];
    double length = hypot(row[0], row[1]);
    direction[0] = OFFSET * row[1] / length;
    direction[1] = -OFFSET * row[0] / length;
    return true;
}

static bool is_well_inside(const Plane *plane, PlanePoint point)
{
    for (int axis = 0; axis < 2; axis++) {
        double share = (point.at[axis] - plane->ranges[axis].lo) / side_of(plane, axis);
        if (share < ON_EDGE * OFFSET || share > 1 - ON_EDGE * OFFSET)
            return false;
    }
    return true;
}

static bool add_branch(Arena *arena, const Scenario *start, PlanePoint saddle, const Plane *plane,
                       Paths *paths, Error *error)
{
    Range box[MODEL_MAX_SLOTS];
    for (int slot = 0; slot < MODEL_MAX_SLOTS; slot++)
        box[slot] = (Range){-INFINITY, INFINITY};
    for (int axis = 0; axis < 2; axis++)
        box[plane->slots[axis]] = (Range){plane->ranges[axis].lo - MARGIN * side_of(plane, axis),
                                          plane->ranges[axis].hi + MARGIN * side_of(plane, axis)};
    Itinerary itinerary = {.backward = true, .box = box, .max_steps = MOST_STEPS};
    Trajectory run;
    Arena *scratch = arena_new();
    bool solved = trajectory_solve(scratch, start, &itinerary, &run, error);
    if (solved) {
        Path path = {0};
        for (int i = run.count - 1; i >= 0; i--) {
            const double *row = run.rows + i * run.width;
            LIST_PUSH(arena, path, (PlanePoint){{row[plane->slots[0]], row[plane->slots[1]]}});
        }
        LIST_PUSH(arena, path, saddle);
        LIST_PUSH(arena, *paths, path);
    }
    arena_free(scratch);
    return solved;
}

bool separatrices_add(Arena *arena, const Scenario *scenario, const Equilibrium *saddle,
                      const Plane *plane, Paths *paths, Error *error)
{
    double direction[2], rate;
    if (!stable_direction(scenario->model, saddle, plane, direction, &rate))
        return true;
    PlanePoint centre = {{saddle->at[plane->slots[0] - 1], saddle->at[plane->slots[1] - 1]}};
    Scenario start = *scenario;
    scenario_set_range(&start, SLOT_TIME, (Range){0, E_FOLDINGS / -rate});
    for (int sign = -1; sign <= 1; sign += 2) {
        PlanePoint point;
        for (int axis = 0; axis < 2; axis++) {
            point.at[axis] = centre.at[axis] + sign * direction[axis] * side_of(plane, axis);
            start.values[plane->slots[axis]] = point.at[axis];
        }
        if (is_well_inside(plane, point) && !add_branch(arena, &start, centre, plane, paths, error))
            return false;
    }
    return true;
}
