/* What all views share: their keywords, and drawing at any size. */
#include "support/figures.h"

#define RIVALS "x' = x(3 - x - a y)\ny' = y(2 - x - y)\na = 2\na = 0..3\nx = 0.2\ny = 0.1"

static void a_mistake_gets_its_cause(void **state)
{
    (void)state;
    assert_contains(REFUSAL("logistic", "view", "rat"), "did you mean 'rate'?");
    assert_contains(REFUSAL("logistic", "view", "phase"), "does not suit this model (try time,");
    assert_contains(REFUSAL("logistic", "hide", "arrows, nulclines"), "did you mean 'nullclines'?");
    assert_contains(REFUSAL("logistic", "log", "vertical"), "unknown axis 'vertical'");
    assert_contains(REFUSAL("logistic", "y", "N, k"), "did you mean 'K'?");
    assert_contains(REFUSAL("logistic", "x", "N, K"), "at most 1 formula");
    assert_contains(REFUSAL("logistic", "x", "N"), "the time view has t along the bottom");
    assert_contains(REFUSAL("logistic", "starts", "(1, 2)"),
                    "2 values, but the model has 1 variable");
    assert_contains(REFUSAL("logistic", "starts", "0/0"), "not a number");
    assert_contains(REFUSAL("logistic", "points", "5"), "a point is written (x, y)");
    assert_contains(REFUSAL("logistic", "compare", "1, 2"), "needs a name and its values");
    assert_contains(REFUSAL("logistic", "compare", "t = 1, 2"), "not time");
    assert_contains(REFUSAL("logistic", "yrange", "K..5"), "from 600 to 5");
    assert_contains(REFUSAL("logistic", "view", "rate", "x", "K"), "x must be a variable");
    assert_contains(REFUSAL(RIVALS, "view", "phase", "x", "y", "y", "y"), "two different");
}

static void guides_and_points_may_ask_the_solver(void **state)
{
    (void)state;
    const Figure *figure = FIGURE("logistic", "time", "levels", "K ; the ceiling", "marks",
                                  "when(N = K/2) as bend", "points", "((1 + 1)*2, K/2) as here");
    assert_close(figures_labelled(figure, "K")->points.items[0].y, 600, 1e-12);
    assert_close(figures_labelled(figure, "bend")->points.items[0].x, 2 * log(59), 1e-5);
    assert_string_equal(figure->annotations.items[0].text, "here");
    assert_true(figure->annotations.items[0].at.x == 4 && figure->annotations.items[0].at.y == 300);
}

static void prose_keeps_what_a_formula_would_drop(void **state)
{
    (void)state;
    const Figure *figure = FIGURE("N' = N^2\nt = 0..2", "time", "caption", "one ; see #2", "ylabel",
                                  "fish", "hide", "notes");
    assert_int_equal(figure->notes.count, 1);
    assert_string_equal(figure->notes.items[0], "one ; see #2");
    assert_string_equal(figure->y.label, "fish");
}

static void a_later_setting_takes_back_an_earlier(void **state)
{
    (void)state;
    const Figure *figure = FIGURE("logistic", "rate", "levels", "5", "levels", "none", "log", "y",
                                  "log", "no", "hide", "arrows", "show", "arrows");
    assert_int_equal(figures_count(figure, SERIES_LEVEL), 0);
    assert_int_equal(figures_count(figure, SERIES_ARROWS), 1);
    assert_false(figure->y.log);
}

static void held_axes_stay_still(void **state)
{
    (void)state;
    const char *const views_held[] = {"time", "rate", "percapita", "phase"};
    for (int i = 0; i < COUNT_OF(views_held); i++) {
        ViewContext context = PANE;
        context.held = FIGURE(RIVALS, views_held[i]);
        const Figure *moved = figures_draw(test_with(test_study(RIVALS), "a = 0.1, x = 9"), context,
                                           (const char *const[]){"view", views_held[i], NULL});
        assert_memory_equal(&moved->x.range, &context.held->x.range, sizeof(Range));
        assert_memory_equal(&moved->y.range, &context.held->y.range, sizeof(Range));
    }
}

