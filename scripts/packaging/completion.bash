# shellcheck shell=bash
# Bash completion for gclab. It asks the program for its commands, flags and names.

_gclab_commands() { "$1" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z-]*\) .*/\1/p'; }

_gclab_names() { NO_COLOR=1 "$1" list "$2" | sed -n '2,$s/^\([a-z][a-z0-9-]*\) .*/\1/p'; }

# _gclab_candidates PROGRAM COMMAND PREVIOUS_WORD WORD
_gclab_candidates() {
  local flags value
  flags=$("$1" "$2" --help 2>/dev/null | grep -E '^  (-., |    )--')
  # The word after a flag's name, such as FILE or cold|warm; a switch has none.
  value=$(awk -v flag="$3" '$1 == flag "," || $1 == flag || ($1 ~ /,$/ && $2 == flag) {
    sub(/^ *(-., )?--[^ ]* /, ""); sub(/ .*/, ""); print }' <<<"$flags")
  case $value:$2:$4 in
  COLLECTOR:*) _gclab_names "$1" collectors ;;
  WORKLOAD:*) _gclab_names "$1" workloads ;;
  :*:-*) sed -E 's/^ *(-., )?(--[^ ]*).*/\2/' <<<"$flags" && echo --help ;;
  :run:*) _gclab_names "$1" suites ;;
  :list:*) "$1" list --help | sed -n '1s/[^[]*\[\([^]]*\)\].*/\1/p' | tr '|' ' ' ;;
  :new:*) [[ $3 != new ]] || echo collector workload ;;
  :help:*) _gclab_commands "$1" ;;
  *) [[ $value != *'|'* ]] || echo "${value//|/ }" ;;
  esac
}

_gclab() {
  local program=${1/#\~/$HOME} word=$2 previous=$3 candidates
  [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]} # --flag=value is three words
  [[ $previous != : && ${COMP_WORDS[COMP_CWORD]} != : ]] || return 0
  if ((COMP_CWORD == 1)); then
    candidates="$(_gclab_commands "$program") --help --version"
  else
    candidates=$(_gclab_candidates "$program" "${COMP_WORDS[1]}" "$previous" "$word")
  fi
  local last=${word##*,}
  mapfile -t COMPREPLY < <(compgen -P "${word%"$last"}" -W "$candidates" -- "$last")
}

# Where nothing matches, the shell offers file names.
complete -o default -F _gclab gclab
