#include "collectors/baselines/libgc.h"

#include "collectors/runtime/arena.h"

#include <dirent.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#if !LIBGC_IS_USABLE
#define GC_set_markers_count(count) abort()
#define GC_get_obtained_from_os_bytes() (abort(), (size_t)0)
#endif

// libgc's heap cannot shrink, so a smaller one is made by filling the excess with ballast:
// pointer-free objects that libgc never collects.
struct ballast {
  struct ballast *next;
};

enum { BALLAST_BYTES = 4 * PAGE_BYTES };

static struct {
  size_t requested_bytes; // the rest of libgc's heap is mark stacks that it has outgrown
  uintptr_t prepared_start, prepared_bytes; // the part that was last given the run's kind of pages
  struct ballast *ballast;
  size_t ballast_bytes;
  struct helper_ids markers;
} process;

// libgc takes orders from some thirty variables, such as GC_DONT_GC and GC_INITIAL_HEAP_SIZE.
static void forget_environment(void) {
  for (char **variable = environ; variable && *variable;) {
    size_t length = strcspn(*variable, "=");
    if (strncmp(*variable, "GC_", 3) != 0 || !(*variable)[length]) {
      variable++;
      continue;
    }
    char *name = text_format("%.*s", (int)length, *variable);
    unsetenv(name); // which moves the later variables up
    free(name);
  }
}

// Adds the threads of this process to the list, but for those that `known` has.
static void list_threads(struct helper_ids *list, const struct helper_ids *known) {
  DIR *folder = opendir("/proc/self/task");
  for (const struct dirent *entry; folder && (entry = readdir(folder));) {
    pid_t thread = (pid_t)strtol(entry->d_name, NULL, 10);
    bool is_new = thread > 0;
    for (size_t i = 0; i < known->count; i++)
      is_new &= thread != known->ids[i];
    if (is_new && list->count < COUNT_OF(list->ids))
      list->ids[list->count++] = thread;
  }
  if (folder)
    closedir(folder);
}

// libgc does not say which threads are its markers, so they are found as those that are new.
static void start_markers(const struct helper_ids *earlier_threads, const struct cpu_list *cpus) {
  GC_start_mark_threads();
  list_threads(&process.markers, earlier_threads);
  for (size_t i = 0; cpus->count > 0 && i < process.markers.count; i++) {
    cpu_set_t cpu;
    CPU_ZERO(&cpu);
    CPU_SET((size_t)cpus->cpus[(i + 1) % cpus->count], &cpu);
    sched_setaffinity(process.markers.ids[i], sizeof cpu, &cpu);
  }
}

void libgc_start(size_t markers, const struct cpu_list *cpus) {
  struct helper_ids earlier_threads = {0}; // some versions start their markers in GC_INIT
  if (markers > 1)
    list_threads(&earlier_threads, &(struct helper_ids){0});
  forget_environment();
  setenv("GC_UNMAP_THRESHOLD", "0", true); // free blocks stay mapped, as in the other heaps
  GC_set_markers_count((unsigned)markers);
  GC_set_all_interior_pointers(0);
  GC_set_no_dls(1);
  GC_set_warn_proc(GC_ignore_warn_proc);
  GC_INIT();
  GC_clear_roots();
  GC_disable();
  process.requested_bytes = GC_get_heap_size();
  GC_set_max_heap_size(process.requested_bytes);
  if (markers > 1)
    start_markers(&earlier_threads, cpus);
}

struct helper_ids libgc_helpers(void) {
  return process.markers;
}

void libgc_collect(void) {
  GC_enable();
  GC_gcollect();
  GC_disable();
}

// libgc sweeps the part-used blocks of a kind of object only once it has allocated a single object
// of that kind. Until then a collection would skip that work, and leave their dead cells unused.
void libgc_prepare_free_lists(void) {
  GC_free(GC_generic_malloc(GC_GRANULE_BYTES, GC_I_PTRFREE));
  GC_free(GC_generic_malloc(GC_GRANULE_BYTES, GC_I_NORMAL));
  libgc_collect(); // which hands their two blocks back
}

void *libgc_free_list(size_t cell_bytes, bool pointer_free) {
  void *list = NULL;
  GC_generic_malloc_many(cell_bytes, pointer_free ? GC_I_PTRFREE : GC_I_NORMAL, &list);
  return list;
}

// The new part is faulted in by way of one object that fills it.
static bool grow(size_t added_bytes, bool huge_pages) {
  GC_set_max_heap_size(GC_get_heap_size() + added_bytes);
  if (!GC_expand_hp(added_bytes))
    return false;
  process.requested_bytes += added_bytes;
  void *added = GC_malloc_atomic_ignore_off_page(added_bytes - 1);
  if (added) {
    pages_advise_huge(added, added_bytes, huge_pages);
    pages_fault_in(added, added_bytes);
    process.prepared_start = (uintptr_t)added;
    process.prepared_bytes = added_bytes;
    GC_free(added);
  }
  return true;
}

static void push(struct ballast **list, struct ballast *piece) {
  piece->next = *list;
  *list = piece;
}

static struct ballast *pop(struct ballast **list) {
  struct ballast *piece = *list;
  *list = piece->next;
  return piece;
}

static void keep_as_ballast(struct ballast *piece) {
  push(&process.ballast, piece);
  process.ballast_bytes += BALLAST_BYTES;
}

// The outgrown mark stacks are filled first, because they never have huge pages.
static void fill_with_ballast(size_t bytes) {
  struct ballast *piece = NULL, *prepared = NULL;
  while (process.ballast_bytes < bytes && (piece = GC_malloc_atomic_uncollectable(BALLAST_BYTES)))
    if ((uintptr_t)piece - process.prepared_start < process.prepared_bytes)
      push(&prepared, piece);
    else
      keep_as_ballast(piece);
  while (prepared)
    if (process.ballast_bytes < bytes)
      keep_as_ballast(pop(&prepared));
    else
      GC_free(pop(&prepared));
}

bool libgc_size_heap(size_t bytes, bool huge_pages) {
  if (bytes > process.requested_bytes && !grow(bytes - process.requested_bytes, huge_pages))
    return false;
  size_t excess_bytes = GC_get_heap_size() - bytes;
  for (; process.ballast_bytes >= excess_bytes + BALLAST_BYTES;
       process.ballast_bytes -= BALLAST_BYTES)
    GC_free(pop(&process.ballast));
  fill_with_ballast(excess_bytes);
  return true;
}

size_t libgc_used_bytes(void) {
  return GC_get_heap_size() - GC_get_free_bytes() - process.ballast_bytes;
}

size_t libgc_table_bytes(void) {
  return GC_get_obtained_from_os_bytes() - GC_get_heap_size();
}

// libgc adds each stack that it outgrows to its heap. As each is twice the one before, together
// they are as large as the latest, less the first.
size_t libgc_mark_stack_growth_bytes(void) {
  return GC_get_heap_size() - process.requested_bytes;
}
