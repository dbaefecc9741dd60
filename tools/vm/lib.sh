# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the guest's and the tests' scripts share: logged steps, the cache, its locks, and Debian
# packages that are unpacked rather than installed. Source it; it only defines functions.

VM_DIR=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
TOP=${VM_DIR%/tools/vm}
# shellcheck disable=SC2034  # for the scripts that source this
BUILD=$TOP/build
CACHE=${PMOLED_CACHE:-$HOME/.cache/pmoled}
PATH=$PATH:/usr/sbin:/sbin

# Progress goes to standard error, so that a script's output can be a path.
say() { echo "==> $*" >&2; }
die() { echo "${0##*/}: $*" >&2; exit 1; }

# logged_step TITLE COMMAND...: shows the title and progress, and keeps the command's output in
# build/logs. Only compiler warnings are passed on, unless the command fails.
logged_step() {
    local log status options=$-
    log=$BUILD/logs/$(printf %s "${1,,}" | tr -d "')" | tr -cs a-z0-9 -).log
    mkdir -p "${log%/*}"
    say "$1"
    # Not under `||`, where a function would go on after one of its commands has failed.
    set +e
    (set -e; "${@:2}") 2>&1 | tee "$log" | show_progress >&2
    status=${PIPESTATUS[0]}
    [[ $options != *e* ]] || set -e
    if [ "$status" = 0 ]; then
        grep -aE '^[^ ]+:[0-9]+: warning: |^WARNING: modpost' "$log" >&2 || true
    else
        # A compiler's first error is the one that matters, and is often far from the end.
        { head -n -30 "$log" | grep -a -m 15 -E '\berror:|undefined reference|^E: ' || true; } >&2
        tail -n 30 "$log" >&2
        say "$1 failed. The whole log is $log"
    fi
    return "$status"
}

# The time so far and the latest line of the input: in place on a terminal, else twice a minute.
# Nothing is drawn before the first line, so that a prompt for a password stays.
show_progress() {
    local line latest='' start=$SECONDS shown=$SECONDS period=30 format='    %.74s\n'
    [ ! -t 1 ] || [ "${TERM:-dumb}" = dumb ] || period=1 format='\r\033[K    %.74s'
    # A status above 128 means that the second passed without a line.
    while read -r -t 1 line || [ $? -gt 128 ]; do
        latest=${line:-$latest}
        [[ -n $latest && $((SECONDS - shown)) -ge $period ]] || continue
        shown=$SECONDS
        # shellcheck disable=SC2059
        printf "$format" "$((SECONDS - start)) s: ${latest//[^[:print:]]/ }"
    done
    [ $period != 1 ] || [ "$shown" = "$start" ] || printf '\r\033[K'
}

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# The words of package lists, without their comments.
listed() { sed 's/#.*//' "$@" | xargs -r -n1 | sort -u; }

digest() { sha256sum | cut -c1-12; }

# shellcheck disable=SC1091
host_suite() { (. /etc/os-release && echo "${VERSION_CODENAME:-}"); }

# locked NAME COMMAND...: one checkout at a time runs the command.
locked() {
    mkdir -p "$CACHE/locks"
    (
        flock -n 9 || { say "Waiting for another set-up ($1)"; flock 9; }
        "${@:2}" 9>&-
    ) 9>"$CACHE/locks/${1//\//-}"
}

# cached NAME KEY COMMAND...: runs the command unless it has succeeded with this key.
cached() {
    [ -e "$CACHE/stamps/$1.$2" ] || locked "$1" run_and_stamp "$@"
}

run_and_stamp() {
    [ -e "$CACHE/stamps/$1.$2" ] && return
    "${@:3}"
    # Under `if` or `||` the shell does not stop by itself, and a failure must not be remembered.
    # shellcheck disable=SC2181
    [ $? = 0 ] || return 1
    mkdir -p "$CACHE/stamps"
    touch "$CACHE/stamps/$1.$2"
}

# host_install PACKAGE...: installs on this machine those that it lacks.
host_install() {
    local have missing
    have=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p' | sort -u)
    missing=$(printf '%s\n' "$@" | sort -u | comm -23 - <(echo "$have") | xargs)
    [ -n "$missing" ] || return 0
    say "This machine lacks $missing"
    # Outside the step, so that whatever sudo asks or says is seen.
    as_root true || die "installing them needs root, or sudo"
    # shellcheck disable=SC2086
    locked host logged_step "Installing packages" apt_install $missing
}

apt_install() {
    # A third-party source that fails must not stop what comes from Debian.
    # shellcheck disable=SC2016
    as_root env DEBIAN_FRONTEND=noninteractive sh -c 'apt-get -q update
        apt-get -q -y --no-install-recommends -o DPkg::Lock::Timeout=600 install "$@"' sh "$@"
}

