#include "support/support.h"

#include "base/builder.h"
#include "solve/fit/fit.h"
#include "support/fits.h"

#define PAIR                                                                                       \
    "[equations]\nx' = -a x\ny' = x\n[parameters]\na = 1\n[definitions]\nboth = x + y\n"           \
    "[labels]\nx = hares, in thousands\ny = lynx, in thousands\n"
#define LINE "[parameters]\nx = 1\nz = 1\na = 1\n[definitions]\nF = a x + z\n"

/* "t=0 > x=2 y=1": the inputs and the observed, each with its column. Or the error. */
static const char *matching(const char *model, const char *headings)
{
    Builder text = builder_new(test_arena());
    builder_printf(&text, "%s\n1", headings);
    for (const char *comma = strchr(headings, ','); comma; comma = strchr(comma + 1, ','))
        builder_add(&text, ",1");
    Observations found;
    Error error;
    if (!study_observe(test_data_study(model, text.text, ""), &found, &error))
        return error_text(test_arena(), &error, false);
    text = builder_new(test_arena());
    for (int i = 0; i < found.inputs.count; i++)
        builder_printf(&text, "%s=%d ", found.inputs.items[i].name, found.inputs.items[i].column);
    builder_add(&text, ">");
    for (int i = 0; i < found.observed.count; i++)
        builder_printf(&text, " %s=%d", found.observed.items[i].name,
                       found.observed.items[i].column);
    return text.text;
}

static void columns_match_by_name_then_label_then_order(void **state)
{
    (void)state;
    assert_string_equal(matching(PAIR, "year,y,x"), "t=0 > y=1 x=2");
    assert_string_equal(matching(PAIR, "year,Y (kg),X (kg)"), "t=0 > y=1 x=2");
    assert_string_equal(matching(PAIR, "year,Lynx pelts,hare"), "t=0 > y=1 x=2");
    assert_string_equal(matching(PAIR, "year,first,second"), "t=0 > x=1 y=2");
    assert_string_equal(matching(PAIR, "year,other,x"), "t=0 > y=1 x=2");
    assert_string_equal(matching(PAIR, "year,thousands"), "t=0 > x=1");
}

static void spare_columns_and_unobserved_variables_are_left_alone(void **state)
{
    (void)state;
    assert_string_equal(matching(PAIR, "year,rain,y,wind"), "t=0 > y=2");
    assert_string_equal(matching(PAIR, "year,both,rain"), "t=0 > both=1");
    assert_string_equal(matching(PAIR, "year,x,x"), "t=0 > x=1 x=2");
}

static void time_is_first_unless_it_is_named(void **state)
{
    (void)state;
    assert_string_equal(matching(PAIR, "y,Time"), "t=1 > y=0");
    assert_string_equal(matching(PAIR, "yeast,Hours"), "t=1 > x=0");
    assert_string_equal(matching(PAIR, "day of trial,y,month,rain"), "t=0 > y=1");
    assert_contains(matching(PAIR, "x,y"), "the first column must be time");
}

static void a_formula_finds_its_names_in_any_column(void **state)
{
    (void)state;
    assert_string_equal(matching(LINE, "F,year,z,x"), "z=2 x=3 > F=0");
    assert_string_equal(matching(LINE, "x,weight"), "x=0 > F=1");
    assert_string_equal(matching("[parameters]\nr = 1\n[definitions]\nN = e^(r t)\n", "hour,yeast"),
                        "t=0 > N=1");
    assert_contains(matching(LINE, "x,weight,length"), "no column is named after what the model");
    assert_contains(matching(LINE, "u,F"), "no column is named after anything in the formula");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(columns_match_by_name_then_label_then_order),
        cmocka_unit_test(spare_columns_and_unobserved_variables_are_left_alone),
        cmocka_unit_test(time_is_first_unless_it_is_named),
        cmocka_unit_test(a_formula_finds_its_names_in_any_column),
    };
    return RUN_TESTS(tests);
}
