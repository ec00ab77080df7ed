#include "support/support.h"

#include "base/builder.h"
#include "support/fits.h"
#include "view/overlay.h"

static const char *points(const char *model, const char *table, const char *x, const char *y)
{
    Arena *arena = test_arena();
    Study *study = test_data_study(model, table, "");
    const Scope *scope = &study->scenario.model->scope;
    Observations data;
    Error error;
    assert_true(overlay_open(study, &data, &error));
    const Points found =
        overlay_points(study, &data, expr_parse(arena, span_of(arena, x), scope, &error),
                       expr_parse(arena, span_of(arena, y), scope, &error));
    Builder text = builder_new(arena);
    for (int i = 0; i < found.count; i++)
        builder_printf(&text, "%s%g:%g", i ? " " : "", found.items[i].x, found.items[i].y);
    return text.text;
}

static void replicates_come_one_after_another_in_columns_or_in_rows(void **state)
{
    const char *columns = "t,rep1,rep2\n0,1,2\n1,3,4\n", *rows = "t,N\n0,1\n0,2\n1,3\n1,4\n";
    assert_string_equal(points("logistic", columns, "t", "N"), "0:1 1:3 0:2 1:4");
    assert_string_equal(points("logistic", rows, "t", "N"), "0:1 1:3 0:2 1:4");
    assert_string_equal(points("logistic", columns, "t", "10 N"), "0:10 1:30 0:20 1:40");
}

static void each_replicate_of_one_variable_goes_with_its_own_of_another(void **state)
{
    const char *both = "t,x,x,y,y\n0,1,2,5,6\n1,3,4,7,8\n", *one = "t,x,x,y\n0,1,2,5\n";
    assert_string_equal(points("lotka-volterra", both, "x", "y"), "1:5 3:7 2:6 4:8");
    assert_string_equal(points("lotka-volterra", one, "x", "y"), "1:5 2:5");
    assert_string_equal(points("lotka-volterra", one, "t", "y"), "0:5");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(replicates_come_one_after_another_in_columns_or_in_rows),
        cmocka_unit_test(each_replicate_of_one_variable_goes_with_its_own_of_another),
    };
    return RUN_TESTS(tests);
}
