/* `poptutor run`, whole process, against other solvers at equal achieved error.
 * poptutor runs at a tolerance of 1e-9. Each peer gets the loosest tolerance at which it is as
 * right. The error is the largest relative one in the first two variables at 11 times, against the
 * hand-written program at 1e-14. */
#include "support/bench.h"
#include "support/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

enum { ROWS = 11, COLUMNS = 3, ROUNDS = 25 };
#define TOLERANCE 1e-9
#define TIGHTEST 1e-13

typedef struct {
    const char *name;
    double end, smallest; /* a peer's absolute tolerance is `smallest` times its relative */
    const char *words[7];
} Problem;

static const Problem problems[] = {
    {"oscillating", 10000, 1, {"x' = x(1 - 0.1y)", "y' = y(0.075x - 1.5)", "x=10", "y=5"}},
    {"stiff",
     400,
     1e-5,
     {"x' = -0.04x + 1e4 y z", "y' = 0.04x - 1e4 y z - 3e7 y^2", "z' = 3e7 y^2", "y=0", "z=0"}},
    {"pulsed",
     700,
     1,
     {"N1' = 0.01 N1(1 - N1/1e12 - 9e-5 N2/1e12) - 8 N1 Q/(2e3 + Q)",
      "N2' = 0.001 N2(1 - N2/1e12 - 0.09 N1/1e12) - 0.08 N2 Q/(5e6 + Q)",
      "Q' = 2400 pulse(t, 7, 0.125) - 4.16 Q", "N1=2e10", "N2=1e12", "Q=0"}},
};

typedef const char *const *Argv;
typedef Argv Launch(const Problem *problem, double tolerance);

#define TEXT(...) arena_printf(test_arena(), __VA_ARGS__)
#define ARGV(...)                                                                                  \
    arena_copy(test_arena(), (const char *[]){__VA_ARGS__, NULL}, 1,                               \
               sizeof((const char *[]){__VA_ARGS__, NULL}))

static Argv poptutor(const Problem *problem, double tolerance, double end)
{
    const char *const *words = problem->words;
    return ARGV(test_program(), "run", "--points", "11", "--tol", TEXT("%g", tolerance),
                TEXT("t=0..%g", end), words[0], words[1], words[2], words[3], words[4], words[5]);
}

static Argv by_hand(const Problem *problem, double tolerance)
{
    const char *program = test_program();
    int folder = (int)(strrchr(program, '/') - program);
    return ARGV(TEXT("%.*s/tests/bench/run_by_hand", folder, program), problem->name,
                TEXT("%g", tolerance));
}

static Argv xppaut(const Problem *problem, double tolerance)
{
    const char *options = TEXT("@ toler=%g,atoler=%g\n", tolerance, tolerance * problem->smallest);
    Output model = test_run("", ARGV("cat", TEXT("tests/bench/peers/%s.ode", problem->name)));
    const char *path = test_file("model.ode", TEXT("%s%s", options, model.out));
    return ARGV("xppaut", path, "-silent", "-quiet", "1", "-outfile", test_file("output.dat", ""));
}

static Argv desolve(const Problem *problem, double tolerance)
{
    return ARGV("Rscript", "tests/bench/peers/run.R", problem->name, TEXT("%g", tolerance));
}

static Argv scipy(const Problem *problem, double tolerance)
{
    return ARGV("/usr/bin/python3", "tests/bench/peers/run.py", problem->name,
                TEXT("%g", tolerance));
}

typedef struct {
    const char *name;
    Launch *launch;
    double rung;   /* the ratio of one tolerance tried to the next */
    double digits; /* the least error that its output can show */
    int rounds;
    double targets[COUNT_OF(problems)]; /* our time over its; 0 where it is only reported */
} Peer;

#define LEVEL                                                                                      \
    1.25 /* times that differ less than this are level, for runs of a few milliseconds             \
          */

static const Peer peers[] = {
    {"hand-written C", by_hand, 1.3, 1e-11, ROUNDS, {2, 0, 0}},
    {"XPPAUT", xppaut, 2, 2e-7, ROUNDS, {1, LEVEL, 1}},
    {"SciPy", scipy, 10, 1e-11, 1, {1, 0, 1}},
    {"deSolve", desolve, 10, 1e-11, 1, {1, 0, 1}},
};

/* The first COLUMNS numbers of each line that starts with one. */
static Numbers results_of(Argv argv)
{
    const char *text = test_run("", argv).out;
    if (strcmp(argv[0], "xppaut") == 0)
        text = test_run("", ARGV("cat", argv[6])).out;
    Numbers numbers = {0};
    while (*text) {
        for (int i = 0, wanted = *text >= '0' && *text <= '9' ? COLUMNS : 0; i < wanted; i++) {
            char *end;
            LIST_PUSH(test_arena(), numbers, strtod(text, &end));
            text = end + (*end == ',');
        }
        text += strcspn(text, "\n");
        text += *text != '\0';
    }
    return numbers;
}

