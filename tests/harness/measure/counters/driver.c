// Shows the script tests what the machine and counters interfaces return, as JSON.
//   driver permitted                   succeeds if the kernel lets us count software events
//   driver machine
//   driver alone|children [EVENT]...   counts known numbers of page faults in every pass
#include "base/record.h"
#include "harness/measure/counters/counters.h"
#include "harness/measure/counters/plan.h"
#include "harness/measure/machine/machine.h"

#include <dirent.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

enum { UNTOUCHED = -1 };

// The sanitizer's shadow pages would fault too.
__attribute__((no_sanitize("address"))) static bool fault(size_t pages) {
  size_t page_bytes = (size_t)getpagesize(), bytes = pages * page_bytes;
  char *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  madvise(memory, bytes, MADV_NOHUGEPAGE);
  for (size_t page = 0; page < pages; page++)
    ((volatile char *)memory)[page * page_bytes] = 1;
  return madvise(memory, bytes, MADV_DONTNEED) == 0;
}

static bool fault_in_child(size_t pages) {
  pid_t child = fork();
  if (child == 0)
    _exit(!fault(pages));
  return waitpid(child, NULL, 0) == child;
}

struct counts {
  int64_t midway[MAX_METRICS], whole[MAX_METRICS], forked[MAX_METRICS], again[MAX_METRICS];
};

// 100 faults midway and 150 in the whole, with others before and after.
static bool count_phase(struct counters *counters, struct counts *counts, struct error *error) {
  return fault(30) && counters_start(counters, error) && fault(100) &&
         counters_read(counters, counts->midway, error) && fault(50) &&
         counters_stop(counters, counts->whole, error) && fault(70);
}

// Each first round is a warm-up, which takes the faults of first use and of copy-on-write.
static bool count_pass(struct counters *counters, struct counts *counts, struct error *error) {
  for (int round = 0; round < 2; round++)
    if (!count_phase(counters, counts, error))
      return false;
  if (!counters_start(counters, error) || !fault_in_child(1000) ||
      !counters_stop(counters, counts->forked, error))
    return false;
  for (int round = 0; round < 2; round++)
    if (!counters_start(counters, error) || !fault(7) ||
        !counters_stop(counters, counts->again, error))
      return false;
  return true;
}

static int open_descriptors(void) {
  int count = 0;
  DIR *folder = opendir("/proc/self/fd");
  while (readdir(folder))
    count++;
  closedir(folder);
  return count;
}

static json_t *metrics_json(const struct counter_plan *plan, const struct counts *counts) {
  json_t *metrics = json_object();
  for (size_t i = 0; i < plan->metric_count; i++) {
    struct statistic choice = counter_plan_describe(plan, i);
    json_t *metric =
        json_pack("{ss* ss* ss* ss* ss*}", "event", choice.event, "via", choice.via, "stand_in",
                  choice.stand_in, "suspect", choice.suspect, "reason", choice.reason);
    json_object_update_new(metric, json_pack("{si sI sI sI sI}", "pass", plan->metrics[i].pass,
                                             "midway", (json_int_t)counts->midway[i], "whole",
                                             (json_int_t)counts->whole[i], "forked",
                                             (json_int_t)counts->forked[i], "again",
                                             (json_int_t)counts->again[i]));
    json_object_set_new(metrics, plan->metrics[i].name, metric);
  }
  return metrics;
}

static json_t *count(int cpu, bool with_children, const char *const *events) {
  struct error error = {""};
  struct counter_plan *plan = counter_plan_create(cpu, events, &error);
  if (!plan || !machine_pin(cpu, &error))
    return json_pack("{ss}", "error", error.message);
  if (with_children)
    plan = counter_plan_for_children(plan);
  struct counts counts;
  memset(&counts, UNTOUCHED, sizeof counts);
  json_t *failures = json_array();
  int descriptors = open_descriptors();
  for (size_t pass = 0; pass < counter_plan_passes(plan); pass++) {
    struct counters *counters = counters_open(plan, pass, with_children, &error);
    if (!counters || !count_pass(counters, &counts, &error))
      json_array_append_new(failures, json_string(error.message));
    counters_close(counters);
  }
  return json_pack("{ss? ss? si so si so}", "problem", counter_plan_problem(plan), "papi_problem",
                   plan->papi_problem.message[0] ? plan->papi_problem.message : NULL, "passes",
                   (int)counter_plan_passes(plan), "failures", failures, "leaked_descriptors",
                   open_descriptors() - descriptors, "metrics", metrics_json(plan, &counts));
}

static json_t *properties_json(struct properties properties) {
  return record_to_json(&properties_shape, &properties);
}

static json_t *describe_thread_cpus(int cpu) {
  struct thread_cpus chosen = thread_cpus_choose(cpu);
  json_t *cpus = json_array();
  for (size_t i = 0; i < chosen.list.count; i++)
    json_array_append_new(cpus, json_integer(chosen.list.cpus[i]));
  return json_pack("{so si}", "cpus", cpus, "cores", (int)chosen.cores);
}

static json_t *describe_machine(int cpu, int spare_cpu) {
  const char *limit = NULL;
  size_t memory_bytes = machine_memory_bytes(&limit);
  return json_pack("{so so si sI ss sI so}", "cpu", properties_json(machine_cpu_properties(cpu)),
                   "system", properties_json(machine_system_properties(cpu)), "spare_cpu",
                   spare_cpu, "memory_bytes", (json_int_t)memory_bytes, "limit", limit,
                   "last_level_bytes", (json_int_t)machine_last_level_bytes(), "threads",
                   describe_thread_cpus(cpu));
}

static bool is_permitted(void) {
  struct perf_event_attr faults = {.type = PERF_TYPE_SOFTWARE,
                                   .size = sizeof faults,
                                   .config = PERF_COUNT_SW_PAGE_FAULTS,
                                   .exclude_kernel = 1};
  return syscall(SYS_perf_event_open, &faults, 0, -1, -1, 0) >= 0;
}

int main(int argument_count, char **arguments) {
  if (argument_count < 2)
    return EXIT_FAILURE;
  if (strcmp(arguments[1], "permitted") == 0)
    return is_permitted() ? EXIT_SUCCESS : EXIT_FAILURE;
  int cpu = machine_measuring_cpu(), spare_cpu = machine_spare_cpu(cpu);
  json_t *json =
      strcmp(arguments[1], "machine") == 0
          ? describe_machine(cpu, spare_cpu)
          : count(cpu, strcmp(arguments[1], "children") == 0, (const char *const *)arguments + 2);
  int status = json_dumpf(json, stdout, JSON_INDENT(1));
  json_decref(json);
  return status == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
