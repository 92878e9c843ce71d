# shellcheck shell=bash
# For tests of figures and of the report.
# shellcheck source=tests/support/results.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../../support/results.sh"

# As make_result; the program may also use what figures.jq defines.
make_figures_result() { make_result "$1" "include \"figures\"; $2" -L "$ROOT/tests/harness/present/plot"; }

# numbers DATA_FILE PANEL COLUMN: that column of the panel's table, on one line.
numbers() {
  awk -v start="\$panel$2" -v column="$3" \
    '$1 == "END" { on = 0 } on && NF { print $column } $1 == start { on = 1 }' "$1" | xargs
}

# An SVG's text, a label a line, as an XML parser reads it.
svg_text() { xmllint --xpath '//*[local-name()="text"]//text()' "$1"; }

# without_gnuplot ARGUMENT...: runs gclab with nothing on the PATH.
without_gnuplot() { PATH=$PWD/empty "$GCLAB" "$@"; }
