#!/bin/sh
# generate.sh FOLDER VERSION HORNER...: makes FOLDER/man1 and FOLDER/completion from the help of
# the command that the remaining words start.
set -eu

scripts=$(dirname "$0")
folder=$1
version=$2
shift 2
rm -rf "$folder/man1" "$folder/completion"
mkdir -p "$folder/man1" "$folder/completion"

overview=$("$@" --help)
summaries=$(printf '%s\n' "$overview" | sed -n '/ commands:$/,/^$/s/^  //p')
commands=$(printf '%s\n' "$summaries" | awk '{ printf "%s%s", (NR > 1 ? " " : ""), $1 }')

# man_page NAME SUMMARY RELATED, with the help on standard input
man_page() {
    awk -v name="$1" -v summary="$2" -v related="$3" -v version="$version" \
        -f "$scripts/man_page.awk" >"$folder/man1/$1.1"
}

printf '%s\n' "$overview" | man_page horner "evaluate and solve polynomials, with proved errors" \
    "$(echo "$commands" | sed 's/[^ ][^ ]*/horner-&/g')"

options=$(printf '%s\n' "$summaries" | while read -r command summary; do
    help=$("$@" "$command" --help-all </dev/null)
    printf '%s\n' "$help" | man_page "horner-$command" "$summary" horner
    printf '%s\n' "$help" | awk -v command="$command" -f "$scripts/completion.awk"
done)

{
    cat "$scripts/completion.bash"
    printf "\n_horner_commands='%s'\n_horner_options='\n%s\n'\n" "$commands" "$options"
} >"$folder/completion/horner"
