#!/bin/sh
# Checks that the rules of sshd.conf are the ones in force. Another file can add to them or come
# before them, and only sshd knows the outcome:
#   sudo sshd -T -C user=poptutor,host=h,addr=192.0.2.1 | sh sshd-check.sh
awk '
BEGIN {
    count = split("authenticationmethods publickey,authorizedkeysfile none,trustedusercakeys none," \
                  "forcecommand none,permittty yes,permituserrc no,permittunnel no," \
                  "disableforwarding yes,acceptenv NO_COLOR", rules, ",")
    for (i = 1; i <= count; i++) {
        split(rules[i], words, " ")
        wanted[words[1]] = rules[i]
    }
    wanted["authorizedkeyscommand"] = "the AuthorizedKeysCommand of sshd.conf"
}
$1 == "authorizedkeyscommand" && /\^restrict,pty,command=.*poptutor serve/ { seen[$1]; next }
$1 in wanted {
    seen[$1]
    if ($0 != wanted[$1]) {
        print "sshd has \"" $0 "\", where the class needs \"" wanted[$1] "\"."
        wrong = 1
    }
}
END {
    for (name in wanted)
        if (!(name in seen)) {
            print "sshd lacks \"" wanted[name] "\"."
            wrong = 1
        }
    print wrong ? "Mend the other files in /etc/ssh before you let students in." : "The rules hold."
    exit wrong
}'
