// What a collector provides. Every function is optional unless it says otherwise.
#pragma once

#include "gclab/parts/object.h"
#include "gclab/parts/options.h"

struct heap;

enum collector_trait {
  TRAIT_MOVES = 1 << 0,          // objects may change address
  TRAIT_KEEPS_ORDER = 1 << 1,    // survivors stay in allocation order
  TRAIT_KEEPS_GARBAGE = 1 << 2,  // reclaims nothing
  TRAIT_KEEPS_CYCLES = 1 << 3,   // reclaims all but cyclic garbage
  TRAIT_OPAQUE = 1 << 4,         // an outside library with its own memory: the model cannot see in
  TRAIT_FORKS = 1 << 5,          // does part of its work in a child process
  TRAIT_LAYOUT_CONTROL = 1 << 6, // only there to compare the traversals of graphs with
  TRAIT_CONCURRENT = 1 << 7,     // has a thread that works while the program runs
};

// What a workload is about to ask of a collector, in the base object format.
struct demand {
  size_t allocated_objects, allocated_bytes;
  size_t live_objects, live_bytes; // at the peak
  size_t limit_bytes;
  bool is_program;
};

// The option of a collector that can collect with several threads.
enum { GCLAB_MAX_THREADS = 64 };
#define GCLAB_THREADS_OPTION(summary) INTEGER_OPTION("threads", "1", 1, GCLAB_MAX_THREADS, summary)

enum { GCLAB_MAX_FIGURES = 8 };

struct heap_report {
  // The part of the spaces that objects keep from being given up, with the gaps between them.
  size_t held_bytes;
  size_t footprint_bytes; // spaces as far as they were ever used, with their side tables
  // The peak size of the work lists. A collector reports only those that it did not get from
  // heap_take_work_list; heap_report adds the others, and counts the total in the footprint.
  size_t work_list_bytes;
  // Tables that outlast the heap grew during this run, so the next run will not be like it. The
  // warm-up is repeated until this is false.
  bool tables_grew;
  // Whatever else is worth knowing, such as "wasted_words". Names carry their unit.
  struct gclab_collector_figure {
    const char *name;
    size_t value;
  } figures[GCLAB_MAX_FIGURES];
  size_t figure_count;
};

// Any figures beyond GCLAB_MAX_FIGURES are dropped.
static inline void report_figure(struct heap_report *report, const char *name, size_t value) {
  if (report->figure_count < GCLAB_MAX_FIGURES)
    report->figures[report->figure_count++] = (struct gclab_collector_figure){name, value};
}

struct collector {
  struct component about;
  unsigned traits;
  size_t extra_words; // that each object needs, just before its header
  size_t state_bytes; // of the collector's own struct, whose first member is a struct heap
  const void *parts;  // for functions that a family of collectors shares

  // Why this demand would take too long or makes no sense, or NULL to accept it.
  const char *(*declines)(const struct settings *settings, const struct demand *demand);

  // Required. Takes at most heap_bytes_left through heap_take; false if that is too little.
  bool (*create)(struct heap *heap, const struct settings *settings);
  // Also called after a `create` that failed.
  void (*destroy)(struct heap *heap);

  // Called when neither the bump window nor a cell cache gave the object. Returns room for it,
  // which the caller initialises, or NULL to ask for a collection. It may open a window or fill a
  // cache.
  word *(*allocate)(struct heap *heap, word header);

  // Collects the whole heap.
  void (*collect)(struct heap *heap);
  // A cheaper collection, tried first when allocation fails unless the next function says not to.
  void (*collect_young)(struct heap *heap);
  bool (*wants_whole_collection)(const struct heap *heap);
  // Does now the sweeping that `collect` left to later allocations, if it set sweep_is_deferred.
  void (*finish_sweep)(struct heap *heap);
  // Brings a collection that is going on beside the program to rest, whether by waiting for its end
  // or by suspending it.
  void (*settle)(struct heap *heap);
  // Keeps later allocations out of memory that has never been used. It is for a collector whose
  // free memory may lie in pieces too small for an object, so that the reclaimed share leaves those
  // out.
  void (*stop_growing)(struct heap *heap);

  // Stores `value` in a field. Called for objects outside the heap's unwatched range.
  void (*write_field)(struct heap *heap, word *slot, word value);
  // The slow path of the load barrier: the program has read `value`, a reference of a bad colour,
  // from the slot. Returns the object, and gives the slot the good colour. See
  // collectors/runtime/colours.h.
  word *(*heal)(struct heap *heap, word *slot, word value);
  // Required with `heal`, for the verifier: where the object that a field refers to is now. It
  // changes nothing, and is called only on a settled heap.
  word *(*peek)(const struct heap *heap, word value);
  // A root is about to change from one value to another; frames start and end as null.
  void (*root_changed)(struct heap *heap, word old_value, word new_value);
  void (*free_object)(struct heap *heap, word *object);
  void (*mark_hot)(struct heap *heap, word *object);
  // Told, before a graph is collected, of each visit that the traversal after it will make. No real
  // collector could know that, so this is for controls.
  void (*foresee_visit)(struct heap *heap, word *object);

  // The threads of an outside library that has its own, in place of a team. They must be placed as
  // a team's are, and work only during collections.
  struct gclab_helper_ids (*library_helpers)(void);

  // Required, and quick: the bytes in objects not yet reclaimed, extra words and rounding included.
  size_t (*used_bytes)(const struct heap *heap);
  // Required. `live_bytes` is what the roots reach, in the base format.
  void (*report)(const struct heap *heap, size_t live_bytes, struct heap_report *report);
  // False if the address is one at which no live object can be. It serves the verifier and the
  // assertions, so it must read with `*` and not with `load`, which the cache model would count.
  bool (*holds)(const struct heap *heap, const word *object);
};
