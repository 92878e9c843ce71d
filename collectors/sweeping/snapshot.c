// Mark-sweep on a replica (as given by Jones, Hosking and Moss). fork gives a copy-on-write
// snapshot of the heap; the child marks it and sends back the bitmap, while the program goes on.
// The traced build marks in the same process, where the model can see it.
// Invariant: what was unreachable in the snapshot is unreachable still. While the child marks, the
// program allocates only in fresh blocks, which this collection leaves alone.
// Space: that of mark-sweep with a bitmap. The kernel also copies each page that either side
// writes.
#include "collectors/spaces/blocks.h"

#include <errno.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

// If less than 1/WORTHWHILE_SHARE of the space is free, no collection starts before it is full.
enum { WORTHWHILE_SHARE = 16 };

struct snapshot {
  struct block_heap base;
  bool marking;
  pid_t child;
  int pipe_end;
  size_t marked_words;   // how much of the space was in use at the snapshot
  size_t trigger_blocks; // the next collection starts when this many are taken
  size_t seen_blocks;
  size_t faults_at_fork, copied_pages; // the most for any one replica
  size_t work_list_words;              // the children's peak
};

static void insist(bool succeeded, const char *what) {
  if (succeeded)
    return;
  fprintf(stderr, "gclab: snapshot: %s\n", what);
  abort();
}

static void transfer(int pipe_end, void *memory, size_t bytes, bool sends) {
  for (char *at = memory, *end = at + bytes; at < end;) {
    ssize_t count =
        sends ? write(pipe_end, at, (size_t)(end - at)) : read(pipe_end, at, (size_t)(end - at));
    insist(count > 0 || (count < 0 && errno == EINTR), "the marking process was lost");
    at += count > 0 ? count : 0;
  }
}

static void mark(struct snapshot *self) {
  const struct heap *heap = &self->base.heap;
  marker_clear_bits(&self->base.marker, self->marked_words);
  marker_run(&self->base.marker, heap->roots, heap_root_count(heap), self->marked_words);
}

static _Noreturn void mark_in_child(struct snapshot *self, int pipe_end) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  mark(self);
  size_t peak = work_list_peak_words(self->base.marker.pending.base, self->base.marker.space_words);
  transfer(pipe_end, &peak, sizeof peak, true);
  transfer(pipe_end, self->base.marker.bits, bitmap_bytes(self->marked_words), true);
  _exit(EXIT_SUCCESS);
}

// While the child lives, each of the program's page faults is the kernel copying a page.
static size_t page_faults(void) {
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  return (size_t)usage.ru_minflt;
}

// `process` is 0 for the caller.
static void move_to_spare_cpu(const struct heap *heap, pid_t process) {
  if (heap->internal->config.spare_cpu < 0)
    return;
  cpu_set_t cpus;
  CPU_ZERO(&cpus);
  CPU_SET((size_t)heap->internal->config.spare_cpu, &cpus);
  sched_setaffinity(process, sizeof cpus, &cpus);
}

// The child is born on the program's processor, where its marking would be timed as part of the
// pause. Either process may run first after the fork, so both move the child.
static void start_child(struct snapshot *self) {
  int ends[2];
  insist(pipe(ends) == 0 && (self->child = fork()) >= 0, "cannot start the marking process");
  move_to_spare_cpu(&self->base.heap, self->child);
  close(ends[self->child == 0 ? 0 : 1]);
  if (self->child == 0)
    mark_in_child(self, ends[1]);
  self->pipe_end = ends[0];
  self->faults_at_fork = page_faults();
}

static void take_snapshot(struct snapshot *self) {
  struct block_space *space = &self->base.space;
  ASSERT(!self->marking);
  step_begin(STEP_MARK);
  blocks_condemn(space);
  self->marked_words = space->peak_blocks << space->block_shift;
  self->marking = true;
  if (TRACED)
    mark(self);
  else
    start_child(self);
}

static void receive_marks(struct snapshot *self) {
  size_t peak = 0;
  transfer(self->pipe_end, &peak, sizeof peak, false);
  transfer(self->pipe_end, self->base.marker.bits, bitmap_bytes(self->marked_words), false);
  self->work_list_words = size_max(self->work_list_words, peak);
  self->copied_pages = size_max(self->copied_pages, page_faults() - self->faults_at_fork);
  close(self->pipe_end);
  while (waitpid(self->child, NULL, 0) < 0 && errno == EINTR)
    continue;
}

