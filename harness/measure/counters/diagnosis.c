// Why nothing counts. PAPI's error codes cannot tell the causes apart, so this asks the kernel.
#include "harness/measure/counters/plan.h"

#define PARANOID_CURE "run 'sudo sysctl kernel.perf_event_paranoid=2'"
#define SECCOMP_CURE "start the container with --cap-add PERFMON (SYS_ADMIN on older engines)"

static int paranoid_level(void) {
  return (int)system_number(system_line("/proc/sys/kernel/perf_event_paranoid"), 0);
}

static bool has_seccomp_filter(void) {
  enum { FILTER_MODE = 2 };
  return system_number(system_value("Seccomp", "/proc/self/status"), 0) == FILTER_MODE;
}

// A filter answers EPERM or ENOSYS before the kernel looks; the paranoid level answers EACCES.
static void explain(int refusal, struct error *problem) {
  int level = paranoid_level();
  bool filtered = (refusal == EPERM || refusal == ENOSYS) && has_seccomp_filter();
  bool denied = refusal == EPERM || refusal == EACCES;
  if (filtered)
    error_set(problem, "a seccomp filter blocks perf_event_open; " SECCOMP_CURE "%s",
              level > 2 ? ", and on the host " PARANOID_CURE : "");
  else if (denied && level > 2)
    error_set(problem, "perf_event_paranoid is %d, which forbids counting; " PARANOID_CURE, level);
  else if (denied)
    error_set(problem, "a security policy denies perf_event_open; allow it in SELinux or AppArmor");
  else if (refusal == ENOSYS)
    error_set(problem, "the kernel has no perf_event_open; use one built with CONFIG_PERF_EVENTS");
  else if (refusal == ENOENT || refusal == ENODEV || refusal == EOPNOTSUPP)
    error_set(problem, "this machine has no PMU, as is usual in a virtual machine; "
                       "use bare metal, or turn on the hypervisor's virtual PMU");
  else
    error_set(problem, "perf_event_open fails (%s); stop other profilers and try again",
              strerror(refusal));
}

bool diagnose_refusal(struct error *problem) {
  struct event cycles = perf_event_of("", PERF_TYPE_HARDWARE, PERF_COUNT_HW_CPU_CYCLES);
  int refusal = perf_refusal(&cycles);
  if (refusal)
    explain(refusal, problem);
  return refusal != 0;
}

void diagnose_silence(bool taken, struct error *problem) {
  if (taken)
    error_set(problem, COUNTERS_TAKEN);
  else
    error_set(problem, "the counters open but read zero, as when a hypervisor only pretends to "
                       "have them; use bare metal, or turn on PMU pass-through");
}

void diagnose_papi(struct error *problem) {
  struct error words = *problem;
  if (strstr(words.message, "libpfm4"))
    error_set(problem,
              "PAPI does not know this CPU (%s); a newer PAPI and libpfm4 would add its presets "
              "and event names",
              words.message);
  else if (strstr(words.message, "paranoid"))
    error_set(problem, "PAPI turns itself off at perf_event_paranoid %d; " PARANOID_CURE,
              paranoid_level());
  else
    error_set(problem, "PAPI is disabled (%s); papi_component_avail tells more", words.message);
}
