// SHIM_ROOT       a folder whose files hide those of the same path under /proc and /sys
// SHIM_CPUS       a bit mask of allowed CPUs, which need not exist
// SHIM_PAPI_DIES  if 1, initialising PAPI kills the process
// SHIM_NOEXEC     a folder that is mounted noexec
#include "tests/harness/measure/counters/shim/shim.h"

#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <papi.h>
#include <sched.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's are reserved names

static const char *mock_of(const char *path, char mock[PATH_MAX]) {
  const char *root = getenv("SHIM_ROOT");
  if (!root || (strncmp(path, "/proc/", 6) != 0 && strncmp(path, "/sys/", 5) != 0))
    return path;
  snprintf(mock, PATH_MAX, "%s%s", root, path);
  return access(mock, F_OK) == 0 ? mock : path;
}

FILE *fopen(const char *path, const char *mode) {
  return REAL(fopen)(mock_of(path, (char[PATH_MAX]){0}), mode);
}

// hwloc lists the other folders, and must see the real ones.
DIR *opendir(const char *path) {
  bool lists_pmus = strcmp(path, "/sys/bus/event_source/devices") == 0;
  return REAL(opendir)(lists_pmus ? mock_of(path, (char[PATH_MAX]){0}) : path);
}

// Runs on different imaginary machines must not see each other's claims on cores.
int open(const char *path, int flags, ...) {
  va_list arguments;
  va_start(arguments, flags);
  mode_t mode = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(arguments, mode_t) : 0;
  va_end(arguments);
  bool claims_cores = strcmp(path, "/sys/devices/system/cpu") == 0 && setting("SHIM_CPUS", 0);
  return REAL(open)(claims_cores ? mock_of(path, (char[PATH_MAX]){0}) : path, flags, mode);
}

int statvfs(const char *path, struct statvfs *mount) {
  int status = REAL(statvfs)(path, mount);
  const char *folder = getenv("SHIM_NOEXEC");
  if (folder && strncmp(path, folder, strlen(folder)) == 0)
    mount->f_flag |= ST_NOEXEC;
  return status;
}

static long chosen_cpus;

int sched_getaffinity(pid_t thread, size_t bytes, cpu_set_t *cpus) {
  long mask = chosen_cpus ? chosen_cpus : setting("SHIM_CPUS", 0);
  if (!mask)
    return REAL(sched_getaffinity)(thread, bytes, cpus);
  memset(cpus, 0, bytes);
  memcpy(cpus, &mask, sizeof mask);
  return 0;
}

int sched_setaffinity(pid_t thread, size_t bytes, const cpu_set_t *cpus) {
  if (!setting("SHIM_CPUS", 0))
    return REAL(sched_setaffinity)(thread, bytes, cpus);
  memcpy(&chosen_cpus, cpus, sizeof chosen_cpus);
  return 0;
}

int pinned_cpu(void) {
  cpu_set_t cpus;
  if (sched_getaffinity(0, sizeof cpus, &cpus) != 0 || CPU_COUNT(&cpus) != 1)
    return -1;
  size_t cpu = 0;
  while (!CPU_ISSET(cpu, &cpus))
    cpu++;
  return (int)cpu;
}

int PAPI_library_init(int version) {
  if (setting("SHIM_PAPI_DIES", 0))
    raise(SIGKILL);
  return REAL(PAPI_library_init)(version);
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
