# Made-up results that hold values for every kind of figure.
include "results";

def named: .collector_name = (.collector | split(":")[0]);

def with_splits:
  .phases[].model |= (map_values(floor) | . as $all | {l1d_misses, l2_misses, llc_misses} | map_values(. / 2 | floor) as $half
    | $all + {accesses: ($all.l1d_misses * 4), curve: [[8192, $all.l1d_misses], [16777216, 0]],
              by_region: {from_space: $half, to_space: $half}, by_step: {copy: $half, other: $half},
              by_type: {cell: ($half + {accesses: 1, waiting_cycles: 100}), box: ($half + {accesses: 1, waiting_cycles: 50})},
              by_cover: {exposed: $half, sequential: $half}});

def with_maps:
  .layout = {before: {map: {cell_bytes: 1024, order: "z.0-", hot: "9.00"}},
             after: {map: {cell_bytes: 1024, order: "0z-", hot: "900"}}};

def full_graph($collector; $workload; $size; $ns):
  graph($collector; $workload; $ns; 1e9 / $ns | round | . * 40) | named | with_splits | with_maps
  | with_estimates
  | .size = $size | .heap.wasted_words = 30;

def full_program($collector; $values; $factor; $ns):
  program($collector; $ns; $ns / $factor) | named | with_splits
  | .workload = "bubble-sort:values=\($values)" | .workload_name = "bubble-sort"
  | .workload_options = {values: $values} | .heap_setting = "\($factor)x" | .heap.factor = $factor
  | .program += {mmu: [[1000, 0], [1000000, 0.5]], heap_use: [[0, 0], [5000, 9000], [6000, 4096]]}
  | .program.pause_ns.quantiles = [range(101) | $ns + . * . * 100];

def scattered($collector; $scatter; $collect_ns; $traverse_ns):
  graph($collector; "lists:scatter=\($scatter):count=7"; $collect_ns; $traverse_ns) | named
  | .workload_options = {scatter: $scatter, count: 7};

def every_kind($collectors; $workload):
  [$collectors | to_entries[] | (40000 * (.key + 1)) as $ns | .value
   | full_graph(.; $workload; 16384, 16777216; $ns),
     (full_graph(.; "fib-tree"; 1048576; $ns) | .workload_options = {share: 0}),
     full_program(.; 100; 2, 4; $ns), full_program(.; 200; 2; $ns), scattered(.; 0, 0.1, 1; $ns; $ns)]
  + [($collectors[] as $name | 0, 1 | . as $churn | full_graph($name; "list:churn=\($churn)"; 16384; 4000)
      | aged(4000; 2000; 1000) | .workload_options.churn = $churn)]
  + [scattered("first-touch"; 1; 400; 4000), scattered("shuffle"; 1; 400; 400000)]
  + [(1, 4) as $n | scattered("lisp2:threads=\($n)"; 1; 8000 / $n; 4000) | threaded($n; 8000)
     | with_floors(4000 / $n; 2000)]
  | result | .context.papers = ["appel-bendiksen", "tian"];

# Each of gnuplot's, XML's and HTML's traps. If any of it runs, it makes the file `hacked`.
def hostile:
  "''a\"1 `touch hacked` @x_y^{z} 5%s <b>&amp; &#xZ ]]> \\n é漢\nEND\nsystem 'touch hacked'\u0001\\";
