#include "support/figures.h"
#include "support/lessons.h"

static const char *page(const char *text, const char *option)
{
    const Output output = POPTUTOR("worksheet", test_file("trial.ini", text), option);
    assert_string_equal(output.err, "");
    assert_int_equal(output.status, 0);
    return strstr(output.out, "<body>");
}

static int count(const char *text, const char *part)
{
    int found = 0;
    for (; (text = strstr(text, part)); text++)
        found++;
    return found;
}

static void the_numbers_are_those_on_the_students_screen(void **state)
{
    static const char lesson[] = LESSON "vary = K = 1000..90000 step 2\n"
                                        "[step a]\ntext = K is {K:7}.\nask = Half?\nnumber = K/2\n";
    const char *text = test_session(lesson, NULL)->sheet->text;
    assert_contains(page(lesson, "--student=ann"), text);
    assert_contains(page(lesson, "--student=ann"), ">ann<");
    assert_lacks(page(lesson, "--student=bob"), text);
}

static void only_the_key_has_answers_replies_and_hints(void **state)
{
    static const char lesson[] = LESSON
        "[step a]\nask = Top?\nnumber = rK/4 + 0.25\nwithin = 2%\nwrong 1 = K/2 -> Beneath.\n"
        "hint 1 = Parabola.\nexplain = Because.\n"
        "[step b]\nask = Which?\nright = Alpha\nwrong 1 = Beta -> Never.\n"
        "[glossary]\nyield = Quarter.\n";
    static const char *const secrets[] = {"75.25",    "within 2%", "Not 300.",
                                          "Beneath.", "Parabola.", "Because.",
                                          "Never.",   "Quarter.",  "\"right\">Alpha"};
    const char *sheet = page(lesson, NULL), *key = page(lesson, "--answers");
    for (int i = 0; i < COUNT_OF(secrets); i++) {
        assert_lacks(sheet, secrets[i]);
        assert_contains(key, secrets[i]);
    }
    assert_contains(sheet, "<li>Alpha</li>");
    assert_contains(sheet, "class=\"room\"");
}

static void hidden_plots_and_parts_stay_hidden(void **state)
{
    static const char hidden[] = LESSON "[step a]\nview = time\nreveal = after\nsliders = r\n"
                                        "readout = K as ceiling\nask = End?\nnumber = K\n";
    assert_lacks(page(hidden, NULL), "<svg");
    assert_lacks(page(hidden, NULL), "600");
    assert_contains(page(hidden, NULL), "Sketch");
    assert_contains(page(hidden, "--answers"), "<svg");
    static const char veiled[] =
        LESSON "[step a]\nview = rate\nmarks = K/2 as summit\nsliders = r\n"
               "reveal = marks\nask = Where?\nnumber = K/2\n";
    assert_int_equal(count(page(veiled, NULL), "<svg"), 4);
    assert_lacks(page(veiled, NULL), "summit");
    assert_contains(page(veiled, "--answers"), "summit");
}

static void a_goal_shows_other_settings_and_a_blank_for_each_slider(void **state)
{
    static const char lesson[] =
        LESSON "[step a]\nview = time\nsliders = r = 0.2..1 step 0.1\nreadout = rK/4 as top\n"
               "ask = Reach 120.\ngoal = abs(rK/4 - 120) < 1\nsolution = r = 0.8\n";
    const char *sheet = page(lesson, NULL);
    assert_contains(sheet, "r = 0.5</b><br>top: 75");
    assert_contains(sheet, "r = 0.2</b><br>top: 30");
    assert_contains(sheet, "r = 1</b><br>top: 150");
    assert_contains(sheet, "0.2 to 1");
    assert_lacks(sheet, "r = 0.8");
    assert_contains(page(lesson, "--answers"), "r = 0.8</b><br>top: 120");
}

