include "statistics";
include "markdown";

def correlation: spearman(.cycles; .ns) | rounded;

[.cases[] | select(.status == "ok" and .kind == "graph" and .operations > 0)
 | .phases.traverse_after as $phase
 | select($phase.model.exposed_latency_cycles != null and $phase.time_ns.median != null)
 | {collector, workload, size, ns: ($phase.time_ns.median / .operations),
    cycles: ($phase.model.exposed_latency_cycles / .operations)}]
| if length < 3 then "the result needs at least three graph cases with model counts\n" | halt_error(2)
  else . end
| "Rank correlation over \(length) cases: \(correlation)",
  "",
  heading(["workload"]; ["bytes", "cases", "correlation", "slowest / fastest"]),
  (group_by([.workload, .size])[]
   | [.[0].workload, .[0].size, length, correlation,
      (map(.ns) | if min > 0 then max / min else null end | rounded)] | row),
  "",
  "Where the ranks differ most (1 is the fastest):",
  "",
  heading(["collector", "workload"]; ["bytes", "model cycles", "rank", "measured ns", "rank"]),
  ([., (map(.cycles) | ranks), (map(.ns) | ranks)] | transpose
   | sort_by(-(.[1] - .[2] | fabs))[:8][]
   | [.[0].collector, .[0].workload, .[0].size, (.[0].cycles | rounded), .[1],
      (.[0].ns | rounded), .[2]] | row)
