// An imaginary PMU. Each hardware event is opened as the kernel's page-fault event, so groups,
// inheritance, starting and stopping are the real thing, and a test knows the true count. Reads are
// multiplied by a weight, so a count also shows which event it came from.
//
// SHIM_EVENTS     words TYPE:CONFIG=WEIGHT, with the config in hexadecimal, or *=WEIGHT for the
//                 rest. An event without a weight, or with a negative one, does not exist.
// SHIM_ERRNO      every perf_event_open fails with this
// SHIM_COUNTERS   a larger group is refused
// SHIM_FREE       a larger group opens but gets no counters, as under the NMI watchdog
// SHIM_GOOD_READS a group loses its counters after it has been read this often
// SHIM_CHILD_FREE a larger group gets no counters in children or in other threads, as when their
// CPU
//                 has fewer free
// SHIM_PMU_CPU    events count only if the thread was pinned to this CPU when it opened them
#include "tests/harness/measure/counters/shim/shim.h"

#include <errno.h>
#include <limits.h>
#include <linux/perf_event.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { MOST_DESCRIPTORS = 1024, MOST_MEMBERS = 64, ABSENT = -1 };

static struct event {
  bool is_open, is_pinned, is_inherited, is_for_another;
  uint64_t read_format;
  long reads, hardware_members, members;
  long weights[MOST_MEMBERS]; // its own, then those of its group
} events[MOST_DESCRIPTORS];

static struct event *event_at(int descriptor) {
  bool known = descriptor >= 0 && descriptor < MOST_DESCRIPTORS && events[descriptor].is_open;
  return known ? &events[descriptor] : NULL;
}

static long weight_of(const struct perf_event_attr *attributes) {
  char key[64], words[1024];
  snprintf(key, sizeof key, " %u:%llx=", attributes->type, attributes->config);
  snprintf(words, sizeof words, " %s", getenv("SHIM_EVENTS") ? getenv("SHIM_EVENTS") : "");
  const char *word = strstr(words, key) ? strstr(words, key) : strstr(words, " *=");
  long weight = word ? strtol(strchr(word, '=') + 1, NULL, 10) : ABSENT;
  return weight > 0 && setting("SHIM_PMU_CPU", pinned_cpu()) != pinned_cpu() ? 0 : weight;
}

static uint64_t weigh(uint64_t faults, long weight) {
  return (faults + landmark_total) * (uint64_t)weight;
}

static long refuse(long reason) {
  errno = (int)reason;
  return -1;
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's are reserved names

static long open_event(struct perf_event_attr attributes, int thread, int cpu, int group,
                       long flags) {
  struct event *leader = event_at(group);
  bool is_hardware = attributes.type != PERF_TYPE_SOFTWARE;
  long weight = is_hardware ? weight_of(&attributes) : 1;
  if (setting("SHIM_ERRNO", 0))
    return refuse(setting("SHIM_ERRNO", 0));
  if (weight < 0)
    return refuse(ENOENT);
  if (leader && leader->hardware_members + is_hardware > setting("SHIM_COUNTERS", MOST_MEMBERS))
    return refuse(EINVAL);
  if (is_hardware) {
    attributes.type = PERF_TYPE_SOFTWARE;
    attributes.config = PERF_COUNT_SW_PAGE_FAULTS;
  }
  long descriptor = REAL(syscall)(SYS_perf_event_open, &attributes, thread, cpu, group, flags);
  if (descriptor < 0 || descriptor >= MOST_DESCRIPTORS)
    return descriptor;
  events[descriptor] = (struct event){true,
                                      attributes.pinned,
                                      attributes.inherit,
                                      thread != 0,
                                      attributes.read_format,
                                      0,
                                      is_hardware,
                                      1,
                                      {weight}};
  if (leader) {
    leader->weights[leader->members++] = weight;
    leader->hardware_members += is_hardware;
  }
  return descriptor;
}

// Like libc's, it passes on six arguments, however many there are.
long syscall(long number, ...) {
  long given[6];
  va_list arguments;
  va_start(arguments, number);
  for (size_t i = 0; i < 6; i++)
    given[i] = va_arg(arguments, long);
  va_end(arguments);
  if (number != SYS_perf_event_open)
    return REAL(syscall)(number, given[0], given[1], given[2], given[3], given[4], given[5]);
  struct perf_event_attr attributes = {0};
  memcpy(&attributes, (const void *)given[0], PERF_ATTR_SIZE_VER1);
  attributes.size = sizeof attributes;
  return open_event(attributes, (int)given[1], (int)given[2], (int)given[3], given[4]);
}

// The layouts are those of perf_event_open(2). Without counters, a pinned group reads as end of
// file and any other runs for less time than it is enabled.
ssize_t read(int descriptor, void *buffer, size_t capacity) {
  ssize_t bytes = REAL(read)(descriptor, buffer, capacity);
  struct event *event = event_at(descriptor);
  if (!event || bytes <= 0)
    return bytes;
  bool lost = ++event->reads > setting("SHIM_GOOD_READS", LONG_MAX) ||
              event->hardware_members > setting("SHIM_FREE", MOST_MEMBERS);
  bool too_many_elsewhere = event->hardware_members > setting("SHIM_CHILD_FREE", MOST_MEMBERS);
  lost |= event->is_for_another && too_many_elsewhere;
  if (lost && event->is_pinned)
    return 0;
  uint64_t *words = buffer;
  bool has_times = event->read_format & PERF_FORMAT_TOTAL_TIME_RUNNING;
  // A pinned group that a child loses goes unnoticed.
  lost |= event->is_inherited && !event->is_pinned && too_many_elsewhere;
  if (lost && has_times)
    words[2] /= 2;
  uint64_t *counts = words + (has_times ? 3 : 1);
  if (!(event->read_format & PERF_FORMAT_GROUP))
    words[0] = weigh(words[0], event->weights[0]);
  else
    for (uint64_t i = 0; i < words[0]; i++)
      counts[i] = weigh(counts[i], event->weights[i]);
  pass_read_landmark();
  return bytes;
}

int close(int descriptor) {
  if (event_at(descriptor))
    events[descriptor].is_open = false;
  return REAL(close)(descriptor);
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
