# shellcheck shell=bash
# run_jq PROGRAM [ARGUMENT]...: replaces the script with jq, running PROGRAM.jq from this folder.
run_jq() {
  local folder
  folder=$(dirname "${BASH_SOURCE[0]}")
  if ! command -v jq >/dev/null; then
    echo "$0 needs jq; on Debian: apt-get install jq" >&2
    exit 2
  fi
  exec jq --raw-output -L "$folder" --from-file "$folder/$1.jq" "${@:2}"
}
