#!/bin/bash
# The jq programs are in single quotes on purpose.
# shellcheck disable=SC2016
# shellcheck source=tests/support/results.sh
source "$(dirname "$0")/../../../support/results.sh"

show() {
  make_result result.json "$@"
  expect_status 0 gclab show result.json
}

test_figures_are_per_object_or_operation_and_name_their_source() {
  show two_workloads
  expect_row stdout "collect, per object"
  expect_row stdout "traverse, per look-up"
  expect_row stdout "dfs 160 50% 20.0 50% 48 KiB"
  expect_row stdout "dfs 16.0 8.00 4.00 2.00 1.00 0.50"
  expect_row stdout "(memcpy floor) 1.50"
  expect_row stdout "model L1 model L2 model LLC"
  expect_no_text stdout "hw"
}

test_hardware_and_model_counts_get_tables_of_their_own() {
  show '[graph("dfs"; "lists"; 160000; 2000) | with_hardware(2)
    | .phases[].hardware.llc_misses = {median: null, reason: "no such event"}
    | .phases[].hardware.l2_misses.stand_in = "requests to L3"
    | .phases[].hardware["perf::x.y"] = rounds(12345)] | result'
  expect_row stdout "hw L1 hw L2 hw LLC dfs 32.0 16.0 - 4.00 2.00 -"
  expect_row stdout "dfs 16.0 8.00 4.00 2.00 1.00 0.50"
  expect_row stdout "hw LLC: not counted: no such event"
  expect_row stdout "hw L2 is a stand-in: requests to L3"
  expect_row stdout "dfs perf::x.y 12,345 12,345"
}

test_cycles_instructions_and_tlb_misses_are_shown_where_they_were_counted() {
  local counted='graph("dfs"; "lists"; 160000; 2000) | with_hardware(2)'
  COLUMNS=120 show "[$counted | .phases[].hardware += {cycles: rounds(9000), instructions: rounds(4000),
    dtlb_misses: rounds(500)}] | result"
  expect_row stdout "other counts from the hardware"
  expect_row stdout "dfs 9.00 4.00 0.50 90.0 40.0 5.00"
  show "[$counted | del(.phases[].hardware.dtlb_misses)] | result"
  expect_no_text stdout "other counts"
}

test_estimates_stand_beside_the_models_misses_under_whole_headings() {
  show two_workloads
  expect_no_text stdout est.
  show 'two_workloads | .cases[] |= with_estimates | .cases[0] |= not_modelled'
  expect_text stdout "collector  est. cyc.  est. serial  model L1  model L2  model LLC"
  expect_row stdout "cheney - - - - - dfs 480 2.00 16.0 8.00 4.00"
  expect_row stdout "cheney - - - - - dfs 60.0 0.25 2.00 1.00 0.50"
  expect_row stdout "est.: the model's estimates, of its own core's cycles and of the LLC misses"
  expect_80_columns stdout
}

test_a_wide_screen_gets_each_table_in_one_piece() {
  COLUMNS=120 show '[(graph("dfs"; "lists"; 160000; 2000) | with_hardware(2)), program("dfs"; 10000; 5000)
    | with_estimates] | result'
  expect_row stdout "dfs 32.0 16.0 8.00 4.00 2.00 1.00"
  expect_row stdout "lists, 1 MiB: the model's estimates and misses"
  expect_row stdout "dfs 480 2.00 16.0 8.00 4.00 60.0 0.25 2.00 1.00 0.50"
  expect_row stdout "dfs 30.0 0.050 0.40 0.20 0.10 15.0 0.050 0.40 0.20 0.10"
}

test_conflict_misses_are_noted_where_they_are_many() {
  show '[graph("cheney", "dfs", "shuffle"; "w"; 40000; 8000), program("cheney"; 10000; 5000)
      | with_estimates]
    | .[0].phases.traverse_after.model.conflict_misses.l2 = 280
    | .[1].phases.traverse_after.model.conflict_misses.l2 = 96
    | .[1].phases.collect.model |= (.llc_misses = 40 | .conflict_misses.llc = 40)
    | .[2].phases.collect.model.conflict_misses.l1d = 4000
    | .[3].phases.mutate.model.conflict_misses.l1d = 100 | result'
  expect_equal "$(grep conflict stdout)" \
    "  conflict misses among the model's L2 misses in traverse after: cheney 70%
  conflict misses among the model's L1 misses in mutate: cheney 25%"
}

test_preempted_turns_are_noted() {
  show 'two_workloads | .cases[].preempted = {measured_again: 0, budget: 3, kept: 0}'
  expect_no_text stdout preempted
  show 'two_workloads | .cases[0].preempted = {measured_again: 1, budget: 3, kept: 0}
    | .cases[1].preempted = {measured_again: 3, budget: 3, kept: 2}'
  expect_row stdout "preempted turns that were measured again: 4"
  expect_row stdout "preempted turns that were kept, because the budget ran out: dfs 2"
  expect_row stdout "The machine was busy, so some times of dfs are too long"
}

