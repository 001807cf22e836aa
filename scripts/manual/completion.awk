# Turns the --help-all of `command` into the lines "COMMAND OPTION [VALUE]" of completion.bash.

/^  -., --/ || /^      --/ {
    sub(/^ +/, "")
    sub(/  .*/, "")
    sub(/\[=.*/, "")
    if (sub(/,$/, "", $1)) {
        print command, $1, $3
        print command, $2, $3
    } else {
        print command, $1, $2
    }
}
