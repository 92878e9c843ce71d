// The two ways to count a group of events: through PAPI, and through perf_event_open directly.
#pragma once

#include "harness/measure/counters/counters.h"

#include <perfmon/perf_event.h>

// A metric is one event, or the sum of a few.
enum { MAX_TERMS = 3, MAX_GROUP_EVENTS = MAX_METRICS * MAX_TERMS, EVENT_NAME_BYTES = 256 };

struct event {
  char name[EVENT_NAME_BYTES];       // what PAPI goes by
  struct perf_event_attr attributes; // what perf_event_open goes by
};

// Events that are on the counters together, all the time or not at all.
struct event_group {
  const struct event *events[MAX_GROUP_EVENTS];
  size_t event_count;
  bool with_children;
  pid_t thread; // 0 for the calling one
  int descriptors[MAX_GROUP_EVENTS];
  size_t descriptor_count;
  uint64_t missed_ns; // for how long it has been without counters, as of the last read
  int papi_set;
};

struct counter_source {
  const char *name; // a result's "via"
  bool (*open)(struct event_group *group, struct error *error);
  bool (*start)(struct event_group *group, struct error *error);
  // Running totals, which need not begin at zero.
  bool (*read)(struct event_group *group, int64_t *totals, struct error *error);
  bool (*stop)(struct event_group *group, struct error *error);
  // Also after a failed open.
  void (*close)(struct event_group *group);
};

extern const struct counter_source papi_source, perf_source;

#define COUNTERS_TAKEN                                                                             \
  "the kernel multiplexed the counters or took them away; stop other profilers, or free one "      \
  "with 'sudo sysctl kernel.nmi_watchdog=0'"

// Initialises PAPI in this process. If it cannot count here, the error holds its own words.
bool papi_ready(struct error *error);
// The names of PAPI's presets, available here or not; NULL past the last.
const char *papi_preset(size_t index);
// The events whose sum a preset or a native name stands for, as perf_event_open takes them. Returns
// how many: 0 if it is not a sum of MAX_TERMS or fewer.
size_t papi_direct_terms(const char *name, struct event terms[MAX_TERMS]);

// A user-mode event by its numbers. A raw one is named as perf names it: r412e.
struct event perf_event_of(const char *name, uint32_t type, uint64_t config);
struct event perf_raw_event(uint64_t code);
// Has libpfm4 encode a name. The error holds its words.
bool perf_event_named(const char *name, struct event *event, struct error *error);
// 0 if the kernel opens the event, else its errno.
int perf_refusal(const struct event *event);