static void schedule_next(struct snapshot *self) {
  const struct block_space *space = &self->base.space;
  size_t free_blocks = space->block_count - space->taken_blocks;
  self->trigger_blocks = free_blocks > space->block_count / WORTHWHILE_SHARE
                             ? space->taken_blocks + free_blocks / 2 + 1
                             : SIZE_MAX;
}

// Waits for the marks, then sweeps.
static void settle(struct heap *heap) {
  struct snapshot *self = (struct snapshot *)heap;
  if (!self->marking)
    return;
  enum activity previous = heap_enter(heap, ACTIVITY_WAITING);
  if (!TRACED)
    receive_marks(self);
  heap_enter(heap, ACTIVITY_SWEEPING);
  blocks_sort(&self->base.space, &self->base.marker);
  blocks_finish_sweep(&self->base.space);
  self->marking = false;
  schedule_next(self);
  heap_enter(heap, previous);
}

// Runs each time a block has been taken.
static void keep_pace(struct snapshot *self) {
  struct heap *heap = &self->base.heap;
  if (self->marking) {
    if (TRACED || poll(&(struct pollfd){self->pipe_end, POLLIN}, 1, 0) > 0)
      settle(heap);
  } else if (self->base.space.taken_blocks >= self->trigger_blocks && !heap->building) {
    enum activity previous = heap_enter(heap, ACTIVITY_PAUSED);
    take_snapshot(self);
    heap->internal->collections++;
    heap_enter(heap, previous);
  }
  self->seen_blocks = self->base.space.taken_blocks;
}

static word *allocate(struct heap *heap, word header) {
  struct snapshot *self = (struct snapshot *)heap;
  if (UNLIKELY(self->base.space.taken_blocks != self->seen_blocks))
    keep_pace(self);
  word *object = block_heap_allocate(heap, header);
  if (UNLIKELY(!object) && self->marking) {
    settle(heap);
    object = block_heap_allocate(heap, header);
  }
  if (self->base.space.taken_blocks != self->seen_blocks)
    blocks_recall_loans(&self->base.space); // so that the next allocation comes here to keep pace
  return object;
}

static void collect(struct heap *heap) {
  settle(heap);
  take_snapshot((struct snapshot *)heap);
  settle(heap);
}

static const char *declines(const struct settings *settings, const struct demand *demand) {
  enum { MOST_FORKS = 20000 };
  size_t room = demand->limit_bytes > demand->live_bytes ? demand->limit_bytes - demand->live_bytes
                                                         : SIZE_MAX;
  if (demand->is_program && demand->allocated_bytes / room > MOST_FORKS / 2)
    return "this heap is so small that it would take over 20,000 forks";
  return isa_declines(settings, demand);
}

static bool create(struct heap *heap, const struct settings *settings) {
  struct snapshot *self = (struct snapshot *)heap;
  if (!marker_prepare(&self->base.marker, heap, MARK_BITMAP, settings) ||
      !blocks_create(&self->base.space, heap, &self->base.marker))
    return false;
  schedule_next(self);
  return true;
}

static void report(const struct heap *heap, size_t live_bytes, struct heap_report *report) {
  block_heap_report(heap, live_bytes, report);
  const struct snapshot *self = (const struct snapshot *)heap;
  report->work_list_bytes = self->work_list_words * WORD_BYTES;
  report_figure(report, "copied_bytes", self->copied_pages * (size_t)sysconf(_SC_PAGESIZE));
}

const struct collector snapshot_collector = {
    .about = {"snapshot",
              "mark-sweep that marks a forked replica while the program goes on",
              {TRACER_OPTIONS(tracer_names)},
              isa_resolve},
    .traits = TRAIT_FORKS,
    .state_bytes = sizeof(struct snapshot),
    .declines = declines,
    .create = create,
    .destroy = settle,
    .allocate = allocate,
    .collect = collect,
    .settle = settle,
    .used_bytes = block_heap_used_bytes,
    .report = report,
    .holds = block_heap_holds,
};