static const Series *data_on(const char *model, const char *table, const char *view)
{
    Error error;
    Study *study = test_study(model);
    study->data = table_parse_as(test_arena(), "data.csv", table, (Span){0}, &error);
    assert_non_null(study->data);
    return figures_labelled(figures_draw(study, PANE, (const char *const[]){"view", view, NULL}),
                            "data");
}

static void data_go_wherever_they_fit(void **state)
{
    (void)state;
    const char *counts = "t,N\n0,10\n2,40\n3,50\n", *map = "N(t+1) = 2N/(1 + N/50)";
    const struct {
        const char *model, *table, *view;
        int count;
        Point first;
    } cases[] = {
        {"logistic", counts, "time", 3, {0, 10}},
        {"logistic", counts, "rate", 2, {25, 15}},
        {"logistic", counts, "percapita", 2, {25, M_LN2}},
        {map, counts, "cobweb", 1, {40, 50}},
        {RIVALS, "t,y,x\n0,1,2\n1,,3\n", "phase", 1, {2, 1}},
        {RIVALS, "a,x\n1,2\n", "branch", 1, {1, 2}},
        {"ricker-ages", "age,caught\n5,60\n", "ages", 1, {5, 60}},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const Series *data = data_on(cases[i].model, cases[i].table, cases[i].view);
        assert_int_equal(data->points.count, cases[i].count);
        assert_near(data->points.items[0].x, cases[i].first.x, 1e-12);
        assert_near(data->points.items[0].y, cases[i].first.y, 1e-12);
    }
}

static void draw_at_all_sizes(Study *study, const View *view)
{
    static const int sizes[][2] = {{0, 0},   {1, 1},   {10, 3},  {20, 6},
                                   {43, 14}, {43, 17}, {80, 22}, {130, 50}};
    for (int i = 0; i < COUNT_OF(sizes); i++) {
        ViewContext context = {.width = sizes[i][0], .height = sizes[i][1], .moment = NAN};
        const Figure *figure =
            figures_draw(study, context, (const char *const[]){"view", view->name, NULL});
        const char *text = figures_text(figure, context.width, context.height, true);
        assert_true(is_seven_bit(text));
        assert_true(context.width < 43 || strstr(text, "--"));
        assert_lacks(figures_text(figure, context.width, context.height, false), " nan");
        assert_lacks(render_words(test_arena(), figure), "nan,");
        assert_lacks(strstr(render_svg(test_arena(), figure, 640, 420), "</desc>"), "nan ");
    }
}

static void every_view_draws_at_every_size(void **state)
{
    (void)state;
    const char *models[] = {RIVALS, "N(t+1) = r N(1 - N)\nr = 3.2\nr = 2..4\nN = 0.1", "santos",
                            "ricker-ages"};
    Error error;
    for (const View *const *view = views; *view; view++) {
        int suited = 0;
        for (int i = 0; i < COUNT_OF(models); i++) {
            Study *study = test_with(test_study(models[i]), "t = 0..8");
            study->scenario.coarse = true;
            if (*view == &fit_view)
                study->data = table_parse_as(test_arena(), "data.csv", "t,n\n0,1\n1,2\n2,2\n",
                                             (Span){0}, &error);
            if (view_suits(*view, study->scenario.model) && ++suited <= 2)
                draw_at_all_sizes(study, *view);
        }
        if (suited == 0)
            fail_msg("no model here suits the %s view", (*view)->name);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mistake_gets_its_cause),
        cmocka_unit_test(guides_and_points_may_ask_the_solver),
        cmocka_unit_test(prose_keeps_what_a_formula_would_drop),
        cmocka_unit_test(a_later_setting_takes_back_an_earlier),
        cmocka_unit_test(held_axes_stay_still),
        cmocka_unit_test(data_go_wherever_they_fit),
        cmocka_unit_test(every_view_draws_at_every_size),
    };
    return RUN_TESTS(tests);
}
