#!/usr/bin/env bash
# Every rung of the ladder, through the real PAPI, libpfm4 and kernel. The driver faults 100 pages
# before its read and 150 in all, and the imaginary machines weigh the six metrics 1 to 6.
# shellcheck source=tests/harness/measure/counters/shim.sh
source "$(dirname "$0")/shim.sh"

# expect_each KEY JSON_ARRAY: one value for each metric.
expect_each() { expect_equal "$(jq -c "[.metrics[].$1]" out.json)" "${2//[[:space:]]/}"; }

expect_exact_counts() {
  expect_equal "$(jq -c '[.problem, .failures, .leaked_descriptors]' out.json)" '[null,[],0]'
  expect_equal "$(jq -r '[.metrics[] | "\(.midway)/\(.whole)/\(.again)"] | join(" ")' out.json)" \
    '100/150/7 200/300/14 300/450/21 400/600/28 500/750/35 600/900/42'
}

expect_all_via() { expect_json out.json "all(.metrics[]; .via == \"$1\")"; }

test_presets_come_first_and_native_events_fill_their_gaps() {
  zen3 amd64_fam19h_zen3
  drive alone
  expect_exact_counts
  expect_all_via papi
  expect_each 'event[:14]' '["PAPI_L1_DCM", "PAPI_L2_DCM", "ANY_DATA_CACHE", "L1_DTLB_MISS:T",
    "PAPI_TOT_CYC", "PAPI_TOT_INS"]'
}

test_each_design_that_papi_knows_is_counted_through_papi() {
  local machine
  while read -ra machine; do
    x86 "${machine[@]:0:4}"
    SHIM_EVENTS="${machine[*]:4} 0:1=6" drive alone
    expect_exact_counts
    expect_all_via papi
  done <<'END'
GenuineIntel 6 0x3f hsw_ep 4:151=1 4:7f1=2 4:412e=3 4:e08=1 4:e49=3 4:3c=5 4:c0=6
GenuineIntel 6 0x55 skx 4:151=1 4:1ff1=2 4:412e=3 4:e08=1 4:e49=3 4:3c=5 4:c0=6
GenuineIntel 6 0x6a icx 4:151=1 4:1ff1=2 4:412e=3 4:e08=1 4:e49=3 4:3c=5 4:c0=6
GenuineIntel 6 0x8f spr 4:151=1 4:1f25=2 4:412e=3 4:e12=1 4:e13=3 4:3c=5 4:c0=6
AuthenticAMD 0x17 0x31 amd64_fam17h_zen2 4:e860=1 4:864=2 4:4843=1 4:4859=2 4:f045=4 4:76=5 4:c0=6
AuthenticAMD 0x19 0x11 amd64_fam19h_zen4 4:e860=1 4:864=2 4:4844=3 4:f045=4 4:76=5 4:c0=6
END
}

test_libpfm4_names_go_straight_to_the_kernel_when_papi_crashes() {
  skylake skl
  SHIM_PAPI_DIES=1 drive alone
  expect_exact_counts
  expect_all_via perf_event
  expect_json out.json '.metrics.l1d_misses.event == "L1D:REPLACEMENT"'
  expect_json out.json '.papi_problem | contains("crashed")'
}

test_root_still_counts_at_paranoid_3() {
  skylake skl
  mock /proc/sys/kernel/perf_event_paranoid 3
  drive alone
  expect_exact_counts
}

test_a_cpu_unknown_to_the_libraries_gets_raw_codes() {
  zen5
  drive alone
  expect_exact_counts
  expect_all_via perf_event
  expect_each event '["re060", "r10000de65", "r100004865", "rf045", "r0076", "r00c0"]'
  expect_json out.json '.papi_problem | contains("PAPI does not know this CPU")'
}

test_names_and_presets_are_not_trusted_when_libpfm4_mistakes_the_cpu() {
  x86 GenuineIntel 6 0xcf skl
  SHIM_EVENTS='4:e12=1 4:e13=3 *=9' drive alone
  expect_json out.json '.metrics.dtlb_misses | .event == "r0e12 + r0e13" and .whole == 600'
  zen5
  LIBPFM_FORCE_PMU=skl SHIM_EVENTS+=' *=9' drive alone
  expect_exact_counts
}

# expect_stand_ins JSON_ARRAY: whether each of the three caches' events is one.
expect_stand_ins() { expect_equal "$(jq -c '[.metrics[] | has("stand_in")][:3]' out.json)" "$1"; }

test_neoverses_refills_are_labelled_where_they_omit_prefetches() {
  local part
  for part in 0xd0c 0xd40 0xd49 0xd4f 0xd8e; do
    arm $part
    SHIM_EVENTS='4:3=1 4:17=2 4:37=3 4:34=4 4:11=5 4:8=6' drive alone
    expect_exact_counts
    expect_json out.json '.metrics | all(.l1d_misses, .l2_misses; .stand_in | contains("prefetched"))'
    expect_json out.json '.metrics.llc_misses.stand_in | contains("reads")'
  done
  arm 0xd84
  SHIM_EVENTS='4:3=1 4:8146=10 4:17=2 4:37=3' drive alone
  expect_json out.json '.metrics.l1d_misses | .event == "r0003 + r8146" and .whole == 1650'
  expect_stand_ins '[true,false,true]'
}

