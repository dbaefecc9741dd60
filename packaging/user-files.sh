# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What is in /etc belongs to the user. An install replaces or removes a file there only if it is
# exactly as pmoled once wrote it, which the record tells by a line "digest SHA256" for each such file.

digest() { sha256sum | cut -d ' ' -f 1; }

# Records up to version 0.2.0 have no digests, so released-digests.txt has those of the files that
# they name. Each is of the file as it is for the default prefix.
is_as_released() {
    local text prefix usual
    # The dot keeps the newlines at the end.
    text=$(tr '\0' ' ' <"$1" && echo .)
    while IFS= read -r prefix; do
        usual=${text//"$prefix/bin"//usr/local/bin}
        usual=${usual/"prefix=${prefix@Q}"/"prefix='/usr/local'"}
        ! grep -q "^$(printf %s "${usual%.}" | digest) " packaging/released-digests.txt || return 0
    done < <(recorded file | sed -nE 's,^/bin/oledctl$,/,p; s,/bin/oledctl$,,p')
    return 1
}

# is_users PATH: whether the user has edited that file, or has put a file or a link of their own there.
is_users() {
    local file=$DESTDIR$1
    [[ $1 == /etc/* && (-e $file || -L $file) ]] || return 1
    [[ -f $file && ! -L $file ]] || return 0
    ! grep -qxF "digest $(digest <"$file")" "$RECORD" && ! is_as_released "$file"
}