static void a_point_is_marked_in_the_key_alone(void **state)
{
    static const char lesson[] =
        LESSON "[step a]\nview = rate\nask = Put the cursor on the top.\npoint = (K/2, rK/4)\n";
    assert_contains(page(lesson, NULL), "<p>Mark the top.</p>");
    assert_contains(page(lesson, NULL), "a cross");
    assert_lacks(page(lesson, NULL), ">answer</text>");
    assert_contains(page(lesson, "--answers"), ">answer</text>");
    assert_contains(page(lesson, "--answers"), "(300, 75)");
}

static void prose_keeps_its_layout_and_loses_the_keyboard(void **state)
{
    const char *sheet = page(LESSON "[step a]\ntext = Look. Press ? for a hint. Think.\n\n"
                                    "  N = e^(r(t - 1)) + x^2y ^\n\n  - one\n  - two\n"
                                    "[step b]\nview = table\nx = N\ny = N/2\nrows = 14\n"
                                    "ask = Press Enter?\nnumber = 1\n",
                             NULL);
    assert_contains(sheet, "<p>Look. Think.</p>");
    assert_contains(sheet, "\"equation\">N = e<sup>r(t - 1)</sup> + x<sup>2</sup>y ^</p>");
    assert_contains(sheet, "<ul>\n<li>one</li>\n<li>two</li>\n</ul>");
    assert_contains(sheet, "<td>14</td><td>7</td>");
    assert_contains(sheet, "Press Enter?");
}

static void users_text_stays_text(void **state)
{
    const char *path = test_file(
        "<i>.ini", "[lesson]\ntitle = <i>&é\033[2J\nsummary = <i>\nmodel = logistic\n"
                   "[glossary]\n<i> = <i>\n[step a]\ntitle = <i>\ntext = <i> x^(<i>)\n\n  | <i>\n"
                   "view = time\nxlabel = <i>\ncaption = <i>\nreadout = r as <i>\nreveal = after\n"
                   "ask = <i>\nright = <i>a\nwrong 1 = <i>b -> <i>\nhint = <i>\nexplain = <i>\n");
    for (int answers = 0; answers < 2; answers++) {
        const Output output = POPTUTOR("worksheet", path, "--student", "<i>\033", "--ascii",
                                       answers ? "--answers" : NULL);
        assert_contains(output.out, "<title>&lt;i&gt;&amp;&#233;^[[2J</title>");
        assert_lacks(output.out, "<i>");
        assert_lacks(output.out, "\033");
        assert_true(is_seven_bit(output.out));
    }
}

static void every_lesson_makes_a_page_that_needs_no_other_file(void **state)
{
    const Strings paths = library_list(test_arena(), test_library(), SHELF_LESSONS);
    assert_true(paths.count > 0);
    for (int i = 0; i < 2 * paths.count; i++) {
        const Output output = POPTUTOR("worksheet", paths.items[i / 2], i % 2 ? "--answers" : NULL);
        assert_string_equal(output.err, "");
        assert_contains(output.out, "</html>");
        assert_int_equal(count(output.out, "<div"), count(output.out, "</div>"));
        assert_int_equal(count(output.out, "src=") + count(output.out, "href="), 0);
    }
}

static void a_faulty_lesson_prints_no_half_page(void **state)
{
    const Output output =
        POPTUTOR("worksheet", test_file("trial.ini", LESSON
                                        "[step a]\ntext = A\n[step b]\ntext = {when(N = 2K)}\n"));
    assert_int_equal(output.status, 1);
    assert_contains(output.err, "trial.ini:7:");
    assert_string_equal(output.out, "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_numbers_are_those_on_the_students_screen),
        cmocka_unit_test(only_the_key_has_answers_replies_and_hints),
        cmocka_unit_test(hidden_plots_and_parts_stay_hidden),
        cmocka_unit_test(a_goal_shows_other_settings_and_a_blank_for_each_slider),
        cmocka_unit_test(a_point_is_marked_in_the_key_alone),
        cmocka_unit_test(prose_keeps_its_layout_and_loses_the_keyboard),
        cmocka_unit_test(users_text_stays_text),
        cmocka_unit_test(every_lesson_makes_a_page_that_needs_no_other_file),
        cmocka_unit_test(a_faulty_lesson_prints_no_half_page),
    };
    return RUN_TESTS(tests);
}
