/* XPPAUT's files. Where a value shows how XPPAUT binds, it is what Debian's xppaut prints. */
#include "support/support.h"

#include "base/builder.h"
#include "model/load.h"
#include "model/remarks.h"

static Study *study_of(const char *text)
{
    Problems problems = {.arena = test_arena()};
    const Model *model = model_parse_xpp(test_arena(), "a.ode", text, &problems);
    if (!model)
        fail_msg("%s", test_messages(&problems));
    Scenario scenario;
    scenario_init(&scenario, model);
    return study_new(test_arena(), &scenario);
}

static const char *errors_of(const char *text)
{
    Problems problems = {.arena = test_arena()};
    if (model_parse_xpp(test_arena(), "a.ode", text, &problems))
        fail_msg("%s was accepted", text);
    return test_messages(&problems);
}

static const char *remarks_of(const char *text)
{
    Problems remarks = {.arena = test_arena()};
    const Scenario *scenario = &study_of(text)->scenario;
    remarks_on_model(scenario->model, "", UNREAD_LIKELY, &remarks);
    remarks_on_starts(scenario, &remarks);
    return test_messages(&remarks);
}

static const char handout[] = "# Logistic growth, harvested from day 5\n"
                              "\" A comment for XPPAUT's window\n"
                              "dN/dt = growth(n) - \\\n"
                              "        E*N*heav(t - Open)\n"
                              "growth(u)=R*u*(1-u/k)\n"
                              "par r=0.5, K=100 E=0\n"
                              "number open=5\n"
                              "!half=k/2\n"
                              "spare=K-N\n"
                              "aux P.E.=spare/half\n"
                              "init N=10\n"
                              "set fished {E=0.2}\n"
                              "@ TOTAL=12, dt=.1, xhi=12, meth=qualrk\n"
                              "done\n"
                              "Whatever follows is not read.\n";

static void a_course_handout_loads_whole(void **state)
{
    Study *study = study_of(handout);
    const double end = 100 / (1 + 9 * exp(-6));
    assert_close(study->scenario.ranges[SLOT_TIME].hi, 12, 0);
    assert_close(test_ask(study, "at(N, 12)"), end, 1e-8);
    assert_close(test_ask(study, "at(P_E_, 12)"), (100 - end) / 50, 1e-6);
    assert_close(test_ask(test_with(study, "E = 0.2, t = 0..200"), "at(N, 200)"), 60, 1e-8);
    assert_string_equal(remarks_of(handout), "");
}

static void it_is_a_model_wherever_one_is_named(void **state)
{
    const char *path = test_file("handout.ODE", handout);
    assert_contains(POPTUTOR("run", path, "K=70", "t=0..500").out, "\n500,70\n");
    const char *lesson =
        test_file("fish.ini", "[lesson]\ntitle = Fish\nmodel = handout.ODE\n[step end]\n"
                              "ask = How many in the end?\nnumber = at(N, 12)\n"
                              "assert = abs(at(N, 12) - 100/(1 + 9 exp(-6))) < 1e-5\n");
    assert_contains(POPTUTOR("check", lesson).out, "0 errors");
}

static void formulas_bind_as_they_do_in_xppaut(void **state)
{
    const struct {
        const char *formula;
        double value;
    } cases[] = {{"-2^2", -4},        {"2^3^2", 64},
                 {"1+2>2", 1},        {"2*3>4", 0},
                 {"3>2^2", 1},        {"1+1&0", 1},
                 {"1|0+1", 2},        {"-3>1", -1},
                 {"3>2>1", 0},        {"1<2&2<3", 1},
                 {"not(0)*3", 3},     {"heav(0)", 1},
                 {"mod(-1,3)", 2},    {"flr(-1.5)", -2},
                 {"log(10)", M_LN10}, {"if(0)then(2)else(3)^2", 9},
                 {"2**3", 8},         {"atan2(1,-1)", 3 * M_PI / 4},
                 {"1.e1", 10},        {"atan2(-1,0)", -M_PI / 2}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Study *study = study_of(arena_printf(test_arena(), "x'=0\naux y=%s\n", cases[i].formula));
        assert_near(test_ask(study, "y"), cases[i].value, 1e-15);
    }
    assert_contains(remarks_of("x'=x+1>2\ninit x=1\n"), "a.ode:1: warning: this is read as XPPAUT");
}

