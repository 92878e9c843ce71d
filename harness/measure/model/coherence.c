#include "harness/measure/model/thread_model.h"

// A set of threads has a bit for each. Evictions are not recorded, so a set may be too large.
typedef uint64_t thread_set;
_Static_assert(MAX_THREADS <= 64, "a thread_set needs a bit for each thread");

enum { CHUNK_LINES = 1 << 14, CHUNK_COUNT = LINE_MASK / CHUNK_LINES + 1 };

// A chunk is made when one of its lines is first used, since most of the arena never is.
struct directory {
  thread_set *chunks[CHUNK_COUNT];
};

static thread_set only(size_t thread) {
  return (thread_set)1 << thread;
}

struct directory *directory_create(void) {
  return memory_zeroed(1, sizeof(struct directory));
}

void directory_destroy(struct directory *directory) {
  for (size_t i = 0; directory && i < CHUNK_COUNT; i++)
    free(directory->chunks[i]);
  free(directory);
}

static thread_set *create_chunk(void) {
  thread_set *chunk = memory_zeroed(CHUNK_LINES, sizeof *chunk);
  for (size_t i = 0; i < CHUNK_LINES; i++)
    chunk[i] = only(0);
  return chunk;
}

ALWAYS_INLINE thread_set *holders_of(struct directory *directory, uint32_t line) {
  thread_set **chunk = &directory->chunks[line / CHUNK_LINES];
  if (UNLIKELY(!*chunk))
    *chunk = create_chunk();
  return *chunk + line % CHUNK_LINES;
}

void directory_add_holder(struct directory *directory, size_t thread,
                          const struct access_batch *l1_misses) {
  for (size_t i = 0; i < l1_misses->count; i++)
    *holders_of(directory, l1_misses->accesses[i] & LINE_MASK) |= only(thread);
}

void directory_invalidate_copies(struct directory *directory, size_t writer,
                                 const struct trace_buffer *buffer,
                                 const struct access_batch *lines,
                                 struct thread_model *const threads[MAX_THREADS]) {
  for (size_t i = 0; i < lines->count; i++) {
    if (!(buffer->entries[i] & TRACE_STORE))
      continue;
    uint32_t line = lines->accesses[i] & LINE_MASK;
    thread_set *holders = holders_of(directory, line);
    for (thread_set others = *holders & ~only(writer); others; others &= others - 1)
      for (size_t level = 0; level < PRIVATE_LEVELS; level++)
        cache_invalidate(&threads[__builtin_ctzll(others)]->levels[level], line);
    *holders = only(writer);
  }
}
