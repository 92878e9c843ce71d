# shellcheck shell=bash
# Sets up imaginary machines for the shim. Source it in place of tests/support/script.sh.
# shellcheck source=tests/support/script.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../../support/script.sh"

DRIVER=$BUILD/tests/harness/measure/counters/driver

# shimmed COMMAND...
shimmed() {
  SHIM_ROOT=$PWD/root LD_PRELOAD=$BUILD/tests/harness/measure/counters/shim.so \
    ASAN_OPTIONS=verify_asan_link_order=0 "$@"
}

# drive ARGUMENT...: leaves the driver's answer in out.json.
drive() { shimmed "$DRIVER" "$@" >out.json; }

# mock PATH LINE...: with no line, the file is as good as missing.
mock() {
  mkdir -p "root${1%/*}"
  printf '%s\n' "${@:2}" >"root$1"
}

# core_pmu NAME TYPE CPUS
core_pmu() {
  mock "/sys/bus/event_source/devices/$1/type" "$2"
  mock "/sys/bus/event_source/devices/$1/cpus" "$3"
}

# describe_cpus LINE...: CPUs 0 to 7, all alike, on a machine that allows counting and has no PMU.
# Only 0 and 1 are allowed.
describe_cpus() {
  local cpu lines=()
  for cpu in {0..7}; do lines+=("processor	: $cpu" "$@" ""); done
  mock /proc/cpuinfo "${lines[@]}"
  mock /proc/sys/kernel/perf_event_paranoid 2
  mock /proc/meminfo "MemAvailable: ${MEMORY_KIB:-8192} kB" # keeps the self-test short
  mock /sys/devices/cpu_core/cpus
  rm -rf root/sys/bus
  core_pmu cpu 4 ""
  mock /sys/devices/system/cpu/cpu0/cpu_capacity
  mock /sys/devices/system/cpu/cpu1/cpu_capacity
  export SHIM_CPUS=0x3 LIBPFM_FORCE_PMU=perf
}

# x86 VENDOR FAMILY MODEL [PMU]: without a PMU's name, PAPI and libpfm4 do not know the CPU.
x86() {
  describe_cpus "vendor_id	: $1" "cpu family	: $(($2))" "model		: $(($3))" \
    "model name	: Imaginary CPU" "cpu MHz		: 2000.000"
  export LIBPFM_FORCE_PMU=${4:-perf}
}

# arm PART
arm() { describe_cpus "CPU implementer	: 0x41" "CPU architecture: 8" "CPU part	: $1"; }

# In each of these, the six metrics' events weigh 1 to 6, in their order.
skylake() {
  x86 GenuineIntel 6 0x5e "$@"
  export SHIM_EVENTS='4:151=1 4:1ff1=2 4:412e=3 4:e08=1 4:e49=3 4:3c=5 4:c0=6 0:0=5 0:1=6'
}

zen3() {
  x86 AuthenticAMD 0x19 0x21 "$@"
  export SHIM_EVENTS='4:e860=1 4:864=2 4:4844=3 4:f045=4 4:76=5 4:c0=6 0:0=5 0:1=6'
}

zen5() {
  x86 AuthenticAMD 0x1a 2
  export SHIM_EVENTS='4:e060=1 4:10000de65=2 4:100004865=3 4:f045=4 4:76=5 4:c0=6 0:0=5 0:1=6'
}

# The shim needs the kernel's software events, and libpfm4 has x86 tables only on x86.
run_tests_if_kernel_counts() {
  [[ -x $DRIVER ]] || fail "build $DRIVER first"
  if [[ $(uname -m) == x86_64 ]] && "$DRIVER" permitted; then
    run_tests
  else
    echo "[  SKIPPED ] $0 needs x86-64 and permission to call perf_event_open"
  fi
}