static void xppauts_defaults_hold(void **state)
{
    Study *study = study_of("x'=-x-1\n");
    assert_close(test_ask(study, "at(x, 20)"), exp(-20) - 1, 1e-9); /* from 0, and not held there */
    assert_contains(remarks_of("x'=-x-1\n"), "x has no start, so it starts at 0");
    assert_close(test_ask(study_of("x'=2*x\ninit x=1\n@ meth=discrete\n"), "at(x, 3)"), 8, 0);
    assert_close(test_ask(study_of("x(t+1)=x+y\ny'=2\n"), "at(x, 3)"), 4, 0);
    assert_close(test_ask(study_of("x'=t\nx(0)=1\ni x=2\n@ t0=2,total=2\n"), "at(x, 4)"), 8, 1e-9);
    assert_close(test_ask(study_of("x'=0\ninit x=3\ns=x\nf(x)=x*s\naux y=f(2)\n"), "y"), 6, 0);
}

static void what_we_lack_is_named_at_its_line(void **state)
{
    const char *cases[][2] = {{"wiener w", "lacks noise"},
                              {"global 1 x-1 {x=0}", "lacks XPPAUT's global flags"},
                              {"markov z 2", "lacks Markov"},
                              {"table w w.tab", "lacks lookup tables"},
                              {"u[1..5]'=-u[j]", "lacks arrays"},
                              {"0=x+1", "lacks algebraic equations"},
                              {"y'=-delay(y,2)", "is a delay"},
                              {"y'=ran(1)", "lacks random numbers"},
                              {"y(t)=int{exp(-t)#x}", "lacks integral equations"},
                              {"@ fold=x", "on a torus"},
                              {"@ dt=-.1", "backwards"},
                              {"@ meth=7", "no method '7'"},
                              {"#include other.ode", "lacks #include"},
                              {"par a=1/3", "write '1/3' as a plain number"},
                              {"x(0)=2*pi", "as a plain number"},
                              {"y'=ab\npar a=1,b=2", "does not define 'ab'"},
                              {"y'=2x", "needs a *"},
                              {"a=b\nb=x", "'a' reads 'b' before line 3"},
                              {"par X=1", "given twice"},
                              {"init z=1", "no equation"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const char *errors = errors_of(arena_printf(test_arena(), "x'=-x\n%s\n", cases[i][0]));
        assert_contains(errors, "a.ode:2: ");
        assert_contains(errors, cases[i][1]);
    }
}

static void where_xppauts_run_would_differ_that_is_said(void **state)
{
    const char *cases[][2] = {{"@ meth=euler,dt=1", "rough steps of 'euler'"},
                              {"@ total = 50", "XPPAUT skips one with spaces"},
                              {"@ transient=10", "'transient'"},
                              {"bndry x-x'", "boundary conditions"}};
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_contains(remarks_of(arena_printf(test_arena(), "x'=-x\n%s\n", cases[i][0])),
                        cases[i][1]);
}

static void a_file_past_the_limits_is_refused(void **state)
{
    Builder deep = builder_new(test_arena()), wide = builder_new(test_arena());
    Builder many = builder_new(test_arena()), doubling = builder_new(test_arena());
    for (int i = 0; i < 1000; i++) {
        builder_add(&deep, i ? "(" : "x'=");
        builder_add(&wide, i ? "+x*x*x" : "x'=x");
        builder_printf(&many, "par a%d=1\n", i);
    }
    for (int i = 0; i < 60; i++)
        builder_add(&doubling, i == 0 ? "x'=" : i < 30 ? "atan2(1," : i == 30 ? "x" : ")");
    assert_contains(errors_of(deep.text), "nested too deeply");
    assert_contains(errors_of(wide.text), "at most 4096 bytes");
    assert_contains(errors_of(many.text), "at most 400 names");
    assert_contains(errors_of(doubling.text), "more than 20000 bytes");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_course_handout_loads_whole),
        cmocka_unit_test(it_is_a_model_wherever_one_is_named),
        cmocka_unit_test(formulas_bind_as_they_do_in_xppaut),
        cmocka_unit_test(xppauts_defaults_hold),
        cmocka_unit_test(what_we_lack_is_named_at_its_line),
        cmocka_unit_test(where_xppauts_run_would_differ_that_is_said),
        cmocka_unit_test(a_file_past_the_limits_is_refused),
    };
    return RUN_TESTS(tests);
}
