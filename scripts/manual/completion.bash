# shellcheck shell=bash
# Bash completion for horner. The build appends _horner_commands, and _horner_options with a line
# "COMMAND OPTION [VALUE]" for each option.
# shellcheck disable=SC2154

_horner() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local command option value options='' wanted='' choices
    COMPREPLY=()

    # Bash splits --option=value into three words.
    if [[ $word == = ]]; then
        word=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    while read -r command option value; do
        [[ $command == "${COMP_WORDS[1]}" ]] || continue
        [[ $option == --* ]] && options+=" $option"
        [[ $option == "$previous" ]] && wanted=$value
    done <<<"$_horner_options"

    if ((COMP_CWORD == 1)); then
        choices="$_horner_commands --help --version"
    elif [[ $wanted == *FILE* || (-z $wanted && $word != -*) ]]; then
        compopt -o default 2>/dev/null # file names
        return 0
    elif [[ $wanted == [a-z]*'|'* ]]; then
        # In smallest|largest|near:X, the capitals are for the user to fill in.
        choices=${wanted//[[:upper:]]/}
        choices=${choices//|/ }
    elif [[ -z $wanted ]]; then
        choices=$options
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -F _horner horner horner-mpi
