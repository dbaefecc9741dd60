# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Completion for oledctl. The words come from its own --help, which is made from the option
# tables of the commands, so a new command or option needs no change here.

# Adds those of the lines on standard input that begin with $1.
_oledctl_offer() {
    local word
    while IFS= read -r word; do
        [[ -n $word && $word == "$1"* ]] && COMPREPLY+=("$word")
    done
}

_oledctl() {
    local tool=$1 cur=${COMP_WORDS[COMP_CWORD]} prev=${COMP_WORDS[COMP_CWORD - 1]}
    local command='' help value i
    COMPREPLY=()

    # Bash splits --option=value into three words.
    if [[ $cur == = ]]; then
        cur=
    elif [[ $prev == = ]]; then
        prev=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    for ((i = 1; i < COMP_CWORD; i++)); do
        case ${COMP_WORDS[i - 1]}/${COMP_WORDS[i]} in
        -d/* | --device/* | =/* | */-*) ;;
        *) command=${COMP_WORDS[i]} && break ;;
        esac
    done
    [[ $command == help ]] && command=
    help=$("$tool" ${command:+"$command"} --help 2>/dev/null) || return 0

    # After "--" nothing is an option. What follows it may be another program's command line.
    for ((; i < COMP_CWORD; i++)); do
        [[ ${COMP_WORDS[i]} == -- ]] || continue
        if [[ $prev == -- && ${help%%$'\n'*} == *COMMAND* && $cur != */* ]]; then
            _oledctl_offer "" < <(compgen -c -- "$cur")
        else
            compopt -o filenames 2>/dev/null
            _oledctl_offer "" < <(compgen -f -- "$cur")
        fi
        return 0
    done

    if [[ $prev == -d || $prev == --device ]]; then
        _oledctl_offer "$cur" < <("$tool" list 2>/dev/null | sed '1d; s/  .*//; s/[^[:alnum:]._-]/\\&/g')
        return 0
    elif [[ $prev =~ ^--?[a-z][a-z0-9-]*$ && $help =~ \ $prev(,\ --[a-z0-9-]+)?=([^[:space:]]+) ]]; then
        value=${BASH_REMATCH[2]}
    elif [[ $cur == -* ]]; then
        _oledctl_offer "$cur" < <(sed -nE 's/^  (-.,|   ) (--[a-z0-9-]+).*/\2/p' <<<"$help")
        return 0
    elif [[ -z $command ]]; then
        _oledctl_offer "$cur" < <(sed -nE '/^Commands:/,/^$/s/^  ([a-z-]+) .*/\1/p' <<<"$help")
        return 0
    else
        value=$(sed -n '1s/.*\[OPTION\]\.\.\.//p' <<<"$help")
    fi

    _oledctl_offer "$cur" < <(grep -oE '\b[a-z0-9][a-z0-9-]*' <<<"$value")
    case $value in
    *FILE*)
        compopt -o filenames 2>/dev/null
        _oledctl_offer "" < <(compgen -f -- "$cur")
        ;;
    *DEVICE*) _oledctl_offer "$cur" < <(compgen -G '/dev/i2c-*'; compgen -G '/dev/spidev*') ;;
    esac
    return 0
}

complete -F _oledctl oledctl