test_costs_outside_the_columns_are_noted() {
  show '[(graph("lazy"; "lists"; 40000; 8000)
      | .phases.collect.parts = {pause_ns: rounds(30000), sweep_ns: rounds(10000)}),
    (graph("snapshot"; "lists"; 40000; 8000) | .phases.collect.parts =
      {pause_ns: rounds(2000), wait_ns: rounds(38000), child_cpu_ns: rounds(50000),
       work_ns: rounds(52000)}),
    (graph("hot-cold"; "lists"; 40000; 8000) | .phases.mark_hot = phase(7000; 0)),
    (graph("vector"; "lists"; 40000; 8000) | .heap.wasted_words = 36),
    (graph("refcount"; "lists"; 40000; 8000) | .heap += {leaked_bytes: 2048, fragmentation: 0.25}),
    (graph("boehm"; "lists"; 40000; 8000) | .phases[].model = {l1d_misses: null, reason: "opaque"})
    ] | result'
  expect_row stdout "lazy: collect is a pause of 30.0 ns per object, and 10.0 of deferred sweeping"
  expect_row stdout "snapshot: pauses for 2.00 ns per object and waits 38.0; its work with the child's is 52.0"
  expect_row stdout "hot-cold: marking what is hot costs another 7.00 ns per object"
  expect_row stdout "vector: wastes 36 words, 1.2% of the live bytes"
  expect_row stdout "refcount: leaks 2 KiB"
  expect_row stdout "fragmentation: refcount 25%"
  expect_row stdout "boehm - - - - - -"
  expect_row stdout "boehm: no model counts: opaque"
}

test_page_faults_in_any_round_of_any_phase_are_noted() {
  show '[(graph("growing"; "lists"; 40000; 8000)
      | .phases.collect.page_faults = ([64, 1280, 0, 0, 0, 0, 0] | statistic)
      | .phases.traverse_before.page_faults = ([0, 0, 0, 0, 0, 0, 1] | statistic)),
    (graph("settled"; "lists"; 40000; 8000) | .phases[].page_faults = rounds(0)),
    (program("forking"; 10000; 5000) | .phases.total.page_faults = rounds(100))] | result'
  expect_row stdout "growing: its times include page faults: up to 1 in traverse_before, in 1 of 7 rounds; up to 1,280 in collect, in 2 of 7 rounds"
  expect_row stdout "forking: its times include page faults: up to 150 in total, in 7 of 7 rounds"
  expect_no_text stdout "settled: its times"
}

test_programs_show_their_pauses() {
  COLUMNS=120 show '[program("malloc"; 1000; 0), program("cheney"; 10000; 5000), program("dfs"; 10000; 20000)]
    | result'
  expect_row stdout "cheney 10.0 5.00 15.0 50% - 12 1.50 us 25.0 us 3.00 ms 12 KiB"
  expect_row stdout "cheney runs the program fastest: 2.0 times as fast as dfs"
}

test_cases_without_figures_are_listed_with_their_reasons() {
  show 'two_workloads | .cases[0, 1] |= not_ok("timeout"; "took over 5 s") | del(.cases[3])'
  expect_row stdout "lists, 1 MiB cheney, dfs timeout took over 5 s"
  expect_row stdout "tree, 1 MiB dfs missing"
}

test_long_and_hostile_names_stay_text_within_80_columns() {
  make_result result.json '("mark-sweep" + ":option=value" * 12) as $long
    | [graph($long, "cheney"; "日本語" * 40 + "\u001b[2J\n%s"; 40000; 8000) | with_hardware(1)]
    + [program($long, "cheney"; 1e12; 1e11)] | result | .context.label = "x" * 300'
  for command in show compare "compare result.json"; do
    # shellcheck disable=SC2086
    gclab $command result.json >stdout
    expect_80_columns stdout
    expect_no_text stdout $'\033'
  done
}

test_the_papers_table_stands_a_wild_sample() {
  show '[graph("cheney"; "fib-tree"; 40000; 80), graph("vector"; "fib-tree"; 20000; 80)]
    | .[1].phases.collect.time_ns.samples[2] *= 50 | result | .context.papers = ["appel-bendiksen"]'
  expect_row stdout "vector 100 - 2.00x 2.00 to 2.00"
}

test_the_papers_figures_stand_beside_ours() {
  # 24000 bytes in 1000 objects are 2000 field words; in 40 us, that is 50 million a second.
  show '[graph("cheney"; "fib-tree"; 40000; 80),
    (graph("vector:length=64"; "fib-tree", "fib-tree:share=0.2"; 20000; 80)
      | .collector_options.length = 64 | .heap.wasted_words = 60)]
    | .[2].workload_options.share = 0.2 | result | .context.papers = ["appel-bendiksen"]'
  expect_row stdout "cheney 50.0 0.382 1.00x"
  expect_row stdout "vector:length=64 100 1.127 2.00x 2.00 to 2.00 2.95x"
  expect_row stdout "vector:length=64 40 2.0% 1.1 to 1.4%"
}

run_tests
