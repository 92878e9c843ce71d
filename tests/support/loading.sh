# shellcheck shell=bash
# Shared by the tests that load C files. Their builds stay out of the user's own cache.
# shellcheck source=tests/support/runs.sh
source "$(dirname "${BASH_SOURCE[0]}")/runs.sh"

XDG_CACHE_HOME=$(mktemp -d)
export XDG_CACHE_HOME
trap 'rm -rf "$XDG_CACHE_HOME"' EXIT

# new_collector NAME [SED_SCRIPT]: writes the template to NAME.c, with that edit.
new_collector() {
  gclab new collector "$1" >/dev/null
  sed -i "${2:-}" "$1.c"
}

# run_modelled ARGUMENT...: as run_briefly, but with the cache model.
run_modelled() { expect_status 0 gclab run "${BRIEF[@]}" --counters model --force -o out.json "$@"; }
