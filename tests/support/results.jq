# Made-up results, whose figures the tests of show, compare, export and merge can work out by hand.

def statistic: sort as $s | {median: $s[length / 2 | floor], ci95: [$s[0], $s[-1]], samples: .};

# Seven rounds on a machine that drifts threefold, alike for all collectors. The median is $ns.
def rounds($ns): [1, 0.5, 1.5, 0.75, 1.25, 0.9, 1.1] | map(. * $ns | round) | statistic;

def phase($ns; $misses):
  {time_ns: rounds($ns),
   model: {l1d_misses: $misses, l2_misses: ($misses / 2), llc_misses: ($misses / 4), dtlb_misses: 0}};

# 1000 objects, a quarter of the heap as garbage, and 100 look-ups.
# Each phase has a model L1 miss for every 10 ns.
def graph($collector; $workload; $collect_ns; $traverse_ns):
  {collector: $collector, workload: $workload, workload_name: ($workload | split(":")[0]),
   kind: "graph", size: 1048576, heap_setting: null, status: "ok",
   heap: {live_objects: 1000, live_bytes: 24000, allocated_bytes: 32000, footprint_bytes: 49152},
   workload_options: {traverse: "lookup"}, operations: 100, operation: "look-up", memcpy_ns: rounds(1500),
   phases: {traverse_before: phase(80000; 8000),
            collect: phase($collect_ns; $collect_ns / 10),
            traverse_after: phase($traverse_ns; $traverse_ns / 10)}};

def repeated($ns): .phases.traverse_repeated = phase($ns; $ns / 10);

def aged($collect_ns; $traverse_ns; $repeated_ns):
  .workload_options += {age: 4, churn: 0.1}
  | .phases += {traverse_repeated: (.phases.traverse_repeated // .phases.traverse_after),
                collect_aged: phase($collect_ns; $collect_ns / 10),
                traverse_aged: phase($traverse_ns; $traverse_ns / 10),
                traverse_aged_repeated: phase($repeated_ns; $repeated_ns / 10)};

def program($collector; $mutate_ns; $collect_ns):
  {collector: $collector, workload: "fib", kind: "program", size: 4096, heap_setting: "3x",
   status: "ok", heap: {live_bytes: 4096, allocated_bytes: 102400, limit_bytes: 12288},
   operations: 1000, operation: "call",
   phases: {mutate: phase($mutate_ns; 400), collect: phase($collect_ns; 400),
            total: phase($mutate_ns + $collect_ns; 800)},
   program: {collections: 12, pause_ns: {count: 84, median: 1500, p99: 25000, max: 3000000}}};

def with_floors($access_ns; $walk_ns):
  .access_floor_ns = rounds($access_ns) | .walk_floor_ns = rounds($walk_ns);

# The collector has this many threads, on a machine with two cores.
def threaded($threads; $cpu_ns):
  .collector_name = (.collector | split(":")[0]) | .collector_options.threads = $threads
  | .threads = $threads | .cores = ([$threads, 2] | min) | .phases.collect.parts.cpu_ns = rounds($cpu_ns);

# The collector has a thread beside the program, and its barrier takes slow paths in $phase.
def concurrent($cores; $pause_ns; $wait_ns; $thread_ns; $phase; $slow_paths):
  .threads = 1 | .concurrent_threads = 1 | .cores = $cores
  | .phases.collect.parts = {pause_ns: rounds($pause_ns), wait_ns: rounds($wait_ns),
                             thread_cpu_ns: rounds($thread_ns), cpu_ns: rounds($pause_ns + $thread_ns)}
  | .phases[$phase].barrier_slow_paths = rounds($slow_paths);

def not_ok($status; $reason):
  {collector, workload, kind, size, heap_setting, status: $status, reason: $reason, phases: {}};

# Gives every phase hardware counts of $factor times the model's.
def with_hardware($factor):
  .phases[] |= (.hardware = (.model | {l1d_misses, l2_misses, llc_misses, dtlb_misses} | map_values(rounds(. * $factor) + {event: "E", via: "papi"})));

# Gives a phase the model's estimates. The arguments are cycles for each cause, and serial misses.
def estimated($computing; $serial; $overlapped; $page_walks; $serial_misses):
  .model += {estimated_cycles: ($computing + $serial + $overlapped + $page_walks),
             serial_misses: $serial_misses, conflict_misses: {l1d: 0, l2: 0, llc: 0},
             cycles_by_cause: {computing: $computing, serial_misses: $serial,
                               overlapped_misses: $overlapped, page_walks: $page_walks}};

# Every phase gets 3 cycles for each ns, split 1 : 1.5 : 0.25 : 0.25. Half its LLC misses are serial.
def with_estimates:
  .phases[] |= (.time_ns.median as $ns
    | estimated($ns; $ns * 1.5; $ns / 4; $ns / 4; .model.llc_misses / 2));

def not_modelled:
  .phases[].model = {l1d_misses: null, estimated_cycles: null, serial_misses: null, reason: "opaque"};

def result:
  {format: "gclab-result", version: 1, cases: .,
   context: {label: "", command: ["gclab", "run"], seed: 1, cpu: {name: "Test CPU"},
             system: {host: "alpha"}, build: {version: "1.0.0", compiler: "cc", flags: "-O2"},
             cache_model: {name: "reference", line_bytes: 64, l1: {bytes: 32768, ways: 8},
                           l2: {bytes: 1048576, ways: 16}, llc: {bytes: 8388608, ways: 16}},
             counters: {hardware: false, model: true}, settings: {repeat: 7}, shard: null,
             complete: true, plan: map({collector, workload, size, heap_setting})}};

# Gives a result a calibrated core with this window.
def with_core($window):
  .context.core_model = {name: "host", parameters: {access: 1.5, window: $window},
                         calibrated: ["window"], clock_ghz: 3.1};

def two_workloads:
  [graph("cheney"; "lists"; 40000; 8000), graph("dfs"; "lists"; 160000; 2000),
   graph("cheney"; "tree"; 40000; 4000), graph("dfs"; "tree"; 40000; 4000)] | result;
