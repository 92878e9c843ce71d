#!/usr/bin/env bash
# shellcheck source=tests/harness/measure/counters/shim.sh
source "$(dirname "$0")/shim.sh"

EPERM=1 EACCES=13 ENOSYS=38

# Leaves the output in the file "said", with wrapped lines joined and columns one space apart.
doctor() {
  expect_status 0 shimmed "$GCLAB" doctor --chase 8K "$@"
  if grep -q '.\{81\}' stdout; then fail "a line is wider than 80 columns"; fi
  tr -s ' \n' ' ' <stdout >said
}

# expect_diagnosis CAUSE CURE: and no other cause.
expect_diagnosis() {
  local cause
  expect_text said "$2"
  for cause in "has no PMU" "forbids counting" "seccomp filter" "read zero" "took them away"; do
    if [[ $cause == "$1" ]]; then expect_text said "$cause"; else expect_no_text said "$cause"; fi
  done
}

test_no_pmu_is_diagnosed_though_papi_knows_the_cpu() {
  skylake skl
  SHIM_EVENTS='' doctor
  expect_diagnosis "has no PMU" "virtual PMU"
}

test_paranoid_3_and_4_are_diagnosed_even_under_a_seccomp_filter() {
  local level
  skylake skl
  mock /proc/self/status "Seccomp:	2"
  for level in 3 4; do
    mock /proc/sys/kernel/perf_event_paranoid $level
    SHIM_ERRNO=$EACCES doctor
    expect_diagnosis "forbids counting" "sysctl kernel.perf_event_paranoid=2"
    expect_text said "perf_event_paranoid is $level"
  done
}

test_a_seccomp_filter_is_diagnosed() {
  local refusal
  skylake skl
  mock /proc/self/status "Seccomp:	2" "Seccomp_filters:	1"
  for refusal in $EPERM $ENOSYS; do
    SHIM_ERRNO=$refusal doctor
    expect_diagnosis "seccomp filter" "--cap-add PERFMON"
    expect_no_text said "paranoid"
  done
  mock /proc/sys/kernel/perf_event_paranoid 4
  SHIM_ERRNO=$EPERM doctor
  expect_diagnosis "seccomp filter" "on the host run 'sudo sysctl"
}

test_a_refusal_without_a_filter_is_not_blamed_on_one() {
  skylake skl
  mock /proc/self/status "Seccomp:	0"
  SHIM_ERRNO=$EPERM doctor
  expect_diagnosis none "SELinux"
  SHIM_ERRNO=$ENOSYS doctor
  expect_diagnosis none "CONFIG_PERF_EVENTS"
}

test_counters_that_read_zero_are_diagnosed() {
  skylake skl
  SHIM_EVENTS='*=0' doctor
  expect_diagnosis "read zero" "PMU pass-through"
}

test_counters_that_others_hold_are_diagnosed() {
  skylake skl
  SHIM_FREE=0 doctor
  expect_diagnosis "took them away" "nmi_watchdog=0"
}

test_a_cpu_unknown_to_papi_is_diagnosed_and_still_counted() {
  zen5
  doctor --events r00c3,page-faults
  expect_diagnosis none "a newer PAPI"
  expect_text said "PAPI does not know this CPU"
  expect_text said "llc_misses r100004865 perf_event 1 stand-in"
  expect_text said "r00c3 is not counted"
  expect_text said "page-faults page-faults perf_event 1"
}

quiet_machine() {
  zen3 amd64_fam19h_zen3
  mock /sys/devices/system/cpu/cpu1/cpufreq/scaling_governor performance
  mock /sys/devices/system/cpu/cpu1/topology/thread_siblings_list 1
  mock /sys/kernel/mm/transparent_hugepage/enabled "always [madvise] never"
  mock /proc/loadavg "0.10 3.00 3.00 1/100 1"
  export HWLOC_SYNTHETIC='l2:1(size=1048576) l1d:2(size=16384) pu:1'
}

test_a_healthy_machine_gets_its_events_and_no_warning() {
  quiet_machine
  doctor
  expect_text said "l1d_misses PAPI_L1_DCM papi 1"
  expect_text said "L1 16 KiB plausible L2 1 MiB not checked"
  expect_no_text said "Warning"
  expect_no_text said "not counted"
}

test_the_self_test_prints_what_was_expected_beside_what_was_measured() {
  quiet_machine
  doctor
  expect_text said "stand-in, suspect"
  expect_text said "l1d_misses load that hits L1 0 to 0.05 0 ok"
  expect_text said "l2_misses line prefetched from memory 0.75 to 4 0 too few"
  expect_text said "dtlb_misses load from a new page 0.5 to 3 - not checked"
  SHIM_LANDMARKS=1 doctor
  grep -qE "instructions no-op instruction 0.99 to 1.05 [0-9.k]+ too many" said || fail "$(cat said)"
}

test_an_event_is_not_held_to_the_prefetches_that_it_is_known_to_omit() {
  local prefetched="l1d_misses line prefetched"
  export HWLOC_SYNTHETIC='l2:1(size=1048576) l1d:2(size=16384) pu:1' SHIM_EVENTS='*=1'
  x86 GenuineIntel 6 0x5e
  doctor
  expect_text said "$prefetched"
  for machine in "arm 0xd0c" "x86 GenuineIntel 6 0xbe"; do # Neoverse N1, and Intel's N100
    $machine
    doctor
    expect_text said "l1d_misses load that hits L2"
    expect_no_text said "$prefetched"
  done
}

test_governor_smt_load_and_huge_pages_get_warnings() {
  quiet_machine
  mock /sys/devices/system/cpu/cpu1/cpufreq/scaling_governor powersave
  mock /sys/devices/system/cpu/cpu1/topology/thread_siblings_list 1,5
  mock /sys/kernel/mm/transparent_hugepage/enabled "always madvise [never]"
  mock /proc/loadavg "2.50 0.00 0.00 1/100 1"
  doctor
  expect_text said "Warning: the powersave governor"
  expect_text said "Warning: SMT is on"
  expect_text said "Warning: the load average is 2.50"
  expect_text said "Warning: huge pages are off"
}

test_an_implausible_cache_size_gets_a_warning() {
  quiet_machine
  HWLOC_SYNTHETIC='l1d:2(size=4194304) pu:1' doctor
  expect_text said "L1 4 MiB implausible"
  expect_text said "do not trust '--cache host'"
}

test_the_real_machine_is_examined_without_the_shim() {
  expect_status 0 gclab doctor --chase 64K
  expect_equal "$(grep -cE '^ *(8|16|32|64) KiB +[0-9.]+ [nu]s' stdout)" 4
  expect_text stdout llc_misses
}

test_bad_event_names_are_bad_input() {
  skylake skl
  expect_status 2 shimmed "$GCLAB" doctor --events PAPI_L1_DMC
  expect_text stderr "did you mean 'PAPI_L1_DCM'?"
  expect_status 2 shimmed "$GCLAB" doctor --events MEM_LOAD_RETIRD:L1_MISS
  expect_text stderr "did you mean 'MEM_LOAD_RETIRED'?"
  expect_status 2 shimmed "$GCLAB" doctor --events MEM_LOAD_RETIRED:NONSENSE
  expect_text stderr "attribute"
  expect_status 2 gclab doctor --events 'r1,,r2'
  expect_text stderr "an event's name is 1 to 255"
  expect_status 2 gclab doctor --events "$(seq -s, -f 'r%g' 27)"
  expect_text stderr "too many events"
  expect_status 2 gclab doctor --chase 1K
  expect_text stderr "--chase"
}

run_tests_if_kernel_counts
