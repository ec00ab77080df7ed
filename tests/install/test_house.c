/* The rules of docs/architecture.md are kept by the compiler and by layering.sh, so those must be
 * seen to object. */
#include "support/shell.h"

#define COMPILE "cc -std=c17 -D_DEFAULT_SOURCE $(sh assets/packaging/deps.sh cflags) -fsyntax-only "

static void a_new_kind_of_model_does_not_compile_without_its_functions(void **state)
{
    shell(COMPILE
          "-Isrc src/solve/kinds.c src/cli/eq.c\n"
          "mkdir -p $T/model\n"
          "sed 's/ROW(MODEL_FORMULA/ROW(MODEL_NEW, novel, \"new\", 0) &/' src/model/kinds.h "
          "    >$T/model/kinds.h");
    const Output output = shell_try(COMPILE "-I$T -Isrc src/solve/kinds.c src/cli/eq.c");
    assert_int_not_equal(output.status, 0);
    assert_contains(output.err, "novel_solvers");
    assert_contains(output.err, "eq_novel");
}

static void a_row_with_an_entry_missing_does_not_compile(void **state)
{
    const char *const edits[][2] = {{"src/solve/kinds.c", "s/map_solve, no_census/map_solve/"},
                                    {"src/lesson/question_number.c", "s/\"Type a number.\",//"}};
    for (int i = 0; i < COUNT_OF(edits); i++) {
        shell(COMPILE "-Isrc %s; sed '%s' %s >$T/short.c", edits[i][0], edits[i][1], edits[i][0]);
        assert_int_not_equal(shell_try(COMPILE "-Isrc $T/short.c").status, 0);
    }
}

static void the_layering_check_names_each_breach(void **state)
{
    const char *const breaches[][3] = {
        {"solve/numeric", "#include \"solve/flow/flow.h\"", "solve/numeric uses a later part"},
        {"model", "#include \"view/view.h\"", "model uses a later part"},
        {"solve/stages", "#include \"solve/flow/run.h\"", "only solve/flow/flow.h"},
        {"view", "#include \"solve/fit/fit.h\"", "only solve/solve.h"},
        {"view", "bool b = model->kind == MODEL_MAP;", "ask for a capability"},
        {"tui", "int i = strncmp(error.message, \"unknown\", 7);", "an error's code"},
        {"cli", "typedef int Range;", "defined twice"},
        {"solve/stray", "", "no place in the order"}};
    shell("mkdir $T/tree; cp -r src tests/layering.sh $T/tree; cd $T/tree; sh layering.sh");
    for (int i = 0; i < COUNT_OF(breaches); i++) {
        const char *path = test_file(
            arena_printf(test_arena(), "tree/src/%s/breach.c", breaches[i][0]), breaches[i][1]);
        assert_contains(shell_try("cd $T/tree; sh layering.sh").err, breaches[i][2]);
        shell("rm %s", path);
    }
    const Output circle = shell_try(
        "cd $T/tree; echo 'int b(void); int a(void) { return b(); }' | cc -xc -c - -o a.o\n"
        "echo 'int a(void); int b(void) { return a(); }' | cc -xc -c - -o b.o\n"
        "sh layering.sh a.o b.o");
    assert_contains(circle.err, "in a circle");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_new_kind_of_model_does_not_compile_without_its_functions),
        cmocka_unit_test(a_row_with_an_entry_missing_does_not_compile),
        cmocka_unit_test(the_layering_check_names_each_breach),
    };
    return RUN_TESTS(tests);
}
