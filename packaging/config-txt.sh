#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Keeps one marked block in a Raspberry Pi's config.txt, and leaves every other byte alone.
#
#   config-txt.sh check FILE         fails if the block cannot be edited safely
#   config-txt.sh set FILE LINES     adds or replaces the block
#   config-txt.sh remove FILE        removes the block and the backup
set -euo pipefail
export LC_ALL=C

BEGIN='# BEGIN pmoled: make install rewrites these lines'
END='# END pmoled'
# Remembers that the file had no last newline, so that removing the block restores it exactly.
JOINED=' (and added the newline before them)'

die() { echo "pmoled: $*" >&2; exit 1; }

[[ ${1:-}:$# =~ ^(check:2|remove:2|set:3)$ ]] || die "usage: config-txt.sh check|set|remove FILE [LINES]"
action=$1 file=$(realpath -- "$2")
backup=$file.pmoled-backup
[ -f "$file" ] || die "$2 is not a file"
! IFS= read -rd '' old <"$file" || die "$file has NUL bytes: save it as plain ASCII or UTF-8"
[[ $old == *$'\r\n'* ]] && newline=$'\r\n' || newline=$'\n'

before='' block='' after='' part=before marks=''
while IFS= read -r line || [ -n "$line" ]; do
    case $line in
    '# BEGIN pmoled'*) part=block marks+=B ;;
    "$END"*) marks+=E ;;
    esac
    printf -v $part '%s%s\n' "${!part}" "$line"
    [[ $line != "$END"* ]] || part=after
done <"$file"
[[ $marks =~ ^(BE)?$ ]] ||
    die "$file must have one '# BEGIN pmoled' line and then one '$END' line, or neither"
[ "$action" != check ] || exit 0

# The loop above gave the last line a newline, whether or not it had one.
joined=
[[ $block != *"$JOINED"* ]] || joined=$JOINED
if [[ -n $old && $old != *$'\n' ]]; then
    after=${after%$'\n'}
    [ -n "$block" ] || before=$old$newline joined=$JOINED
fi

if [ "$action" = set ]; then
    lines=$BEGIN$joined$'\n[all]\n'$3$'\n'$END$'\n'
    new=$before${lines//$'\n'/$newline}$after
elif [ -z "$block" ]; then
    new=$old
elif [ -z "$after" ]; then
    new=$before
    [ -z "$joined" ] || new=${before%"$newline"}
else
    # Lines that were added after the block were under its [all], and must stay so.
    section=$(sed -n 's/^\s*\(\[[^]]*\]\).*/\1/p' <<<"$before" | tail -n 1)
    [ "${section:-[all]}" = '[all]' ] || before+="[all]$newline"
    new=$before$after
fi

if [ "$new" = "$old" ]; then
    [ "$action" != set ] || echo "$file already has these lines."
else
    # A rename, so that a power cut or a full disk cannot leave half a file to boot from.
    trap 'rm -f -- "$file.pmoled-new"' EXIT
    cp -p -- "$file" "$file.pmoled-new"
    printf '%s' "$new" >"$file.pmoled-new"
    [ "$action" != set ] || cp -p -- "$file" "$backup"
    changes=$(diff --strip-trailing-cr <(echo "${old%$'\n'}") <(echo "${new%$'\n'}") || true)
    sync -- "$file.pmoled-new"
    mv -- "$file.pmoled-new" "$file"
    echo "Changed $file:"
    tr -d '\r' <<<"$changes" | sed -n 's/^>/  +/p; s/^</  -/p'
    [ "$action" != set ] || echo "The file as it was is $backup."
fi

if [ "$action" = remove ]; then
    rm -f -- "$backup"
else
    { grep -E '^\s*dtoverlay=(ssd1306|ssd1306-spi|sh1106-spi)([,:]|\s*$)' "$file" || true; } |
        tr -d '\r' | sed "s/.*/Warning: remove the line '&' if it is for the same panel./" >&2
fi
