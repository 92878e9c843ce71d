#include "base/claims.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <sys/file.h>
#include <unistd.h>

static struct {
  int *items;
  size_t count, capacity;
} open_folders;

// A child that is slow to die would otherwise keep its dead parent's claims.
static void close_all(void) {
  while (open_folders.count > 0)
    close(open_folders.items[--open_folders.count]);
}

// The wait is bounded, since any program may lock a folder.
int claims_open(const char *folder) {
  enum { TRIES = 500, PAUSE_US = 10000 };
  int claims = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (claims < 0)
    return claims;
  if (!open_folders.items)
    pthread_atfork(NULL, NULL, close_all);
  open_folders.items = memory_grow(open_folders.items, &open_folders.capacity,
                                   open_folders.count + 1, sizeof claims);
  open_folders.items[open_folders.count++] = claims;
  for (int i = 0; i < TRIES && flock(claims, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK; i++)
    usleep(PAUSE_US);
  return claims;
}

// A folder can be locked only for reading. Such a lock shows as an obstacle to one for writing.
static struct flock lock_on(uint64_t number, short type) {
  return (struct flock){.l_type = type, .l_start = (off_t)(number % INT64_MAX), .l_len = 1};
}

bool claim_is_held_elsewhere(int claims, uint64_t number) {
  struct flock obstacle = lock_on(number, F_WRLCK);
  return fcntl(claims, F_OFD_GETLK, &obstacle) == 0 && obstacle.l_type != F_UNLCK;
}

void claim_take(int claims, uint64_t number) {
  struct flock lock = lock_on(number, F_RDLCK);
  fcntl(claims, F_OFD_SETLK, &lock);
}

void claims_settle(int claims) {
  flock(claims, LOCK_UN);
}

void claims_close(int claims) {
  for (size_t i = 0; i < open_folders.count; i++)
    if (open_folders.items[i] == claims) {
      open_folders.items[i] = open_folders.items[--open_folders.count];
      close(claims);
    }
}
