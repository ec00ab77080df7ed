/* The man page, docs/commands.md and bash completion, held against the program itself. */
#include "base/builder.h"
#include "support/shell.h"
#include "support/tmux.h"
#include "view/view.h"

#include <ctype.h>

static Strings lines_of(const char *text)
{
    Strings lines = {0};
    for (const char *end; (end = strchr(text, '\n')); text = end + 1)
        LIST_PUSH(test_arena(), lines, arena_text(test_arena(), text, end - text));
    assert_true(lines.count > 0);
    return lines;
}

/* The first word of each line under a heading of the help, one to a line. */
static const char *help_names(const char *command, const char *heading)
{
    return shell("$POPTUTOR %s --help | sed -n '/^%s/,/^$/s/^  \\([^ ]*\\).*/\\1/p'", command,
                 heading);
}

static bool names(const char *text, const char *word)
{
    for (const char *at = text; (at = strstr(at, word)); at++)
        if (!isalnum((unsigned char)at[strlen(word)]))
            return true;
    return false;
}

/* From the heading that starts with `title` to the next one. */
static const char *section(const char *text, const char *mark, const char *title)
{
    const char *heading = arena_printf(test_arena(), "%s%s", mark, title);
    assert_contains(text, heading);
    const char *start = strstr(text, heading), *end = strstr(start + 1, mark);
    return arena_text(test_arena(), start, end ? (size_t)(end - start) : strlen(start));
}

static void assert_describes_every_option(const char *text, const char *mark)
{
    const Strings commands = lines_of(help_names("", "Commands"));
    const char *common = help_names("list", "Options");
    const char *opening = arena_text(test_arena(), text, strstr(text, mark) - text);
    for (int i = 0; i < commands.count; i++) {
        const char *own = section(text, mark, commands.items[i]);
        const Strings options = lines_of(help_names(commands.items[i], "Options"));
        for (int j = 0; j < options.count; j++)
            if (!names(names(common, options.items[j]) ? opening : own, options.items[j]))
                fail_msg("%s %s is not described", commands.items[i], options.items[j]);
    }
}

static void the_man_page_has_every_command_and_option(void **state)
{
    assert_describes_every_option(shell("sed 's/\\\\-/-/g' assets/man/poptutor.1"), "\n.SS ");
}

static void the_reference_has_every_command_and_option(void **state)
{
    assert_describes_every_option(test_contents("docs/commands.md"), "\n## ");
}

static void neither_has_an_option_that_is_gone(void **state)
{
    assert_string_equal(
        shell(
            "for name in $($POPTUTOR --help | sed -n '/^Commands/,/^$/s/^  \\([^ ]*\\).*/\\1/p')\n"
            "do $POPTUTOR $name --help; done | grep -oE -e '--[a-z]+' >$T/options\n"
            "sed 's/\\\\-/-/g' assets/man/poptutor.1 docs/commands.md | grep -oE -e '--[a-z]+' |"
            "{ grep -vxFf $T/options || true; }"),
        "");
}

/* Keys that are a model's own names lie directly inside `at`, `parameters` and `values`. */
static void assert_fields_described(json_t *json, const char *parent, const char *text)
{
    const char *key;
    json_t *value;
    json_object_foreach(json, key, value)
    {
        const bool own =
            strstr(" at parameters values ", arena_printf(test_arena(), " %s ", parent));
        if (!own)
            assert_contains(text, arena_printf(test_arena(), "`%s`", key));
        assert_fields_described(value, own ? "-" : key, text);
    }
    if (json_array_size(json) > 0)
        assert_fields_described(json_array_get(json, 0), "-", text);
}

static void the_reference_has_every_json_field(void **state)
{
    const char *text = test_contents("docs/commands.md");
    const char *const models[] = {"logistic", "leslie", "ricker-ages", "santos"};
    for (int i = 0; i < COUNT_OF(models); i++)
        assert_fields_described(test_json(POPTUTOR("eq", models[i], "--json")), "-",
                                section(text, "\n## ", "eq"));
    assert_fields_described(test_json(POPTUTOR("scan", "N' = N(1 - N) - h", "h=0..1", "--json")),
                            "-", section(text, "\n## ", "scan"));
    assert_fields_described(
        test_json(POPTUTOR("fit", "logistic", "yeast", "--free", "r,K", "--json")), "-",
        section(text, "\n## ", "fit"));
}

