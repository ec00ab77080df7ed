/* Every way of installing, into folders of this test's own, and never as root. Each starts from
 * `make dist`, and removes its sources before the tutor is run. */
#include "support/shell.h"

#include <unistd.h>

/* Runs a script in the folder "work", as an ordinary user. */
static Output as_user(const char *script)
{
    test_file("script", script);
    return shell_try("chmod a+r $T/script; cd $T/work && HOME=$T/work TMPDIR=$T/work "
                     "XDG_STATE_HOME=$T/work/state CC=cc %s sh -e $T/script",
                     geteuid() == 0 ? "setpriv --reuid=65534 --regid=65534 --clear-groups" : "");
}

static const char *must(const char *script)
{
    const Output output = as_user(script);
    if (output.status != 0)
        fail_msg("exit status %d from:\n%s\n%s%s", output.status, script, output.out, output.err);
    return output.out;
}

static int pack(void **state)
{
    shell("make dist BUILD=$T/dist; cp \"$POPTUTOR\" $T/dist; mkdir -m 777 $T/work\n"
          "chmod -R a+rX $T");
    return 0;
}

/* The sources in "sources", with the program under test as if built there; MAKE leaves it be. */
#define UNPACK                                                                                     \
    "rm -rf sources; tar -xzf ../dist/poptutor-" POPTUTOR_VERSION ".tar.gz\n"                      \
    "mv poptutor-" POPTUTOR_VERSION " sources\n"
#define UNPACK_BUILT UNPACK "mkdir sources/build; cp ../dist/poptutor sources/build\n"
#define MAKE "make -C sources -o build/poptutor "

/* A lesson, a model, a data table and the template are each a file that must have come along. */
static void assert_teaches(const char *program)
{
    const char *said = must(arena_printf(test_arena(),
                                         "rm -rf sources clone state mine.ini; program=$PWD/'%s'\n"
                                         "echo skip | \"$program\" learn malthus --plain\n"
                                         "\"$program\" fit logistic yeast --free r,K,N\n"
                                         "\"$program\" new mine; \"$program\" check mine.ini\n"
                                         "cd /; \"$program\" list",
                                         program));
    assert_contains(said, "Step 2 of");
    assert_contains(said, "predator-prey");
}

static void a_prefix_of_ones_own_needs_no_root(void **state)
{
    must(UNPACK_BUILT "umask 077; " MAKE "install 'PREFIX=~/my tools'\n"
                      "ln -s 'my tools/bin/poptutor' link");
    assert_teaches("link");
    assert_string_equal(must("find 'my tools' ! -perm -o=r"), "");
    must("cd 'my tools/share'\n"
         "ls man/man1/poptutor.1 bash-completion/completions/poptutor doc/poptutor/ssh.md "
         "poptutor/configs/sshd.conf");
}

static void destdir_stages_a_tree_that_can_be_moved(void **state)
{
    must(UNPACK_BUILT MAKE "install DESTDIR=$PWD/stage PREFIX=/opt/tutor");
    assert_string_equal(must("ls stage; mv stage/opt/tutor moved"), "opt\n");
    assert_teaches("moved/bin/poptutor");
}

static void uninstall_removes_our_files_and_no_others(void **state)
{
    must(UNPACK_BUILT MAKE "install DESTDIR=$PWD/root");
    assert_contains(must("touch root/usr/local/share/poptutor/lessons/mine.ini\n" MAKE
                         "uninstall DESTDIR=$PWD/root"),
                    "holds other files");
    assert_string_equal(must("find root ! -type d"),
                        "root/usr/local/share/poptutor/lessons/mine.ini\n");
    must("rm root/usr/local/share/poptutor/lessons/mine.ini; " MAKE "uninstall DESTDIR=$PWD/root");
    assert_string_equal(must("find root -name '*poptutor*'"), "");
}

static void a_prefix_that_cannot_be_written_gets_advice(void **state)
{
    const Output output =
        as_user(UNPACK_BUILT "mkdir -m 555 locked; " MAKE "install PREFIX=$PWD/locked");
    assert_int_not_equal(output.status, 0);
    assert_contains(output.err, "make install PREFIX=~/.local");
}

static void the_package_is_whole_and_names_its_libraries(void **state)
{
    if (shell_try("command -v dpkg").status != 0)
        skip();
    must(UNPACK_BUILT MAKE "deb; mv sources/build/poptutor_" POPTUTOR_VERSION "_*.deb .\n"
                           "dpkg-deb --raw-extract *.deb unpacked; cd unpacked\n"
                           "md5sum --quiet -c DEBIAN/md5sums\n"
                           "ls usr/share/doc/poptutor/copyright usr/share/man/man1/poptutor.1.gz");
    const char *depends = must("dpkg-deb --field *.deb Depends");
    const char *const libraries[] = {"libc6",  "libgsl",     "libncursesw", "libiniparser",
                                     "libcsv", "libjansson", "libutf8proc", "libflint"};
    for (int i = 0; i < COUNT_OF(libraries); i++)
        assert_contains(depends, libraries[i]);
    assert_string_equal(must("dpkg-deb --contents *.deb | cut -d ' ' -f 2 | uniq"), "root/root\n");
    assert_teaches("unpacked/usr/bin/poptutor");
}

/* Compiling is the slow part, so it is done once: in the clone, which has no file that the tarball
 * lacks. The tarball's make then finds those objects up to date. */
static void a_clone_and_the_tarball_build_and_install(void **state)
{
    must(UNPACK "export GIT_CONFIG_NOSYSTEM=1; unset GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE\n"
                "git init -q sources; git -C sources add .\n"
                "git -C sources -c user.name=test -c user.email=test@test.invalid commit -qm All\n"
                "git clone -q file://$PWD/sources clone; rm -rf sources/.git\n"
                "diff -r -x .git sources clone\n"
                "make -C clone install CFLAGS=-O0 PREFIX=$PWD/cloned\n"
                "mv clone/build sources; rm sources/build/poptutor\n"
                "make -C sources install CFLAGS=-O0 PREFIX=$PWD/untarred");
    assert_teaches("cloned/bin/poptutor");
    assert_teaches("untarred/bin/poptutor");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_prefix_of_ones_own_needs_no_root),
        cmocka_unit_test(destdir_stages_a_tree_that_can_be_moved),
        cmocka_unit_test(uninstall_removes_our_files_and_no_others),
        cmocka_unit_test(a_prefix_that_cannot_be_written_gets_advice),
        cmocka_unit_test(the_package_is_whole_and_names_its_libraries),
        cmocka_unit_test(a_clone_and_the_tarball_build_and_install),
    };
    support_start();
    return cmocka_run_group_tests(tests, pack, NULL);
}
