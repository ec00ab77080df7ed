/* The shared account of docs/ssh.md, under a real sshd on a loopback port. It is given the shipped
 * files, with only the account and the paths changed, on top of a server that allows everything. */
#include "support/class.h"
#include "support/pty.h"
#include "support/shell.h"

#include <netinet/in.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define SSH "ssh -F $T/ssh_config "
#define SSHD                                                                                       \
    "LD_PRELOAD=libnss_wrapper.so NSS_WRAPPER_PASSWD=$T/passwd NSS_WRAPPER_GROUP=$T/group $SSHD"

static Pty server;
static int port;

/* The command, with all three streams on a socket. It cannot outlive this program. */
static Pty start(const char *command)
{
    int ends[2];
    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends), 0);
    fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        for (int stream = 0; stream < 3; stream++)
            dup2(ends[1], stream);
        execlp("sh", "sh", "-c", arena_printf(test_arena(), "exec env %s", command), NULL);
        _exit(127);
    }
    close(ends[1]);
    return (Pty){ends[0], child};
}

static void drop(Pty line)
{
    kill(line.process, SIGKILL);
    pty_close(line);
}

static int free_port(void)
{
    struct sockaddr_in address = {AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    const int probe = socket(AF_INET, SOCK_STREAM, 0);
    assert_int_equal(bind(probe, (struct sockaddr *)&address, size), 0);
    assert_int_equal(getsockname(probe, (struct sockaddr *)&address, &size), 0);
    close(probe);
    return ntohs(address.sin_port);
}

static void write_keys(void)
{
    shell("for key in host ann bob bare loose; do ssh-keygen -q -t ed25519 -N '' -f $T/$key; done\n"
          "sed -e \"s,/usr/bin/poptutor serve [a-z]*,& --course $T/course --state $T/class,\" "
          "    -e \"s,/usr/bin/poptutor,$T/poptutor,\" "
          "    -e \"s,ssh-ed25519 PUBLIC-KEY-OF-ANN,$(cat $T/ann.pub),\" "
          "    -e \"s,ssh-ed25519 PUBLIC-KEY-OF-BOB,$(cat $T/bob.pub),\" "
          "    configs/authorized_keys >$T/authorized_keys\n"
          "cat $T/bare.pub >>$T/authorized_keys\n"
          "printf 'restrict,pty,command=\"%%s serve cy; true\" %%s\\n' $T/poptutor "
          "    \"$(cat $T/loose.pub)\" >>$T/authorized_keys\n"
          "ln -s \"$POPTUTOR\" $T/poptutor");
}

static void write_configuration(void)
{
    /* sshd is shown accounts of our own, through nss_wrapper: its own, which only installing it
     * would make, and ours with a home that is not the real one. From OpenSSH 9.8 it has helpers.
     */
    shell("sed -e \"s,User poptutor,User $(id -un),\" "
          "    -e \"s,/etc/poptutor/authorized_keys,$T/authorized_keys,\" "
          "    configs/sshd.conf >$T/class.conf\n"
          "printf '%%s:*:%%s:%%s::%%s:/bin/sh\\n' $(id -un) $(id -u) $(id -g) $T "
          "    sshd 65533 65533 $T >$T/passwd\n"
          "{ cat /etc/group; echo sshd:x:65533:; } >$T/group\n"
          "helpers=${SSHD%%/sbin/sshd}/lib/openssh; : >$T/helpers.conf\n"
          "for helper in Session Auth; do\n"
          "    path=$helpers/sshd-$(echo $helper | tr SA sa)\n"
          "    [ ! -x $path ] || echo Sshd${helper}Path $path >>$T/helpers.conf\n"
          "done\n"
          "[ ! -s $T/helpers.conf ] || echo PerSourcePenalties no >>$T/helpers.conf\n"
          "cat >$T/sshd_config <<END\n"
          "Include $T/helpers.conf\nInclude $T/class.conf\n"
          "ListenAddress 127.0.0.1:%d\nHostKey $T/host\nPidFile none\nUsePAM no\n"
          "StrictModes no\nAuthorizedKeysFile $T/authorized_keys\n"
          "AcceptEnv *\nX11Forwarding yes\nPermitTunnel yes\nSubsystem sftp internal-sftp\n"
          "PrintMotd no\nPrintLastLog no\n"
          "END\n"
          "cat >$T/ssh_config <<END\n"
          "HostName 127.0.0.1\nPort %d\nIdentityFile $T/%%n\nIdentitiesOnly yes\n"
          "IdentityAgent none\nBatchMode yes\nKexAlgorithms curve25519-sha256\n"
          "HostKeyAlias class\nUserKnownHostsFile $T/known_hosts\n"
          "END\n"
          "echo class $(cat $T/host.pub) >$T/known_hosts",
          port, port);
}

static int start_server(void **state)
{
    setenv("SSHD", "/usr/sbin/sshd", 0); /* make names the one that it unpacked */
    if (shell_try("test -x \"$SSHD\"").status != 0) {
        print_error("There is no SSH server to test with. Run 'make deps test'.\n");
        return 1;
    }
    class_write_course();
    port = free_port();
    write_keys();
    write_configuration();
    if (geteuid() == 0)
        mkdir("/run/sshd", 0755);
    server = start(SSHD " -D -e -f $T/sshd_config");
    pty_await(server, "Server listening");
    return 0;
}

static int stop_server(void **state)
{
    if (server.process > 0)
        drop(server);
    return 0;
}

/* False if the student's tutor is still there after some seconds. */
static bool tutor_ends(const char *student)
{
    for (int tries = 0; tries < 100; tries++, usleep(50000))
        if (shell_try("grep -qsaP \"serve\\x00%s\\x00--course\\x00$T/\" /proc/[0-9]*/cmdline",
                      student)
                .status != 0)
            return true;
    return false;
}

/* sshd gives each terminal to the group tty. Only root can, unless /dev/pts does so by itself. */
static void need_terminals(void)
{
    if (geteuid() != 0 && shell_try("grep -q '^devpts .*gid=' /proc/mounts").status != 0) {
        print_message("/dev/pts is mounted without gid=, so only root's sshd has terminals\n");
        skip();
    }
}

static void a_dropped_line_resumes_at_its_step(void **state)
{
    need_terminals();
    Pty line = start("TERM=xterm " SSH "-tt ann");
    pty_await(line, "Arithmetic");
    pty_send(line, "\r");
    pty_await(line, "One and one");
    pty_send(line, "2\r");
    pty_await(line, "Splendid");
    pty_send(line, "\r");
    pty_await(line, "Two and two");
    drop(line);
    assert_true(tutor_ends("ann"));

    line = start("TERM=xterm " SSH "-tt ann sums");
    assert_lacks(pty_await(line, "Two and two"), "One and one");
    drop(line);
    assert_contains(shell(SSH "ann progress"), "1 of 3");
    assert_lacks(shell(SSH "bob progress"), "1 of 3");
    assert_contains(shell(SSH "bob sums"), "One and one?");
}

static void control_keys_reach_no_shell(void **state)
{
    need_terminals();
    const Pty line = start("TERM=../../../$T/secret.ini " SSH "-tt bob sums");
    pty_await(line, "One and one");
    pty_send(line, "\032");
    pty_send(line, "7\r");
    pty_await(line, "Not");
    pty_send(line, arena_printf(test_arena(), "\034touch %s/escaped\r", test_folder()));
    assert_contains(pty_await(line, "closed"), "Connection to");
    pty_close(line);
    assert_int_not_equal(shell_try("test -e $T/escaped").status, 0);
}

static void commands_are_refused(void **state)
{
    const char *const commands[] = {"sh", "'sums; id'", "$T/secret.ini", "progress --student ann"};
    for (int i = 0; i < COUNT_OF(commands); i++) {
        const Output output = shell_try(SSH "bob %s", commands[i]);
        assert_int_equal(output.status, 2);
        assert_string_equal(output.out, "");
        assert_contains(output.err, "runs only the tutor");
    }
}

static void no_file_is_copied_either_way(void **state)
{
    const char *const copies[] = {
        "scp -F $T/ssh_config bob:$T/secret.ini $T/copy",
        "scp -F $T/ssh_config -O bob:$T/secret.ini $T/copy",
        "scp -F $T/ssh_config -O $T/secret.ini bob:$T/copy",
        "echo put $T/secret.ini $T/copy | sftp -F $T/ssh_config -b - bob",
    };
    for (int i = 0; i < COUNT_OF(copies); i++) {
        /* The server drops a subsystem's messages, so sftp sees only the line close. */
        assert_contains(shell_try("%s", copies[i]).err,
                        strstr(copies[i], "-O") ? "runs only the tutor" : "Connection closed");
        assert_int_not_equal(shell_try("test -e $T/copy").status, 0);
    }
}

static void nothing_is_forwarded(void **state)
{
    assert_contains(shell_try(SSH "-W 127.0.0.1:%d bob", port).err, "administratively prohibited");
    const char *const listeners[] = {"127.0.0.1:0", "$T/socket"};
    for (int i = 0; i < COUNT_OF(listeners); i++)
        assert_contains(shell_try(SSH "-o ExitOnForwardFailure=yes -R %s:127.0.0.1:%d bob sums",
                                  listeners[i], port)
                            .err,
                        "remote port forwarding failed");
}

static void the_clients_variables_stop_at_the_server(void **state)
{
    test_file("rc", arena_printf(test_arena(), "touch %s/sourced\n", test_folder()));
    /* The loader would obey this one before poptutor could drop it. */
    const Output output = shell_try(
        SSH "-o \"SetEnv LD_TRACE_LOADED_OBJECTS=1 BASH_ENV=$T/rc ENV=$T/rc LC_ALL=C\" bob α");
    assert_contains(output.err, "cannot do 'α'");
    assert_int_not_equal(shell_try("test -e $T/sourced").status, 0);
}

static void a_key_that_could_do_more_is_turned_away(void **state)
{
    assert_contains(shell_try(SSH "bare true").err, "Permission denied (publickey)");
    assert_contains(shell_try(SSH "loose true").err, "Permission denied (publickey)");
}

static void the_rules_hold_for_this_account_alone(void **state)
{
    const char *const asking = SSHD " -T -f $T/sshd_config -C host=h,addr=127.0.0.1,user=";
    const char *ours = shell("%s$(id -un)", asking), *others = shell("%ssomeone-else", asking);
    const char *const rules[] = {"permituserrc no", "permittunnel no", "disableforwarding yes",
                                 "authenticationmethods publickey", "authorizedkeysfile none"};
    for (int i = 0; i < COUNT_OF(rules); i++) {
        assert_contains(ours, rules[i]);
        assert_lacks(others, rules[i]);
    }
}

/* The verdict of the shipped check, with another file before or after ours. */
static Output check_beside(const char *before, const char *after)
{
    test_file("before.conf", before);
    test_file("after.conf", after);
    return shell_try(
        "sed \"s,^Include.*class.conf,Include $T/before.conf\\n&\\nInclude $T/after.conf,\" "
        "    $T/sshd_config >$T/mixed_config\n" SSHD
        " -T -f $T/mixed_config -C host=h,addr=192.0.2.1,user=$(id -un) | sh "
        "configs/sshd-check.sh");
}

static void the_check_finds_rules_that_other_files_undo(void **state)
{
    assert_int_equal(check_beside("", "").status, 0);
    assert_int_equal(check_beside("", "Match User *\nPermitTunnel yes\n").status, 0);
    const Output earlier = check_beside("Match User *\nPermitTunnel yes\n", "");
    assert_int_equal(earlier.status, 1);
    assert_contains(earlier.out, "permittunnel yes");
    const Output added = check_beside("", "Match User *\nAcceptEnv LD_*\n");
    assert_int_equal(added.status, 1);
    assert_contains(added.out, "acceptenv LD_*");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_dropped_line_resumes_at_its_step),
        cmocka_unit_test(control_keys_reach_no_shell),
        cmocka_unit_test(commands_are_refused),
        cmocka_unit_test(no_file_is_copied_either_way),
        cmocka_unit_test(nothing_is_forwarded),
        cmocka_unit_test(the_clients_variables_stop_at_the_server),
        cmocka_unit_test(a_key_that_could_do_more_is_turned_away),
        cmocka_unit_test(the_rules_hold_for_this_account_alone),
        cmocka_unit_test(the_check_finds_rules_that_other_files_undo),
    };
    support_start();
    return cmocka_run_group_tests(tests, start_server, stop_server);
}