test_intel_counts_all_fills_of_l2_and_labels_the_rest() {
  skylake
  drive alone
  expect_stand_ins '[false,false,true]'
  expect_json out.json '.metrics.llc_misses.stand_in | test("prefetched.*SKL057")'
  SHIM_EVENTS="4:1ff1=0 4:4f2e=2 $SHIM_EVENTS" drive alone
  expect_exact_counts
  expect_stand_ins '[false,true,true]'
}

# A hypervisor may hide the newer events.
test_zen_4_and_5_count_the_prefetches_of_l2_or_else_say_that_they_do_not() {
  local older='4:e860=1 4:e060=1 4:864=2 4:4844=3' pmu machine
  for pmu in amd64_fam19h_zen4 ""; do
    x86 AuthenticAMD 0x19 0x11 $pmu
    SHIM_EVENTS="$older 4:ff71=20 4:ff72=200 4:1f72=30" drive alone
    expect_json out.json '.metrics | [.l2_misses.whole, .llc_misses.whole] == [150 * (222, 33)]'
    expect_stand_ins '[false,false,true]'
  done
  zen5
  drive alone
  expect_stand_ins '[false,false,true]'
  for machine in "0x19 0x11" "0x1a 2"; do
    x86 AuthenticAMD "${machine% *}" "${machine#* }"
    SHIM_EVENTS=$older drive alone
    expect_json out.json '[.metrics | .l2_misses, .llc_misses] |
      map(.whole) == [300, 450] and all(.stand_in | contains("omits lines that L2 prefetched"))'
  done
}

test_zen_6_gets_zen_5s_codes() {
  zen5
  x86 AuthenticAMD 0x1a 0x50
  drive alone
  expect_exact_counts
}

test_a_stand_in_is_labelled_on_every_rung() {
  local pmu
  for pmu in amd64_fam19h_zen3 ""; do
    zen3 $pmu
    drive alone
    expect_json out.json '.metrics.llc_misses.stand_in | contains("from DRAM")'
    expect_each 'stand_in | . != null' '[false, true, true, false, false, false]'
  done
}

test_a_preset_with_another_meaning_comes_last_and_is_labelled() {
  zen3 amd64_fam19h_zen3
  SHIM_EVENTS+=' 4:ff45=9' drive alone
  expect_exact_counts
  SHIM_EVENTS='4:ff45=9 0:1=6' drive alone
  expect_json out.json '.metrics.dtlb_misses |
    .event == "PAPI_TLB_DM" and .whole == 1350 and (.stand_in | contains("first-level"))'
}

test_an_unlisted_cpu_gets_labelled_generic_events() {
  x86 CentaurHauls 7 0x3b
  SHIM_EVENTS='3:10000=1 3:10002=3 3:10003=4 0:0=5 0:1=6' drive alone
  expect_each whole '[150, -1, 450, 600, 750, 900]'
  expect_json out.json '[.metrics[] | has("stand_in")] == [true, false, true, true, false, false]'
  expect_json out.json '.metrics.l2_misses.reason | contains("no event is known")'
}

test_generic_cache_misses_never_stands_for_the_last_level() {
  local machine
  for machine in zen5 "arm 0xd0c" "x86 AuthenticAMD 0x15 1"; do
    $machine
    SHIM_EVENTS='0:3=1 0:0=5' drive alone
    expect_json out.json '.metrics | .cycles.whole == 750 and .llc_misses.pass == -1'
  done
}

test_an_event_that_reads_zero_is_not_available() {
  zen3
  SHIM_EVENTS="4:864=0 $SHIM_EVENTS" drive alone
  expect_each whole '[150, -1, 450, 600, 750, 900]'
  expect_json out.json '.problem == null and (.metrics.l2_misses.reason | contains("nothing"))'
}

test_a_sum_with_one_dead_term_is_not_available() {
  skylake
  SHIM_EVENTS="4:e49=0 $SHIM_EVENTS" drive alone
  expect_json out.json '.metrics.dtlb_misses.reason | contains("r0e49")'
}

test_events_that_do_not_fit_are_split_over_passes() {
  local pmu
  for pmu in skl ""; do
    skylake $pmu
    SHIM_COUNTERS=4 drive alone
    expect_exact_counts
    expect_each pass '[0, 0, 0, 1, 0, 1]'
    SHIM_FREE=3 drive alone
    expect_exact_counts
    expect_each pass '[0, 0, 0, 1, 1, 2]'
  done
}

test_children_count_only_when_asked_for() {
  local pmu
  for pmu in skl ""; do
    skylake $pmu
    drive children
    expect_exact_counts
    expect_all_via perf_event
    expect_json out.json '.metrics.l1d_misses.forked | . >= 1000 and . < 1200'
    drive alone
    expect_json out.json '.metrics.l1d_misses.forked < 200'
  done
}

