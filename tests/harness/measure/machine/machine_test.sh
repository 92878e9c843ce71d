#!/usr/bin/env bash
# shellcheck source=tests/harness/measure/counters/shim.sh
source "$(dirname "$0")/../counters/shim.sh"

CPUS=/sys/devices/system/cpu

test_the_processor_and_its_caches_are_described() {
  x86 AuthenticAMD 0x19 0x21
  HWLOC_SYNTHETIC='l3:1(size=33554432) l2:2(size=524288) l1d:1(size=32768) pu:1' drive machine
  expect_json out.json '.cpu | .name == "Imaginary CPU" and .vendor == "AuthenticAMD" and
    .family == 25 and .model == 33 and .core_type == "uniform" and .pinned_cpu == 1'
  expect_json out.json '[.cpu.reported_caches[].bytes] == [32768, 524288, 33554432]'
  expect_json out.json '.last_level_bytes == 33554432'
}

test_what_the_system_does_not_say_is_null() {
  describe_cpus
  mock $CPUS/cpu1/cpufreq/scaling_governor
  mock $CPUS/cpu1/topology/thread_siblings_list
  mock /sys/kernel/mm/transparent_hugepage/enabled
  HWLOC_SYNTHETIC=pu:2 drive machine
  expect_json out.json '[.cpu | .name, .vendor, .family, .model] +
    [.system | .governor, .smt, .huge_page_mode] | all(. == null)'
  expect_json out.json '.last_level_bytes == 0'
}

test_the_spare_cpu_is_on_another_core_if_there_is_one() {
  x86 GenuineIntel 6 0xb7
  mock /sys/devices/cpu_core/cpus 0-7
  mock $CPUS/cpu5/topology/thread_siblings_list 4-5
  SHIM_CPUS=0x35 drive machine
  expect_json out.json '.cpu.pinned_cpu == 5 and .spare_cpu == 2 and .system.smt'
  SHIM_CPUS=0x30 drive machine
  expect_json out.json '.spare_cpu == 4'
  SHIM_CPUS=0x20 drive machine
  expect_json out.json '.spare_cpu == -1'
}

test_a_hybrid_cpu_uses_efficiency_cores_only_if_it_must() {
  x86 GenuineIntel 6 0xb7
  mock /sys/devices/cpu_core/cpus 0,2-3
  SHIM_CPUS=0xfb drive machine
  expect_json out.json '[.cpu.pinned_cpu, .spare_cpu, .cpu.core_type] == [3, 0, "performance"]'
  SHIM_CPUS=0xf2 drive machine
  expect_json out.json '[.cpu.pinned_cpu, .cpu.core_type] == [7, "efficiency"]'
}

# cores SIBLINGS...: each is a range of CPUs.
cores() {
  local range cpu
  for range; do
    for cpu in $(seq "${range%-*}" "${range#*-}"); do
      mock "$CPUS/cpu$cpu/topology/thread_siblings_list" "$range"
    done
  done
}

# last_level_of CPU SHARERS
last_level_of() {
  mock "$CPUS/cpu$1/cache/index0/shared_cpu_list" "$1"
  mock "$CPUS/cpu$1/cache/index1/shared_cpu_list" "$2"
  mock "$CPUS/cpu$1/cache/index2/shared_cpu_list"
}

test_threads_get_distinct_cores_first_and_among_those_the_fast_ones() {
  x86 GenuineIntel 6 0xb7
  mock /sys/devices/cpu_core/cpus 0-5
  cores 0-1 2-3 4-5 6 7
  last_level_of 5 0-7
  SHIM_CPUS=0xff drive machine
  expect_json out.json '.threads == {cpus: [5, 3, 1, 7, 6, 4, 2, 0], cores: 5}'
  SHIM_CPUS=0x34 drive machine
  expect_json out.json '.threads == {cpus: [5, 2, 4], cores: 2}'
  SHIM_CPUS=0x30 drive machine
  expect_json out.json '.threads == {cpus: [5, 4], cores: 1}'
}

test_threads_stay_under_one_last_level_and_then_in_one_package() {
  x86 AuthenticAMD 0x19 0x21
  cores {0..5}
  last_level_of 5 1,5
  mock $CPUS/cpu5/topology/core_siblings_list 1,3,5
  SHIM_CPUS=0x3f drive machine
  expect_json out.json '.threads == {cpus: [5, 1, 3, 4, 2, 0], cores: 6}'
}

test_a_little_arm_core_is_passed_over() {
  arm 0xd0b
  mock $CPUS/cpu0/cpu_capacity 1024
  mock $CPUS/cpu1/cpu_capacity 446
  drive machine
  expect_json out.json '.cpu | [.pinned_cpu, .core_type, .model] == [0, "performance", 3339]'
}

test_the_fastest_of_three_kinds_of_core_is_chosen() {
  local cpu capacities=(1024 1010 870 870 250 250)
  arm 0xd0b
  for cpu in {0..5}; do mock "$CPUS/cpu$cpu/cpu_capacity" "${capacities[cpu]}"; done
  SHIM_CPUS=0x3f drive machine
  expect_json out.json '[.cpu.pinned_cpu, .spare_cpu] == [1, 0]'
  SHIM_CPUS=0x3c drive machine
  expect_json out.json '.cpu.pinned_cpu == 3'
}

test_a_compact_core_of_amds_is_passed_over() {
  local cpu rates=(5100000 5000000 3300000 3300000)
  zen5
  for cpu in {0..3}; do mock "$CPUS/cpu$cpu/cpufreq/cpuinfo_max_freq" "${rates[cpu]}"; done
  SHIM_CPUS=0xf drive machine
  expect_json out.json '[.cpu.pinned_cpu, .spare_cpu] == [1, 0]'
}

test_memory_is_the_least_of_what_is_available_and_every_enclosing_group() {
  mock /proc/meminfo "MemTotal:  9000 kB" "MemAvailable:   8000 kB"
  mock /proc/self/cgroup "0::/job/step"
  mock /sys/fs/cgroup/memory.max
  mock /sys/fs/cgroup/job/step/memory.max max
  drive machine
  expect_json out.json '.memory_bytes == 8192000 and .limit == "available memory"'
  mock /sys/fs/cgroup/job/memory.max 5000000
  drive machine
  expect_json out.json '.memory_bytes == 5000000 and (.limit | contains("container"))'
  mock /sys/fs/cgroup/job/step/memory.high 4000000
  drive machine
  expect_json out.json '.memory_bytes == 4000000'
}

test_a_version_1_container_sees_its_limit_at_the_root() {
  mock /proc/self/cgroup "5:cpu,cpuacct:/docker/a" "4:memory:/docker/a"
  mock /sys/fs/cgroup/memory/memory.limit_in_bytes 3000000
  drive machine
  expect_json out.json '.memory_bytes == 3000000'
}

# The limit is 64 TiB, because AddressSanitizer reserves 20.
test_the_address_space_limit_counts() {
  mock /proc/meminfo
  mock /proc/self/cgroup
  ulimit -v $((64 << 30))
  drive machine
  expect_json out.json '.memory_bytes == pow(2; 46) and (.limit | contains("ulimit"))'
}

run_tests
