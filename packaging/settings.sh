# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034  # the variables are for the scripts that source this
# The panel's settings, as `make install`, `make demo` and `make shell` take them.

settings=() file_to_edit=

# read_settings TARGET ITS-OWN-VARIABLES: makes the others on make's command line into words for
# `oledctl setup`. BUS and PARAMS come first, so that a variable such as ROTATE wins.
read_settings() {
    local variable value others=()
    for variable in ${GIVEN:-}; do
        # Names such as 3WIRE and EXT-VCC are in the environment, but the shell cannot expand them.
        value=$(printenv -- "$variable" || true)
        if [ -z "$value" ]; then
            continue
        elif [ "${variable^^}" = CONFIG ]; then
            file_to_edit=$value
        elif [[ ${variable^^} =~ ^(PANEL|PARAMS)$ ]]; then
            printf -v "${variable^^}" %s "$value"
        elif grep -qixF -e "setting ${variable//-/_}" "$(dirname "${BASH_SOURCE[0]}")/names.txt"; then
            others+=("${variable//-/_}=$value")
        elif ! [[ $variable =~ ^($2|JOBS|V|CC|CXX|[A-Z]*FLAGS)$ ]]; then
            echo "pmoled: warning: $variable is no setting of make $1: see Documentation/install.md" >&2
        fi
    done
    PANEL=${PANEL:-}
    settings=(${BUS:+"bus=$BUS"} ${PARAMS:+"$PARAMS"} "${others[@]}")
}
