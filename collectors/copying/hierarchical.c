// Hierarchical copying (Wilson, Lam and Moher, 1991). To-space is cut into blocks, each with a scan
// finger of its own. The block being filled is scanned first, so it comes to hold the top of one
// subtree; when it is full, the oldest unfinished block supplies the root of the next.
// Invariant: in each block, the slots below its finger refer only to to-space. The blocks before
// `oldest` have been scanned to their ends.
// Space: two semispaces, and two words for each block.
#include "collectors/spaces/semispace.h"

// How far the scan has come among the objects that start in one block: the next slot, and the end
// of the object that it lies in. The scan can stop in the middle of an object and go on later,
// which visit_fields cannot.
struct finger {
  word *slot, *object_end;
};

struct hierarchy {
  struct evacuation evacuation;
  struct finger *fingers;
  unsigned block_shift; // of a count of words
  word *origin;         // of the first block
  size_t opened;        // blocks whose fingers are valid
};

static bool resolve(struct settings *settings, struct error *error) {
  size_t bytes = setting(settings, "block");
  return (bytes & (bytes - 1)) == 0 || FAIL(error, "block must be a power of two, such as 4K");
}

static bool prepare(struct evacuation *evacuation, struct heap *heap,
                    const struct settings *settings, size_t space_words) {
  struct hierarchy *self = (struct hierarchy *)evacuation;
  size_t block_bytes = setting(settings, "block");
  self->block_shift = (unsigned)__builtin_ctzll(block_bytes / WORD_BYTES);
  evacuation->table_share = (double)sizeof(struct finger) / (double)block_bytes;
  self->fingers = heap_take(heap, ((space_words >> self->block_shift) + 2) * sizeof(struct finger),
                            REGION_TABLES);
  return self->fingers;
}

ALWAYS_INLINE size_t block_of(const struct hierarchy *self, const word *address) {
  return (size_t)(address - self->origin) >> self->block_shift;
}

// Forwards the slot, and returns whether that made a copy.
ALWAYS_INLINE bool copy_from_slot(struct hierarchy *self, word *slot) {
  word *copy = self->evacuation.cursor;
  forward_slot(&self->evacuation, slot);
  if (self->evacuation.cursor == copy)
    return false;
  for (size_t block = block_of(self, copy); UNLIKELY(self->opened <= block); self->opened++) {
    touch(&self->fingers[self->opened]);
    self->fingers[self->opened] = (struct finger){copy, copy};
  }
  return true;
}

// Scans the block until it has caused one copy. Returns false if there is nothing more to scan.
ALWAYS_INLINE bool copy_from_block(struct hierarchy *self, size_t block) {
  if (block >= self->opened)
    return false;
  touch(&self->fingers[block]);
  struct finger finger = self->fingers[block];
  bool copied = false;
  while (!copied) {
    if (finger.slot < finger.object_end) {
      copied = copy_from_slot(self, finger.slot++);
    } else if (finger.slot < self->evacuation.cursor && block_of(self, finger.slot) == block) {
      word header = load(finger.slot);
      finger.object_end = finger.slot + header_words(header);
      finger.slot = finger.object_end - header_fields(header);
    } else {
      break;
    }
  }
  touch(&self->fingers[block]);
  self->fingers[block] = finger;
  return copied;
}

static void evacuate(struct evacuation *evacuation, word *roots, size_t root_count) {
  struct hierarchy self = *(struct hierarchy *)evacuation;
  size_t alignment = size_min(WORD_BYTES << self.block_shift, PAGE_BYTES);
  self.origin = evacuation->cursor - (uintptr_t)evacuation->cursor % alignment / WORD_BYTES;
  self.opened = 0;
  size_t oldest = 0;
  for (size_t i = 0; i < root_count; i++) {
    bool copied = copy_from_slot(&self, roots + i);
    while (copied) {
      size_t newest = block_of(&self, self.evacuation.cursor);
      copied = copy_from_block(&self, newest);
      while (!copied && oldest < newest && !(copied = copy_from_block(&self, oldest)))
        oldest++;
    }
  }
  for (size_t block = 0; CHECKED && block < self.opened; block++)
    ASSERT(self.fingers[block].slot == self.fingers[block].object_end);
  evacuation->cursor = self.evacuation.cursor;
}

static const struct copier copier = {
    .state_bytes = sizeof(struct hierarchy), .prepare = prepare, .evacuate = evacuate};

const struct collector hierarchical_collector = {
    .about = {"hierarchical",
              "Wilson, Lam and Moher's copying, breadth first within each block",
              {SIZE_OPTION("block", "4K", 64, 1 << 24, "bytes in a block; a power of two")},
              resolve},
    SEMISPACE_COLLECTOR(copier),
};
