// The audit build tells us of every access that the code really makes, and the trace tells us of
// those that it reports. `store` reports just before it writes, and `load` just after it reads. An
// unreported access to a line that was used a moment ago would be a hit, and does no harm. So an
// access is a fault if its cache line is neither a recent one nor that of the next report.
#include "harness/measure/load/audit.h"

#include "harness/measure/load/attempt.h"
#include "harness/measure/load/load.h"
#include "harness/measure/trial/lone_trial.h"

enum { RECENT_LINES = 16, ENOUGH_ACCESSES = 1 << 22, AUDIT_SECONDS = 20 };

enum verdict { NOT_NOTICED, NOTICED };

// Only the child uses this.
static struct {
  struct meter meter;
  uintptr_t recent_lines[RECENT_LINES]; // the latest first
  size_t accesses;
  uintptr_t awaited_line; // of an access that the next report must be for, or 0
  const void *awaited_code;
  struct error *error;
} audit;

static uintptr_t line_of(uintptr_t address) {
  return address / (CACHE_LINE_WORDS * WORD_BYTES);
}

// The line's place among the recent ones, or else the last place.
static size_t place_of(uintptr_t line) {
  size_t place = 0;
  while (place < RECENT_LINES - 1 && audit.recent_lines[place] != line)
    place++;
  return place;
}

static void make_latest(uintptr_t line) {
  memmove(audit.recent_lines + 1, audit.recent_lines, place_of(line) * sizeof line);
  audit.recent_lines[0] = line;
}

static _Noreturn void report_awaited_access(void) {
  error_set(audit.error,
            "%s uses the heap without load, store, move_words or clear_words, so the cache model "
            "would count too few misses",
            source_place((const char *)audit.awaited_code - 1) ?: "the loaded code");
  attempt_finish(NOTICED);
}

static void take_reports(void *context, const struct trace_buffer *buffer, size_t count,
                         enum step step) {
  (void)context, (void)step;
  for (size_t i = 0; i < count; i++) {
    if (buffer->entries[i] & TRACE_PREFETCH)
      continue;
    uintptr_t line = line_of(buffer->entries[i]);
    if (audit.awaited_line && audit.awaited_line != line)
      report_awaited_access();
    audit.awaited_line = 0;
    make_latest(line);
  }
}

static bool is_measured(const void *address) {
  if (!audit.meter.is_running)
    return false;
  const struct arena *arena = audit.meter.heap->internal->config.arena;
  return (uintptr_t)address - (uintptr_t)arena->base < arena->total_bytes;
}

void gclab_audit_access(const void *address, const void *code) {
  if (!is_measured(address))
    return;
  trace_flush();
  uintptr_t line = line_of((uintptr_t)address);
  if (audit.awaited_line && audit.awaited_line != line)
    report_awaited_access();
  if (++audit.accesses == ENOUGH_ACCESSES)
    attempt_finish(NOT_NOTICED);
  if (audit.recent_lines[place_of(line)] == line) {
    make_latest(line);
  } else {
    audit.awaited_line = line;
    audit.awaited_code = code;
  }
}

static void audit_range(const void *start, size_t bytes, const void *code) {
  for (size_t offset = 0; offset < bytes; offset += WORD_BYTES)
    gclab_audit_access((const char *)start + offset, code);
}

void *gclab_audit_memmove(void *to, const void *from, size_t bytes) {
  audit_range(from, bytes, __builtin_return_address(0));
  audit_range(to, bytes, __builtin_return_address(0));
  return memmove(to, from, bytes);
}

void *gclab_audit_memset(void *to, int value, size_t bytes) {
  audit_range(to, bytes, __builtin_return_address(0));
  return memset(to, value, bytes);
}

struct audit_plan {
  const struct loaded_file *file;
  const char *collector;
  const char *const *workloads; // NULL-terminated
};

// A run that goes wrong in another way is for the conformance suite to find.
static int run_audited(const void *context, struct error *error) {
  enum { AUDITED_BYTES = 128 * KIB };
  const struct audit_plan *plan = context;
  struct error other;
  if (!loaded_file_add_build(plan->file, BUILD_AUDIT, &other)) {
    print_warning("cannot tell whether %s uses load and store throughout: %s",
                  plan->file->source.path, other.message);
    return NOT_NOTICED;
  }
  audit.error = error;
  trace.listener = take_reports;
  for (const char *const *workload = plan->workloads; *workload; workload++) {
    audit.meter = (struct meter){0};
    lone_trial_run(&(struct lone_case){plan->collector, *workload, AUDITED_BYTES, .seed = 1},
                   &traced_engine, &audit.meter, &other);
  }
  return NOT_NOTICED;
}

static bool run_in_child(const struct audit_plan *plan, struct error *error) {
  return !plan->file || attempt_in_child(run_audited, plan, AUDIT_SECONDS, error) != NOTICED;
}

bool audit_collector(const char *text, struct error *error) {
  static const char *const workloads[] = {"random-graph:order=scattered", "hash-table", "gcbench",
                                          "sessions:turnover=8", NULL};
  const struct collector *collector = collector_parse(text, &(struct settings){0}, error);
  if (!collector || collector->traits & TRAIT_OPAQUE)
    return true;
  return run_in_child(&(struct audit_plan){loaded_file_of(&collector->about), text, workloads},
                      error);
}

bool audit_workload(const char *text, struct error *error) {
  const struct workload *workload = workload_parse(text, &(struct settings){0}, error);
  if (!workload || (!workload->run && !workload->look_up))
    return true;
  const char *const workloads[] = {text, NULL};
  return run_in_child(&(struct audit_plan){loaded_file_of(&workload->about), "cheney", workloads},
                      error);
}
