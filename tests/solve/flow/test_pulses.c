/* Smooth pulses far narrower than a step. Each has a known area A, so N' = -pulse N ends at e^-A.
 */
#include "support/support.h"

#define ROOT_PI 1.7724538509055160273

static const struct {
    const char *pulse;
    double area; /* within t = 0..3650 */
} pulses[] = {
    {"10 exp(-((t - 1000)/0.1)^2)", ROOT_PI},
    {"exp(-(t - 1234.5)^2/(2*0.01^2))/(0.01 sqrt(2 pi))", 1},
    {"1e4 e^(-1e8 (t - 3000.1)^2)", ROOT_PI},
    {"10 exp(-100 (t - 77)(t - 77))", ROOT_PI},
    {"10 exp(-100 (t^2 - 154 t + 5929))", ROOT_PI},
    {"exp(-((mod(t, 365) - 100)/0.1)^2)", ROOT_PI},
    {"exp(-((t - 365 floor(t/365) - 100)/0.1)^2)", ROOT_PI},
    {"5/cosh((t - 2001)/0.1)^2", 1},
    {"5 (1 - tanh(10 (t - 2001))^2)", 1},
    {"1/(1 + exp(-200 (t - 900.3))) - 1/(1 + exp(-200 (t - 900.8)))", 0.5},
    {"1/((1 + exp(-200 (t - 900.3))) (1 + exp(200 (t - 900.8))))", 0.5},
    {"tanh(100 (t - 1500.1)) - tanh(100 (t - 1500.6))", 1},
    {"25 exp(-|t - 700.7|/0.02)", 1},
    {"if(t > 501, (t - 501) exp(-(t - 501)/0.01)/0.01^2, 0)", 1},
    {"10*2^(-((t - 1000)/0.1)^2)", ROOT_PI / 0.83255461115769775635 /* sqrt(ln 2) */},
    {"10/(1 + ((t - 1000.3)/0.05)^8)", 0.5 * (M_PI / 4) / 0.38268343236508977 /* sin(pi/8) */},
    {"0.0002 (1 + sin(2 pi t/365)) + exp(-((t - 1000)/0.1)^2)", 0.73 + ROOT_PI / 10},
    /* Ten peaks, each of 365/sqrt(pi n/2) (1 - 1/4n) for the power n (Wallis). */
    {"sin(pi t/365)^2000000", 3.65 / ROOT_PI *(1 - 1.25e-7)},
    {"if(exp(-((t - 1000)/0.5)^2) > 1/e, 1, 0)", 1},
};

static void assert_run(const char *model, const char *question, double expected, double tolerance)
{
    double value = test_ask(test_study(model), question);
    if (!(fabs(value - expected) <= tolerance * expected))
        fail_msg("%s\n%s is %.9g, not %.9g", model, question, value, expected);
}

static void a_flow_steps_over_no_pulse(void **state)
{
    (void)state;
    for (int i = 0; i < COUNT_OF(pulses); i++) {
        const char *pulse = pulses[i].pulse;
        const char *cull = arena_printf(test_arena(), "N' = -(%s) N\nt = 0..3650", pulse);
        assert_run(cull, "final(N)", exp(-pulses[i].area), 1e-6);
        assert_run(cull, "at(N, 3649.999)", exp(-pulses[i].area), 1e-6);
        const char *dose =
            arena_printf(test_arena(), "C' = dose\ndose = %s\nC = 0\nt = 0..3650", pulse);
        assert_run(dose, "at(C, 3649.999)", pulses[i].area, 1e-6);
        assert_run("N' = 0\nt = 0..3650", arena_printf(test_arena(), "accumulated(%s)", pulse),
                   pulses[i].area, 1e-6);
    }
}

static void a_pulse_may_follow_a_variable_or_an_event(void **state)
{
    (void)state;
    assert_run("s' = 2\nN' = -10 exp(-((s - 2000)/0.2)^2) N\ns = 0\nt = 0..3650", "at(N, 3000)",
               exp(-ROOT_PI), 1e-6);
    assert_run("[equations]\nN' = -10 exp(-((t - T)/0.1)^2) N\n[parameters]\nT = -50\n"
               "[events]\nplan = at 100: T = 1000\n[ranges]\nt = 0..3650",
               "at(N, 3000)", exp(-ROOT_PI), 1e-6);
}

static void a_stage_steps_over_no_pulse(void **state)
{
    (void)state;
    static const char stage[] = "[ranges]\nt = 0..3650\n[stage n]\ninitial = exp(-age/100)/100\n";
    for (int i = 0; i < COUNT_OF(pulses) - 1; i++) {
        const char *pulse = pulses[i].pulse;
        assert_run(arena_printf(test_arena(), "%smortality = %s", stage, pulse), "final(n)",
                   exp(-pulses[i].area), 1e-3);
        assert_run(arena_printf(test_arena(), "%s[equations]\nN' = -(%s) N", stage, pulse),
                   "final(N)", exp(-pulses[i].area), 1e-3);
    }
}

static void brief_breeding_seasons_compound(void **state)
{
    (void)state;
    assert_run("[stage n]\nmortality = 0.1\ninitial = exp(-age)\n"
               "fertility = 20 exp(-((mod(t, 1) - 0.5)/0.005)^2)",
               "at(n, 20)", exp(2 * ROOT_PI - 2), 1e-3);
}

static void a_narrow_bump_in_age_counts_in_full(void **state)
{
    (void)state;
    static const char bump[] = "exp(-((age - 7.3141)/0.0001)^2)/0.0001";
    Arena *arena = test_arena();
    assert_run(arena_printf(arena, "[stage n]\nmax_age = 50\nfertility = %s", bump), "R0", ROOT_PI,
               1e-7);
    assert_run(arena_printf(arena, "[stage n]\nmortality = 0.1\nfertility = %s", bump), "R0",
               ROOT_PI * exp(-0.73141), 1e-7);
    const char *gauntlet =
        arena_printf(arena, "[stage n]\nmax_age = 50\ninitial = age < 1\nmortality = %s", bump);
    assert_run(gauntlet, "survival(20)", exp(-ROOT_PI), 1e-7);
    assert_run(gauntlet, "at(n, 20)", exp(-ROOT_PI), 1e-3);
    assert_run(arena_printf(arena, "[stage n]\nmax_age = 50\ninitial = %s", bump), "at(n, 10)",
               ROOT_PI, 1e-4);
}

/* These rates do not separate into a shape and a factor. */
static void a_pulse_in_a_tangled_rate_is_followed_or_doubted(void **state)
{
    (void)state;
    static const char tangled[] = "[stage n]\nmax_age = 50\ninitial = age < 1\n"
                                  "mortality = sqrt(exp(-2((t - 7.3)/w)^2) (1 + 0 age t))/w\n"
                                  "[ranges]\nt = 0..10\n[parameters]\nw = ";
    assert_run(arena_printf(test_arena(), "%s0.02", tangled), "final(n)", exp(-ROOT_PI), 1e-3);
    Error error;
    Study *study = test_study(arena_printf(test_arena(), "%s1e-6", tangled));
    assert_true(isinf(study_trajectory(study, &error)->doubt));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_flow_steps_over_no_pulse),
        cmocka_unit_test(a_pulse_may_follow_a_variable_or_an_event),
        cmocka_unit_test(a_stage_steps_over_no_pulse),
        cmocka_unit_test(brief_breeding_seasons_compound),
        cmocka_unit_test(a_narrow_bump_in_age_counts_in_full),
        cmocka_unit_test(a_pulse_in_a_tangled_rate_is_followed_or_doubted),
    };
    return RUN_TESTS(tests);
}
