# Makes the table of against-callgrind, and fails if a gap is too wide. It reads these lines:
#
#   size SIZE                                        which holds for the lines that follow
#   model COLLECTOR WORKLOAD PHASE L1 L2 LLC
#   callgrind COLLECTOR WORKLOAD PHASE LEVEL MISSES  which are added up, since a phase may fork
#   exempt COLLECTOR REASON

BEGIN {
  ALLOWED_PERCENT = 3
  # Entering any phase costs some dozens of misses on the C stack, so a gap is a share of at least
  # this many.
  LEAST_MISSES = 5000
  level_count = split("l1 l2 llc", levels)
  split("L1,L2,last level", level_titles, ",")
}

function magnitude(x) { return x < 0 ? -x : x }
function name_of(collector) { sub(/:.*/, "", collector); return collector }

$1 == "size" { size = $2 }
$1 == "callgrind" { callgrind[$2, $3, size, $4, $5] += $6 }

$1 == "model" {
  phases[++phase_count] = $2 SUBSEP $3 SUBSEP size SUBSEP $4
  for (i = 1; i <= level_count; i++) model[phase_count, i] = $(4 + i)
}

$1 == "exempt" {
  reason = $0
  sub(/^exempt [^ ]* /, "", reason)
  if (!(reason in exempt)) reasons[++reason_count] = reason
  if (!seen[reason, $2]++) exempt[reason] = exempt[reason] (exempt[reason] ? ", `" : "`") $2 "`"
}

function compare(phase, level,    part, name, expected, gap, where) {
  split(phases[phase], part, SUBSEP)
  name = name_of(part[1])
  expected = callgrind[phases[phase], levels[level]]
  gap = 100 * (model[phase, level] - expected) / (expected > LEAST_MISSES ? expected : LEAST_MISSES)
  where = sprintf("`%s` at %s, `%s`, %s", part[2], part[3], part[4], level_titles[level])
  if (part[1] != name) where = where ", with `" substr(part[1], length(name) + 2) "`"
  if (!counts[name]++) names[++name_count] = name
  if (counts[name] == 1 || magnitude(gap) > magnitude(widest[name])) {
    widest[name] = gap
    widest_where[name] = where
  }
  if (magnitude(gap) > widest_of_all) widest_of_all = magnitude(gap)
  if (magnitude(gap) > ALLOWED_PERCENT)
    failures[++failure_count] = sprintf("`%s` on %s: the model has %d misses and Callgrind %d.",
                                        name, where, model[phase, level], expected)
}

# Callgrind may leave out the last level, but not the others.
END {
  for (phase = 1; phase <= phase_count; phase++)
    for (level = 1; level <= level_count; level++)
      if ((phases[phase], levels[level]) in callgrind) {
        compare(phase, level)
      } else if (level < level_count) {
        failures[++failure_count] = "Callgrind has no " level_titles[level] " count for " phases[phase] "."
        gsub(SUBSEP, " ", failures[failure_count])
      }
  if (phase_count == 0) failures[++failure_count] = "Nothing was compared."

  print "How far the model's misses lie from Callgrind's\n"
  print "| collector | counts | widest gap | where |\n|---|---:|---:|---|"
  for (i = 1; i <= name_count; i++)
    printf "| `%s` | %d | %+.2f%% | %s |\n", names[i], counts[names[i]], widest[names[i]], widest_where[names[i]]
  printf "\nThe widest gap is %.2f%%, and %d%% is allowed.\n", widest_of_all, ALLOWED_PERCENT
  for (i = 1; i <= reason_count; i++) printf "Cases of %s are left out: %s.\n", exempt[reasons[i]], reasons[i]
  for (i = 1; i <= failure_count; i++) print "FAILED: " failures[i]
  print ""
  exit failure_count > 0
}
