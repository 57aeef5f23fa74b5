#!/bin/sh
# Usage: make-page.sh TEMPLATE FOLDER, where FOLDER holds pathdex and pathdexd.
# Prints a man page. Commands, flags and settings come from the programs' own --help and from the
# sample configuration, so they are written once.
set -eu
programs=$2
settings=$(dirname "$0")/../../conf/pathdexd.conf

escape() {
    sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" -e 's/^\./\\\&./'
}

flags() {
    escape | sed -n 's/^  *\(\(\\-., \)\?\\-\\-[a-z\\-]*\)\( [A-Z][^ ]*\)\?  *\(.*\)/.TP\n\\fB\1\\fI\3\\fR\n\\\&\4/p'
}

commands() {
    "$programs/pathdex" --help | sed -n 's/^  \([a-z]*\( [a-z][a-z-]*\)\?\) .*/\1/p' |
        while read -r command; do
            # shellcheck disable=SC2086 # a command may be two words
            help=$("$programs/pathdex" $command --help)
            printf '%s\n' "$help" | escape | sed -n -e 's/^Usage: /.SS /p' -e '3p' \
                -e 's/^Example: \(.*\)/.PP\n.EX\n\1\n.EE/p'
            printf '%s\n' "$help" | grep -Ev -- '--((help|server|token-file|tls-ca|retry|patience|threads|json) |output FILE)' | flags
        done
}

# Each comment describes the keys below it.
keys() {
    sed -n '/^## /,$p' "$settings" | escape | awk '
        /^## / { split(substr($0, 4), part, /\. /); print ".SS " part[1]; print part[2]; next }
        /^# / { text = text "\\&" substr($0, 3) "\n"; next }
        /^#[a-z]/ { print (pending ? ".TQ" : ".TP"); print ".B " substr($0, 2); pending = 1; next }
        { printf "%s", text; text = ""; pending = 0 }
        END { printf "%s", text }' | grep .
}

while IFS= read -r line; do
    case $line in
    @COMMANDS@) commands ;;
    @CLIENT_FLAGS@) "$programs/pathdex" call --help | flags ;;
    @DAEMON_FLAGS@) "$programs/pathdexd" --help | flags ;;
    @KEYS@) keys ;;
    .TH*) printf '%s "" "%s"\n' "$line" "$("$programs/pathdex" --version)" ;;
    *) printf '%s\n' "$line" ;;
    esac
done <"$1"
