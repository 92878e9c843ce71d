// Counts through perf_event_open. One read system call fetches the whole group.
#include "harness/measure/counters/source.h"

#include <perfmon/pfmlib_perf_event.h>
#include <sys/ioctl.h>

struct event perf_event_of(const char *name, uint32_t type, uint64_t config) {
  struct event event = {
      .attributes = {.type = type, .config = config, .exclude_kernel = 1, .exclude_hv = 1}};
  snprintf(event.name, sizeof event.name, "%s", name);
  return event;
}

struct event perf_raw_event(uint64_t code) {
  char name[EVENT_NAME_BYTES];
  snprintf(name, sizeof name, "r%04" PRIx64, code);
  return perf_event_of(name, PERF_TYPE_RAW, code);
}

bool perf_event_named(const char *name, struct event *event, struct error *error) {
  *event = perf_event_of(name, 0, 0);
  pfm_perf_encode_arg_t encoding = {.attr = &event->attributes, .size = sizeof encoding};
  int status = pfm_initialize();
  if (status == PFM_SUCCESS)
    status = pfm_get_os_event_encoding(name, PFM_PLM3, PFM_OS_PERF_EVENT, &encoding);
  return status == PFM_SUCCESS || FAIL(error, "%s", pfm_strerror(status));
}

// A pinned group goes before other users' events. But one that a child loses fails silently, so
// with children the group is left unpinned, and its running time tells.
static int open_event(const struct event *event, pid_t thread, int leader, bool with_children) {
  struct perf_event_attr attributes = event->attributes;
  attributes.size = sizeof attributes;
  attributes.read_format =
      PERF_FORMAT_GROUP | PERF_FORMAT_TOTAL_TIME_ENABLED | PERF_FORMAT_TOTAL_TIME_RUNNING;
  attributes.inherit = with_children;
  attributes.disabled = leader < 0;
  attributes.pinned = leader < 0 && !with_children;
  return perf_event_open(&attributes, thread, -1, leader, PERF_FLAG_FD_CLOEXEC);
}

int perf_refusal(const struct event *event) {
  int descriptor = open_event(event, 0, -1, false);
  if (descriptor < 0)
    return errno;
  close(descriptor);
  return 0;
}

static bool perf_open(struct event_group *group, struct error *error) {
  for (size_t i = 0; i < group->event_count; i++) {
    const struct event *event = group->events[i];
    int descriptor =
        open_event(event, group->thread, i ? group->descriptors[0] : -1, group->with_children);
    if (descriptor < 0)
      return FAIL(error, "perf_event_open refuses %s: %s", event->name,
                  errno == ENOENT ? "no such event on this machine" : strerror(errno));
    group->descriptors[group->descriptor_count++] = descriptor;
  }
  return true;
}

// The others are always enabled, and count whenever their leader does.
static bool tell_leader(const struct event_group *group, unsigned long request,
                        struct error *error) {
  if (ioctl(group->descriptors[0], request, 0) != 0)
    return FAIL(error, "cannot start or stop the counters: %s", strerror(errno));
  return true;
}

static bool perf_start(struct event_group *group, struct error *error) {
  return tell_leader(group, PERF_EVENT_IOC_ENABLE, error);
}

static bool perf_stop(struct event_group *group, struct error *error) {
  return tell_leader(group, PERF_EVENT_IOC_DISABLE, error);
}

static bool perf_read(struct event_group *group, int64_t *totals, struct error *error) {
  enum { MOST_TRIES = 1000, RETRY_MICROSECONDS = 100 };
  struct {
    uint64_t count, enabled_ns, running_ns;
    int64_t totals[MAX_GROUP_EVENTS];
  } reading;
  ssize_t bytes = 0;
  // ECHILD lasts only while an exiting child's copy of the group is taken apart.
  for (int tries = 1; (bytes = read(group->descriptors[0], &reading, sizeof reading)) < 0;
       tries++) {
    if (errno != ECHILD || tries == MOST_TRIES)
      return FAIL(error, "cannot read the counters: %s", strerror(errno));
    usleep(RETRY_MICROSECONDS);
  }
  uint64_t missed_before_ns = group->missed_ns;
  if (bytes > 0)
    group->missed_ns = reading.enabled_ns - reading.running_ns;
  if (bytes == 0 || group->missed_ns != missed_before_ns)
    return FAIL(error, COUNTERS_TAKEN);
  memcpy(totals, reading.totals, group->event_count * sizeof *totals);
  return true;
}

static void perf_close(struct event_group *group) {
  while (group->descriptor_count > 0)
    close(group->descriptors[--group->descriptor_count]);
}

const struct counter_source perf_source = {"perf_event", perf_open, perf_start,
                                           perf_read,    perf_stop, perf_close};
