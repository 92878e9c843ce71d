def mean: add / length;

# Equal values share the mean of their ranks.
def ranks:
  . as $all | map(. as $value | ($all | map(select(. < $value)) | length)
                                + (($all | map(select(. == $value)) | length) + 1) / 2);

def centred: mean as $mean | map(. - $mean);
def dot($a; $b): [$a, $b] | transpose | map(.[0] * .[1]) | add;

def spearman:
  (map(.cycles) | ranks | centred) as $x | (map(.ns) | ranks | centred) as $y
  | (dot($x; $x) * dot($y; $y) | sqrt) as $scale
  | if $scale == 0 then null else dot($x; $y) / $scale end;

def rounded: if . == null then "undefined" else . * 100 | round / 100 | tostring end;
def row: "| " + (map(tostring | gsub("[|[:cntrl:]]"; " ")) | join(" | ")) + " |";

[.cases[] | select(.status == "ok" and .kind == "graph" and .operations > 0)
 | .phases.traverse_after as $phase
 | select($phase.model.exposed_latency_cycles != null and $phase.time_ns.median != null)
 | {collector, workload, size, ns: ($phase.time_ns.median / .operations),
    cycles: ($phase.model.exposed_latency_cycles / .operations)}]
| if length < 3 then "the result needs at least three graph cases with model counts\n" | halt_error(2)
  else . end
| "Rank correlation over \(length) cases: \(spearman | rounded)",
  "",
  "| workload | bytes | cases | correlation | slowest / fastest |",
  "|---|---:|---:|---:|---:|",
  (group_by([.workload, .size])[]
   | [.[0].workload, .[0].size, length, (spearman | rounded),
      (map(.ns) | if min > 0 then max / min else null end | rounded)] | row),
  "",
  "Where the ranks differ most (1 is the fastest):",
  "",
  "| collector | workload | bytes | model cycles | rank | measured ns | rank |",
  "|---|---|---:|---:|---:|---:|---:|",
  ([., (map(.cycles) | ranks), (map(.ns) | ranks)] | transpose
   | sort_by(-(.[1] - .[2] | fabs))[:8][]
   | [.[0].collector, .[0].workload, .[0].size, (.[0].cycles | rounded), .[1],
      (.[0].ns | rounded), .[2]] | row)
