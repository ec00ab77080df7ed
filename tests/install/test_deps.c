/* `make deps`, with nothing on PATH but stand-ins that write down how they were called. */
#include "support/shell.h"

static void stand_in(const char *name, const char *body)
{
    shell("chmod +x %s", test_file(arena_printf(test_arena(), "bin/%s", name),
                                   arena_printf(test_arena(), "#!/bin/sh\n%s\n", body)));
}

/* A Debian system that lacks only GSL. */
static void debian_as_user(int user)
{
    shell("rm -rf $T/bin; : >$T/calls");
    stand_in("id", arena_printf(test_arena(), "echo %d", user));
    stand_in("dpkg-query", "case $* in *libgsl-dev) exit 1 ;; *) printf installed ;; esac");
    stand_in("apt-get", "echo apt-get $* >>$T/calls");
    stand_in("sudo", "printf 'sudo ' >>$T/calls; exec \"$@\"");
    shell("ln -s $(command -v env) $(command -v sh) $(command -v make) $(command -v getconf) "
          "$T/bin");
}

static Output make_deps(void)
{
    return shell_try("PATH=$T/bin make deps SSHD=/bin/true");
}

static void root_installs_what_is_missing_without_sudo(void **state)
{
    debian_as_user(0);
    assert_int_equal(make_deps().status, 0);
    assert_string_equal(shell("cat $T/calls"),
                        "apt-get update -qq\n"
                        "apt-get install -y --no-install-recommends libgsl-dev\n");
}

static void running_the_tutor_needs_none_of_the_tests_tools(void **state)
{
    debian_as_user(0);
    stand_in("dpkg-query", "exit 1");
    shell("PATH=$T/bin make deps run -o run");
    assert_contains(shell("cat $T/calls"), "libgsl-dev");
    assert_lacks(shell("cat $T/calls"), "openssh");
    shell("PATH=$T/bin make deps test -o test SSHD=/bin/true");
    assert_contains(shell("cat $T/calls"), "openssh-client");
}

static void others_use_sudo(void **state)
{
    debian_as_user(1000);
    assert_int_equal(make_deps().status, 0);
    assert_contains(shell("cat $T/calls"), "sudo apt-get install");
}

static void with_nothing_missing_nothing_is_run(void **state)
{
    debian_as_user(1000);
    stand_in("dpkg-query", "printf installed");
    assert_int_equal(make_deps().status, 0);
    assert_string_equal(shell("cat $T/calls"), "");
}

static void without_sudo_it_says_what_to_ask_for(void **state)
{
    debian_as_user(1000);
    shell("rm $T/bin/sudo");
    const Output output = make_deps();
    assert_int_not_equal(output.status, 0);
    assert_contains(output.err, "Ask an administrator to run: apt-get install libgsl-dev\n");
    assert_string_equal(shell("cat $T/calls"), "");
}

static void a_failed_install_fails(void **state)
{
    debian_as_user(0);
    stand_in("apt-get", "echo 'E: the mirror is gone'; exit 100");
    const Output output = make_deps();
    assert_int_not_equal(output.status, 0);
    assert_contains(output.err, "the mirror is gone");
}

static void without_apt_it_names_the_packages(void **state)
{
    debian_as_user(1000);
    shell("rm $T/bin/apt-get $T/bin/dpkg-query");
    const Output output = make_deps();
    assert_int_equal(output.status, 0);
    assert_contains(output.out, "GSL, ncursesw, iniparser, libcsv, jansson, utf8proc and FLINT");
    assert_contains(output.out, "libgsl-dev");
    assert_string_equal(shell("cat $T/calls"), "");
}

static void plain_make_names_make_deps(void **state)
{
    stand_in("cc-without-csv", "! grep -q csv.h");
    Output output = shell_try("make BUILD=$T/build CC=$T/bin/cc-without-csv");
    assert_int_not_equal(output.status, 0);
    assert_contains(output.err, "missing: csv.h\nRun 'make deps'");
    assert_string_equal(output.out, "");

    output = shell_try("make BUILD=$T/build CC=no-such-compiler");
    assert_contains(output.err, "'no-such-compiler' does not run.\nRun 'make deps'");
}

static void the_ssh_server_is_unpacked_and_never_installed(void **state)
{
    debian_as_user(0);
    stand_in("dpkg-query", "exit 1");
    stand_in("dpkg-deb", "echo dpkg-deb $1 $3 >>$T/calls; echo 'adduser, libwrap0 (>= 7.6), ucf'");
    shell("for tool in rm mkdir tr sed; do ln -s $(command -v $tool) $T/bin; done\n"
          "PATH=$T/bin make deps BUILD=$T/build SSHD=$T/build/sshd/usr/sbin/sshd");
    assert_contains(shell("grep download $T/calls"), "openssh-server");
    assert_contains(shell("cat $T/calls"),
                    arena_printf(test_arena(), "dpkg-deb -x %s/build/sshd", test_folder()));
    const char *installs = shell("grep 'get install' $T/calls");
    assert_contains(installs, "recommends libwrap0\n");
    assert_lacks(installs, "openssh-server");
}

static void the_first_command_brings_make_itself(void **state)
{
    debian_as_user(0);
    stand_in("dpkg-query", "exit 1");
    stand_in("made", "echo make $* >>$T/calls");
    stand_in("apt-get", "case \"$*\" in *' make '*) ln -s made $T/bin/make ;; esac");
    shell("rm $T/bin/make; ln -s $(command -v ln) $(command -v dirname) $T/bin\n"
          "PATH=$T/bin sh assets/start.sh; PATH=$T/bin sh assets/start.sh test");
    assert_string_equal(shell("cat $T/calls"), "make deps run\nmake deps test\n");
}

static void pkg_config_finds_libraries_elsewhere_and_may_be_missing(void **state)
{
    test_file("pc/gsl.pc", "Name: GSL\nDescription: moved\nVersion: 9\n"
                           "Cflags: -I/opt/gsl/include -DNOISE\nLibs: -L/opt/gsl/lib -lgsl\n");
    const char *const asking =
        "sh assets/packaging/deps.sh cflags; sh assets/packaging/deps.sh libs";
    const char *found = shell("export PKG_CONFIG_PATH=$T/pc; %s", asking);
    assert_contains(found, "-isystem /opt/gsl/include ");
    assert_contains(found, "-L/opt/gsl/lib -lgsl");
    assert_lacks(found, "NOISE");
    assert_contains(shell("export PKG_CONFIG=no-such-program; %s", asking),
                    "-lgsl -lgslcblas\n-liniparser");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(root_installs_what_is_missing_without_sudo),
        cmocka_unit_test(running_the_tutor_needs_none_of_the_tests_tools),
        cmocka_unit_test(others_use_sudo),
        cmocka_unit_test(with_nothing_missing_nothing_is_run),
        cmocka_unit_test(without_sudo_it_says_what_to_ask_for),
        cmocka_unit_test(a_failed_install_fails),
        cmocka_unit_test(without_apt_it_names_the_packages),
        cmocka_unit_test(plain_make_names_make_deps),
        cmocka_unit_test(the_ssh_server_is_unpacked_and_never_installed),
        cmocka_unit_test(the_first_command_brings_make_itself),
        cmocka_unit_test(pkg_config_finds_libraries_elsewhere_and_may_be_missing),
    };
    return RUN_TESTS(tests);
}
