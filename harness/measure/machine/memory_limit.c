// How much memory a run may use before it is refused, swapped out or killed.
#include "harness/measure/machine/machine.h"

#include <sys/resource.h>

static size_t bytes_or_unlimited(int64_t count, size_t unit_bytes) {
  return count >= 0 ? (size_t)count * unit_bytes : SIZE_MAX;
}

// Every ancestor's limit binds too. In a container the group's own folder is often mounted as the
// root, which this walk reaches last.
static size_t least_limit_above(const char *mount, const char *group, const char *file) {
  size_t least = SIZE_MAX;
  for (const char *end = strchr(group, '\0'); end;
       end = memrchr(group, '/', (size_t)(end - group))) {
    int length = (int)(end - group);
    int64_t limit = system_number(system_line("%s%.*s/%s", mount, length, group, file), -1);
    least = size_min(least, bytes_or_unlimited(limit, 1));
  }
  return least;
}

// A line is NUMBER:CONTROLLERS:GROUP. Version 2 names no controllers.
static size_t membership_limit(char *line) {
  strsep(&line, ":");
  const char *controllers = strsep(&line, ":");
  const char *group = strsep(&line, "\n");
  if (!group)
    return SIZE_MAX;
  if (!*controllers) // past memory.high, a process is slowed to a crawl and swapped out
    return size_min(least_limit_above("/sys/fs/cgroup", group, "memory.max"),
                    least_limit_above("/sys/fs/cgroup", group, "memory.high"));
  if (strstr(controllers, "memory"))
    return least_limit_above("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes");
  return SIZE_MAX;
}

static size_t control_group_limit(void) {
  size_t least = SIZE_MAX;
  FILE *file = fopen("/proc/self/cgroup", "re");
  if (!file)
    return least;
  char *line = NULL;
  size_t capacity = 0;
  while (getline(&line, &capacity, file) > 0)
    least = size_min(least, membership_limit(line));
  free(line);
  fclose(file);
  return least;
}

size_t machine_memory_bytes(const char **what_limits) {
  struct rlimit address_space = {RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_AS, &address_space);
  int64_t available_kib = system_number(system_value("MemAvailable", "/proc/meminfo"), -1);
  const struct {
    size_t bytes;
    const char *name;
  } limits[] = {{bytes_or_unlimited(available_kib, KIB), "available memory"},
                {control_group_limit(), "the container's or job's memory limit"},
                {address_space.rlim_cur, "the address-space limit (ulimit -v)"}};
  size_t least = 0;
  for (size_t i = 1; i < COUNT_OF(limits); i++)
    if (limits[i].bytes < limits[least].bytes)
      least = i;
  if (what_limits)
    *what_limits = limits[least].name;
  return limits[least].bytes;
}