# mirror [-security]: where this machine gets Debian from.
mirror() {
    local suites found
    suites="($(host_suite)|stable|oldstable)${1:-}"
    # Origins are known only once apt has its lists, so fall back on the suite's name alone.
    # shellcheck disable=SC2016
    found=$({
        apt-get indextargets --format '$(RELEASE) $(REPO_URI)' 'Origin: Debian'
        apt-get indextargets --no-release-info --format '$(RELEASE) $(REPO_URI)'
    } | sed -nE "s#^$suites (.*[^/])/?\$#\2#p")
    echo "${found%%$'\n'*}"
}

# sources SUITE: apt's lines for a release, or for its backports on top of it.
sources() {
    local release=${1%-backports} main security
    local options="[signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]"
    main=$(mirror)
    security=$(mirror -security)
    [ -n "$main" ] || die "this machine's apt sources name no Debian mirror"
    echo "deb $options $main $release main"
    [ -z "$security" ] || echo "deb $options $security $release-security main"
    [ "$1" = "$release" ] || echo "deb $options $main $1 main"
}

# private_apt SUITE ARCH PROGRAM ARGUMENT...: apt-get or apt-cache as on an empty machine
# of that kind. It needs no root, and leaves this machine's own package state alone.
private_apt() {
    locked "apt-$1-$2" private_apt_unlocked "$@"
}

private_apt_unlocked() {
    local dir=$CACHE/apt/$1-$2
    local options=(
        -q -o "APT::Architecture=$2" -o "APT::Architectures=$2" -o "Dir::State=$dir"
        -o "Dir::State::status=$dir/status" -o "Dir::Cache=$dir" -o Dir::Cache::pkgcache=pkg.bin
        -o "Dir::Etc::SourceList=$dir/sources.list" -o "Dir::Etc::SourceParts=$dir/none"
        -o "Dir::Etc::Preferences=$dir/status" -o "Dir::Etc::PreferencesParts=$dir/none"
        -o "APT::Sandbox::User=$(id -un)" -o Acquire::Languages=none -o Acquire::Retries=3
        -o Acquire::IndexTargets::deb::DEP-11::DefaultEnabled=false
        -o APT::Install-Recommends=false -c "$VM_DIR/apt.conf"
    )
    [[ $1 != *-backports ]] || options+=(-t "$1")
    # Mirrors drop superseded packages, so an old index names files that are gone.
    if [ -z "$(find "$dir/updated" -mmin -720 2>/dev/null)" ]; then
        say "Reading the index of Debian $1 for $2"
        mkdir -p "$dir/lists/partial" "$dir/archives/partial" "$dir/none"
        touch "$dir/status"
        sources "$1" >"$dir/sources.list"
        apt-get "${options[@]}" -t '' --error-on=any update >&2 || return
        touch "$dir/updated"
    fi
    "$3" "${options[@]}" "${@:4}"
}

# depends SUITE ARCH PACKAGE: the names of what it depends on directly.
depends() {
    private_apt "$1" "$2" apt-cache depends --important "$3" | sed -n 's/^ *|\?Depends: //p'
}

# unpack SUITE ARCH DIRECTORY PACKAGE...: those packages alone, without their dependencies.
unpack() {
    local debs deb
    mkdir -p "$3"
    debs=$(mktemp -d "$CACHE/debs.XXXXXX")
    (cd "$debs" && private_apt "$1" "$2" apt-get download "${@:4}" >&2)
    for deb in "$debs"/*.deb; do
        dpkg-deb --fsys-tarfile "$deb" |
            tar -x -C "$3" --keep-directory-symlink --no-same-owner \
                --exclude=./usr/share/{doc,man,locale,info}
    done
    rm -r "$debs"
}

# closure SUITE ARCH PACKAGE...: those packages and all that they need, a name a line.
closure() {
    private_apt "$1" "$2" apt-get --simulate install "${@:3}" | awk '$1 == "Inst" { print $2 }'
}

# merged_usr DIRECTORY: starts a root in which /bin, /sbin and /lib lead into /usr.
merged_usr() {
    local name
    for name in bin sbin lib lib64; do
        mkdir -p "$1/usr/$name"
        ln -sfn "usr/$name" "$1/$name"
    done
}

# Absolute links in an unpacked root would lead to this machine's own files.
relative_links() {
    local link
    find "$1" -type l -lname '/*' | while read -r link; do
        ln -sfnr "$1$(readlink "$link")" "$link"
    done
}