static void the_reference_has_every_csv_heading(void **state)
{
    const Strings headings =
        lines_of(shell("echo skip | $POPTUTOR learn malthus >/dev/null\n"
                       "$POPTUTOR run leslie --ages | head -n 1\n"
                       "$POPTUTOR report $T/state/poptutor --csv | head -n 1\n"
                       "$POPTUTOR report $T/state/poptutor --csv --questions | head -n 1"));
    assert_int_equal(headings.count, 3);
    for (int i = 0; i < headings.count; i++)
        assert_contains(test_contents("docs/commands.md"), headings.items[i]);
}

/* What Tab offers, one to a line, after these words as bash splits them. */
static const char *offered(const char *words)
{
    return shell("bash -c '. assets/completions/poptutor.bash; cd $T; COMP_WORDS=(\"$@\")\n"
                 "COMP_CWORD=$(($# - 1)); _poptutor\n"
                 "for word in \"${COMPREPLY[@]}\"; do echo \"$word\"; done' - $POPTUTOR %s",
                 words);
}

static void completion_offers_every_command_option_and_view(void **state)
{
    assert_string_equal(offered("''"), help_names("", "Commands"));
    const Strings commands = lines_of(help_names("", "Commands"));
    for (int i = 0; i < commands.count; i++)
        assert_string_equal(offered(arena_printf(test_arena(), "%s --", commands.items[i])),
                            help_names(commands.items[i], "Options"));
    Builder all = builder_new(test_arena());
    for (int i = 0; views[i]; i++)
        builder_printf(&all, "%s\n", views[i]->name);
    assert_string_equal(offered("plot logistic --view ''"), all.text);
}

static void completion_knows_what_each_place_takes(void **state)
{
    test_file("mine/zebra.ini", "[lesson]\ntitle = Zebras\n");
    static const char *const cases[][2] = {
        {"works", "worksheet\n"},
        {"learn verh", "verhulst\n"},
        {"learn logi", ""},
        {"learn --plain verh", "verhulst\n"},
        {"learn --student ann verh", "verhulst\n"},
        {"learn --student verh", ""},
        {"learn mine/z", "mine/zebra.ini\n"},
        {"--course mine learn z", "zebra\n"},
        {"learn --course = mine z", "zebra\n"},
        {"learn --course m", "mine\n"},
        {"eq logi", "logistic\n"},
        {"eq logistic r = ''", ""},
        {"plot logistic --view = perc", "percapita\n"},
        {"fit logistic yea", "yeast\n"},
        {"plot logistic --data tum", "tumour\n"},
        {"progress reset verh", "verhulst\n"},
        {"new mine --from verh", "verhulst\n"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        if (strcmp(offered(cases[i][0]), cases[i][1]) != 0)
            fail_msg("after '%s' came: %s", cases[i][0], offered(cases[i][0]));
}

static void tab_completes_at_a_real_prompt(void **state)
{
    shell("cp assets/completions/poptutor.bash $T");
    tmux_start(100, 24, "PS1='bash''> ' HISTFILE= INPUTRC=/dev/null bash --norc");
    SEE("bash>");
    PRESS(arena_printf(test_arena(), ". %s/poptutor.bash", test_folder()), "Enter");
    PRESS("poptutor pl", "Tab", "logi", "Tab", "--vi", "Tab", "perc", "Tab", "--data=yea", "Tab");
    SEE("poptutor plot logistic --view percapita --data=yeast");
    tmux_stop();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_man_page_has_every_command_and_option),
        cmocka_unit_test(the_reference_has_every_command_and_option),
        cmocka_unit_test(neither_has_an_option_that_is_gone),
        cmocka_unit_test(the_reference_has_every_json_field),
        cmocka_unit_test(the_reference_has_every_csv_heading),
        cmocka_unit_test(completion_offers_every_command_option_and_view),
        cmocka_unit_test(completion_knows_what_each_place_takes),
        cmocka_unit_test(tab_completes_at_a_real_prompt),
    };
    return RUN_TESTS(tests);
}
