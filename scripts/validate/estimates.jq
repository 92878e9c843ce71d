include "statistics";
include "markdown";

# A sample is one phase of one case, and a group is the samples of one workload in one file.

def phases_of($kind): {graph: ["collect", "traverse_after"], program: ["mutate", "collect"]}[$kind];

# `none` does nothing when it collects, and the controls are there only for the layouts they leave.
def is_fair: .phase != "collect" or (.name | IN("none", "first-touch", "shuffle") | not);

def samples:
  phases_of(.kind)[] as $phase
  | {collector, name: .collector_name, $phase, ns: .phases[$phase].time_ns.median}
    + (.phases[$phase].model | {estimated_cycles, llc_misses})
  | select(.estimated_cycles != null and .ns > 0 and is_fair);

# A phase with next to nothing to do would be too easy to rank, as `refcount`'s is without garbage.
def without_idle:
  [group_by(.phase)[] | (map(.ns) | median) as $usual | .[] | select(.ns >= $usual / 100)];

def groups:
  input_filename as $file | .context.seed as $seed
  | [.cases[]? | select(.status == "ok")] | group_by([.workload, .size, .heap_setting])[]
  | (.[0] | {$file, $seed, kind, workload, size, heap_setting}) + {samples: (map(samples) | without_idle)}
  | select(.samples != []);

def samples_in($phase): .samples | map(select(.phase == $phase));

# Scores

def factor: 1.5;

# How well one figure of the model agrees with the times of these samples. A tie is a wrong order,
# and a figure of zero gives no ratio. Two samples are too few for a correlation.
def score($figure):
  [.[] as $slow | .[] | select($slow.ns >= factor * .ns)
   | ($slow[$figure] * .ns) as $modelled | (.[$figure] * $slow.ns) as $measured
   | {order: ($slow[$figure] > .[$figure]),
      ratio: ($measured > 0 and $modelled <= factor * $measured and $measured <= factor * $modelled)}]
  as $pairs
  | {pairs: ($pairs | length),
     orders: ($pairs | map(select(.order)) | length),
     ratios: ($pairs | map(select(.ratio)) | length),
     spearman: (if length < 3 then null else spearman(.[$figure]; .ns) end)};

# The score of several groups together.
def pooled_score($phase; $figure):
  map(samples_in($phase) | score($figure))
  | {pairs: (map(.pairs) | add), orders: (map(.orders) | add), ratios: (map(.ratios) | add),
     spearman: (map(.spearman | values) | median)};

# Each sample's estimated cycles for a measured ns, as a multiple of the median of its group.
def errors($phase):
  del(.samples) as $group
  | samples_in($phase) | map(.rate = .estimated_cycles / .ns) | (map(.rate) | median) as $usual
  | select($usual > 0) | .[] | $group + . + {error: (.rate / $usual)};

# Tables

# A share is rounded down, so that it never seems to reach a target that it misses.
def share($whole): if $whole == 0 then "-" else "\(1000 * . / $whole | floor / 10)%" end;

def score_headings($phases): [$phases[] | "`\(.)` pairs", "order", "ratio", "Spearman"];

def score_cells($phases; $figure):
  [pooled_score($phases[]; $figure) | .pairs as $pairs
   | $pairs, (.orders, .ratios | share($pairs)),
     (.spearman | if . == null then "-" else rounded(3) end)];

def workload_cell: "`\(.workload)`" + if .heap_setting then ", heap \(.heap_setting)" else "" end;

def workload_table($phases):
  heading(["file", "workload"]; ["bytes", "seed"] + score_headings($phases)),
  (.[] | [.file, workload_cell, .size, .seed] + ([.] | score_cells($phases; "estimated_cycles")) | row);

def pooled_table($phases):
  (group_by(.file) | map({title: .[0].file, groups: .})) as $files
  | ($files + if $files | length > 1 then [{title: "all", groups: .}] else [] end) as $pools
  | heading(["figure", "file"]; score_headings($phases)),
    (("estimated_cycles", "llc_misses") as $figure
     | $pools[] | ["`\($figure)`", .title] + (.groups | score_cells($phases; $figure)) | row);

def error_table($phases):
  heading(["phase", "collector", "file", "workload"];
          ["bytes", "measured ms", "estimated cycles for each ns", "times the median"]),
  ($phases[] as $phase | map(errors($phase)) | sort_by(-(.error | log | fabs))[:10][]
   | ["`\($phase)`", "`\(.collector)`", .file, workload_cell, .size,
      (.ns / 1e6, .rate, .error | rounded)] | row);

def report($kind):
  map(select(.kind == $kind)) | select(. != []) | phases_of($kind) as $phases
  | "", "Each \($kind), by `estimated_cycles`:", "", workload_table($phases),
    "", "The \($kind)s together, with their pairs pooled and their median correlation:", "",
    pooled_table($phases),
    "", "The cases whose estimates lie furthest from the median of their \($kind):", "",
    error_table($phases);

[inputs | [groups]
 | if . == [] then "\(input_filename) has no case with estimated cycles; run with --counters model\n"
                   | halt_error(2)
   else .[] end]
| "A pair is two collectors whose times on one workload differ by \(factor) times or more. \"Order\" is the",
  "share of the pairs that a figure puts in the right order, and \"ratio\" is the share whose ratio it",
  "gives within a factor of \(factor).",
  report("graph", "program")