# PAPI_BR_PRC is the difference of two events on Skylake, and PAPI_TLB_DM the sum of two.
test_a_preset_is_counted_in_children_as_its_native_events_or_not_at_all() {
  zen3 amd64_fam19h_zen3
  SHIM_EVENTS+=' 4:c3=7' drive children PAPI_BR_MSP
  expect_each whole '[150, 300, 450, 600, 750, 900, 1050]'
  expect_json out.json '.metrics.PAPI_BR_MSP | .via == "perf_event" and .forked >= 7000'
  skylake skl
  SHIM_EVENTS+=' 4:1c4=20 *=9' # PAPI_BR_PRC is a difference: these branches, less those mispredicted
  SHIM_COUNTERS=2 drive alone PAPI_BR_PRC PAPI_TLB_DM
  expect_json out.json '.metrics | .PAPI_BR_PRC.whole == 1650 and .PAPI_TLB_DM.whole == 2700'
  SHIM_COUNTERS=2 drive children PAPI_BR_PRC PAPI_TLB_DM
  expect_json out.json '.failures == [] and .metrics.PAPI_TLB_DM.whole == 2700 and
    (.metrics.PAPI_BR_PRC | .whole == -1 and (.reason | contains("only PAPI")))'
}

test_counters_lost_while_running_fail_every_pass_and_give_no_count() {
  local pmu who
  for pmu in skl ""; do
    for who in alone children; do
      skylake $pmu
      SHIM_GOOD_READS=8 SHIM_COUNTERS=4 drive $who
      expect_json out.json '.failures | length == 2 and all(contains("took them away"))'
      expect_json out.json '.leaked_descriptors == 0 and all(.metrics[]; .again == -1)'
    done
  done
}

test_a_hybrid_cpu_is_pinned_to_a_performance_core_before_opening() {
  x86 GenuineIntel 6 0xb7
  mock /sys/devices/cpu_core/cpus 0-3
  SHIM_CPUS=0xff SHIM_PMU_CPU=3 \
    SHIM_EVENTS='4:151=1 4:1f25=2 4:412e=3 4:e12=1 4:e13=3 4:3c=5 4:c0=6' drive alone
  expect_exact_counts
}

# hybrid MODEL: only its efficiency cores are allowed.
hybrid() {
  x86 GenuineIntel 6 "$1"
  mock /sys/devices/cpu_core/cpus 0-3
  core_pmu cpu_core 4 0-3
  core_pmu cpu_atom 10 4-7
  export SHIM_CPUS=0xf0
}

test_an_efficiency_core_gets_its_own_pmu_and_events() {
  local rest='10:4f2e=2 10:412e=3 10:e08=1 10:e49=3 10:3c=5 10:c0=6' machine
  for machine in 0xb7:8d1 0xaa:40d1 0xc6:40d1; do
    hybrid ${machine%:*}
    SHIM_EVENTS="10:${machine#*:}=1 $rest" drive alone
    expect_exact_counts
    expect_stand_ins '[true,true,true]'
  done
  hybrid 0xcc # a generic event names its PMU in the upper half of its code
  SHIM_EVENTS="3:a00010000=1 3:10000=9 $rest" drive alone
  expect_exact_counts
}

# The first PMU accepts every event, and counts nothing on the other cluster.
test_on_arm_the_pmu_is_that_of_the_pinned_cpu() {
  arm 0xd0b
  core_pmu armv8_cortex_a55 8 0-3
  core_pmu armv8_cortex_a76 9 4-5,7
  mock /sys/bus/event_source/devices/arm_dsu_0/type 11
  SHIM_CPUS=0xff SHIM_EVENTS='9:3=1 9:17=2 9:37=3 9:34=4 9:11=5 9:8=6 9:10=7 *=0' drive alone r10
  expect_each whole '[150, 300, 450, 600, 750, 900, 1050]'
  expect_stand_ins '[true,true,true]'
}

test_extra_events_may_be_presets_native_names_or_raw_codes() {
  skylake skl
  SHIM_EVENTS+=' 4:1c5=7 4:8d1=8 4:10d1=9 4:20d1=10' drive alone \
    papi_br_msp MEM_LOAD_RETIRED:L1_MISS MEM_LOAD_RETIRED:0x10 r20d1 PAPI_TOT_CYC PAPI_L3_DCM
  expect_each whole '[150, 300, 450, 600, 750, 900, 1050, 1200, 1350, 1500, 750, -1]'
  expect_json out.json '.metrics | .papi_br_msp.event == "PAPI_BR_MSP" and
    .["MEM_LOAD_RETIRED:L1_MISS"].via == "papi" and .r20d1.via == "perf_event" and
    .PAPI_TOT_CYC.pass == .cycles.pass and (.PAPI_L3_DCM | has("reason"))'
}

test_a_software_event_counts_without_a_pmu() {
  zen5
  SHIM_EVENTS='' drive alone page-faults PAGE_FAULTS cycles
  expect_each whole '[-1, -1, -1, -1, -1, -1, 150]'
  expect_json out.json '.passes == 1 and (.problem | contains("no PMU"))'
}

run_tests_if_kernel_counts
