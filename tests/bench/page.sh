#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Puts the results of the last benchmark in the manual: the chart, and each table NAME.md between
# the page's <!-- NAME --> and <!-- end -->. Tables that were not measured stay as they are.
set -euo pipefail
cd "$(dirname "$0")/../.."

results=build/bench
page=Documentation/performance.md

[ ! -e $results/performance.svg ] || cp $results/performance.svg Documentation/images/
awk -v results=$results '
    $0 == "<!-- end -->" { replaced = 0 }
    !replaced { print }
    /^<!-- [a-z0-9]+ -->$/ {
        while ((getline line <(results "/" $2 ".md")) > 0) { print line; replaced = 1 }
    }' $page >$results/page
cp $results/page $page
echo "==> Updated $page" >&2