static double error_of(Argv argv, Numbers exact)
{
    Numbers found = results_of(argv);
    int stride = (found.count / COLUMNS - 1) / (ROWS - 1); /* XPPAUT may print more rows */
    if (stride < 1 || exact.count != ROWS * COLUMNS)
        return INFINITY;
    double worst = 0;
    for (int i = COLUMNS; i < exact.count; i++) {
        double error =
            fabs(found.items[i / COLUMNS * COLUMNS * stride + i % COLUMNS] / exact.items[i] - 1);
        worst = isnan(error) ? INFINITY : fmax(worst, error);
    }
    return worst;
}

static double children_seconds(void)
{
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           1e-6 * (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

static Cost processor_cost(Argv argv)
{
    double before = children_seconds();
    Cost cost = bench_run(1, argv);
    if (!isnan(cost.seconds))
        cost.seconds = children_seconds() - before;
    return cost;
}

/* Runs them in turn, so that other work slows both alike, and keeps the round of median ratio. */
static void race(Argv first, Argv second, int rounds, Cost costs[2])
{
    costs[0] = costs[1] = (Cost){NAN, NAN};
    Cost *all = NEW_ARRAY(test_arena(), Cost, 2 * rounds);
    Numbers ratios = {0};
    for (int i = 0; i < 2 * rounds; i += 2) {
        all[i] = processor_cost(first);
        all[i + 1] = processor_cost(second);
        LIST_PUSH(test_arena(), ratios, all[i].seconds / all[i + 1].seconds);
    }
    double median = bench_quantile(ratios, 0.5);
    for (int i = 0; i < 2 * rounds; i += 2)
        if (all[i].seconds / all[i + 1].seconds == median)
            memcpy(costs, all + i, 2 * sizeof *all);
}

static void compare(const Problem *problem, const Peer *peer, Numbers exact, double our_error)
{
    double tolerance = 1e-6, error;
    Argv argv;
    do {
        tolerance /= peer->rung;
        argv = peer->launch(problem, tolerance);
        error = error_of(argv, exact);
    } while (error > fmax(our_error, peer->digits) && tolerance > 1.01 * TIGHTEST);
    double ours = TOLERANCE;
    while (error > our_error && ours < 1e-6) { /* the peer cannot show so small an error: meet it */
        double looser = error_of(poptutor(problem, 2 * ours, problem->end), exact);
        if (looser > error)
            break;
        ours *= 2;
        our_error = looser;
    }
    Cost costs[2];
    race(poptutor(problem, ours, problem->end), argv, peer->rounds, costs);
    printf("        %s at %.2g: error %.2g in %.1f ms; poptutor: %.2g in %.1f ms\n", peer->name,
           tolerance, error, 1e3 * costs[1].seconds, our_error, 1e3 * costs[0].seconds);
    const char *what = TEXT("run, %s, over %s", problem->name, peer->name);
    const double ratio = isfinite(error) ? costs[0].seconds / costs[1].seconds : NAN;
    if (peer->targets[problem - problems] > 0)
        bench_at_most(what, ratio, peer->targets[problem - problems], "x");
    else
        printf("        %s: %.3g x\n", what, ratio);
}

static void measure_growth(const Problem *problem)
{
    Cost costs[2];
    race(poptutor(problem, TOLERANCE, problem->end),
         poptutor(problem, TOLERANCE, 10 * problem->end), 5, costs);
    bench_at_most(TEXT("run, %s, time for ten times the span", problem->name),
                  costs[1].seconds / costs[0].seconds, 12, "x");
    bench_at_most(TEXT("run, %s, memory for ten times the span", problem->name),
                  costs[1].megabytes / costs[0].megabytes, 12, "x");
}

/* An argument limits the peers to that many, from the top of the table. */
int main(int argc, char **argv)
{
    long wanted = argc > 1 ? strtol(argv[1], NULL, 10) : COUNT_OF(peers);
    support_start();
    for (int i = 0; i < COUNT_OF(problems); i++) {
        const Problem *problem = &problems[i];
        Numbers exact = results_of(by_hand(problem, 1e-14));
        double our_error = error_of(poptutor(problem, TOLERANCE, problem->end), exact);
        bench_at_most(TEXT("run, %s, error", problem->name), our_error, 1e-2, "");
        for (int p = 0; p < COUNT_OF(peers) && p < wanted; p++)
            compare(problem, &peers[p], exact, our_error);
        measure_growth(problem);
    }
    return bench_status();
}
