// Allocating and freeing in a block space.
#include "collectors/spaces/blocks.h"

enum { SMALLEST_BLOCK_SHIFT = 5, LARGEST_BLOCK_SHIFT = 11, FEWEST_BLOCKS = 256 };

// Raw objects and others share their blocks, and so their caches.
static void offer_caches(struct block_space *space) {
  size_t extra_words = space->heap->extra_words;
  for (size_t cell_words = extra_words + 1; cell_words <= MAX_CACHED_WORDS; cell_words++) {
    struct cell_cache *cache = &space->caches[cell_words];
    cache->cell_words = cell_words;
    heap_offer_cache(space->heap, false, cell_words - extra_words, cache);
    heap_offer_cache(space->heap, true, cell_words - extra_words, cache);
  }
}

bool blocks_create(struct block_space *space, struct heap *heap, struct marker *marker) {
  size_t words = heap_bytes_left(heap) / WORD_BYTES;
  unsigned shift = SMALLEST_BLOCK_SHIFT;
  while (shift < LARGEST_BLOCK_SHIFT && words >> (shift + 1) >= FEWEST_BLOCKS)
    shift++;
  // Each block also needs a byte for its mark, and one more is allowed for its bit in taken_bits.
  size_t bytes_for_a_block = (WORD_BYTES << shift) + sizeof(struct block) + 2;
  size_t count = (words - (words > 0)) * WORD_BYTES / bytes_for_a_block;
  *space = (struct block_space){.heap = heap,
                                .block_count = count,
                                .block_words = (size_t)1 << shift,
                                .block_shift = shift,
                                .condemned = {NO_BLOCK, NO_BLOCK}};
  for (size_t i = 0; i < MAX_SIZE_CLASSES; i++)
    space->classes[i] = (struct size_class){space->condemned, space->condemned};
  offer_caches(space);
  space->table = heap_take(heap, count * sizeof(struct block), REGION_TABLES);
  space->taken_bits = heap_take(heap, bitmap_bytes(count), REGION_TABLES);
  space->start = heap_take(heap, (count << shift) * WORD_BYTES, REGION_HEAP);
  if (marker) {
    marker->space = space->start;
    marker->space_words = count << shift;
    marker->block_shift = shift;
    if (!marker->bits && !(marker->block_marks = heap_take(heap, count, REGION_TABLES)))
      return false;
  }
  return count > 0 && space->table && space->taken_bits && space->start;
}

void block_list_add(struct block_space *space, struct block_list *list, struct block *block) {
  uint32_t index = (uint32_t)block_index(space, block);
  block->next = NO_BLOCK;
  block->previous = list->last;
  *(list->last == NO_BLOCK ? &list->first : &block_at(space, list->last)->next) = index;
  list->last = index;
}

void block_list_remove(struct block_space *space, struct block_list *list,
                       const struct block *block) {
  *(block->previous == NO_BLOCK ? &list->first : &block_at(space, block->previous)->next) =
      block->next;
  *(block->next == NO_BLOCK ? &list->last : &block_at(space, block->next)->previous) =
      block->previous;
}

// Takes the lowest run of free blocks that is long enough for one cell. NULL if there is none.
static struct block *take_blocks(struct block_space *space, size_t cell_words) {
  size_t count = divide_up(cell_words, space->block_words);
  size_t first = space->lowest_free =
      bitmap_find(space->taken_bits, space->lowest_free, space->block_count, false);
  while (first + count <= space->block_count) {
    size_t end = bitmap_find(space->taken_bits, first, first + count, true);
    if (end < first + count) {
      first = bitmap_find(space->taken_bits, end, space->block_count, false);
      continue;
    }
    bitmap_fill(space->taken_bits, first, count, true);
    UNPOISON(space->start + (first << space->block_shift),
             (count << space->block_shift) * WORD_BYTES);
    space->taken_blocks += count;
    space->peak_blocks = size_max(space->peak_blocks, end);
    *block_at(space, first) = (struct block){.cell_words = (uint32_t)cell_words};
    return &block_table(space)[first];
  }
  return NULL;
}

void block_release(struct block_space *space, struct block *block) {
  size_t first = block_index(space, block);
  size_t count = divide_up(block->cell_words, space->block_words);
  bitmap_fill(space->taken_bits, first, count, false);
  POISON(space->start + (first << space->block_shift), (count << space->block_shift) * WORD_BYTES);
  space->taken_blocks -= count;
  space->lowest_free = size_min(space->lowest_free, first);
  space->used_words -= (size_t)block->used_cells * block->cell_words;
  *block = (struct block){0};
}

static size_t cell_words_for(size_t words) {
  return words <= 16 ? words : round_up(words, (size_t)1 << (61 - __builtin_clzll(words - 1)));
}

static word *allocate_large(struct block_space *space, size_t words) {
  struct block *block = take_blocks(space, round_up(words, space->block_words));
  if (!block)
    return NULL;
  block->used_cells = block->cut_words = 1;
  space->used_words += block->cell_words;
  return block_first_object(space, block);
}

static bool open_a_block(struct block_space *space, struct size_class *class, size_t words) {
  blocks_sweep_for(space, class);
  if (class->open.first != NO_BLOCK)
    return true;
  struct block *block = take_blocks(space, cell_words_for(words));
  if (block)
    block_list_add(space, &class->open, block);
  return block;
}

ALWAYS_INLINE word *allocate_small(struct block_space *space, size_t words) {
  struct size_class *class = &space->classes[size_class_of(words)];
  if (class_lends(space, words))
    blocks_recall_loan(space, words);
  if (UNLIKELY(class->open.first == NO_BLOCK) && !open_a_block(space, class, words))
    return NULL;
  struct block *block = block_at(space, class->open.first);
  word *object = as_object(block->free);
  if (object) {
    block->free = load(object);
  } else {
    object = block_first_object(space, block) + block->cut_words;
    block->cut_words = (uint16_t)(block->cut_words + block->cell_words);
  }
  block->used_cells++;
  space->used_words += block->cell_words;
  if (!block_has_room(space, block))
    block_list_remove(space, &class->open, block);
  else if (words <= MAX_CACHED_WORDS)
    block_lend(space, block);
  return object;
}

word *blocks_allocate(struct block_space *space, size_t words) {
  size_t extra_words = space->heap->extra_words;
  words += extra_words;
  word *object = LIKELY(words <= space->block_words / 2) ? allocate_small(space, words)
                                                         : allocate_large(space, words);
  if (object)
    clear_words(object - extra_words, extra_words);
  return object;
}

// Puts a cell of a lending block straight back in the cache. If the block was full or is now empty,
// its place among the open blocks must change, so this recalls the loan instead and returns false.
ALWAYS_INLINE bool free_into_cache(struct block_space *space, struct block *block, word *object) {
  struct cell_cache *cache = &space->caches[block->cell_words];
  block_count_taken_cells(space, block);
  if (UNLIKELY(cell_cache_is_empty(cache) || block->used_cells == 1)) {
    blocks_recall_loan(space, block->cell_words);
    return false;
  }
  store(object, as_reference(cache->free));
  cache->free = object;
  block->used_cells--;
  space->used_words -= block->cell_words;
  return true;
}

void blocks_free(struct block_space *space, word *object) {
  struct block *block = block_holding(space, object);
  ASSERT(block->used_cells > 0 && is_object_header(*object)); // or it is being freed twice
  if (block_lends(space, block) && free_into_cache(space, block, object))
    return;
  if (block_is_large(space, block)) {
    block_release(space, block);
    return;
  }
  struct block_list *open = &space->classes[size_class_of(block->cell_words)].open;
  if (!block_has_room(space, block))
    block_list_add(space, open, block);
  store(object, block->free);
  block->free = as_reference(object);
  space->used_words -= block->cell_words;
  if (--block->used_cells == 0) {
    block_list_remove(space, open, block);
    block_release(space, block);
  }
}

void blocks_report(const struct block_space *space, const struct marker *marker,
                   struct heap_report *report) {
  size_t peak_words = space->peak_blocks << space->block_shift;
  report->held_bytes = (space->taken_blocks << space->block_shift) * WORD_BYTES;
  report->footprint_bytes = peak_words * WORD_BYTES + space->peak_blocks * sizeof(struct block) +
                            bitmap_bytes(space->peak_blocks) +
                            (marker ? marker_table_bytes(marker, peak_words) : 0);
}

bool blocks_hold(const struct block_space *space, const word *object) {
  if (!refers_into(as_reference(object), space->start, space->peak_blocks << space->block_shift))
    return false;
  const struct block *block =
      &block_table(space)[(size_t)(object - space->start) >> space->block_shift];
  size_t offset = (size_t)(object - block_first_object(space, block));
  return offset < block_cut_words(space, block) && offset % block->cell_words == 0;
}

void blocks_check(const struct block_space *space) {
  size_t taken_blocks = 0;
  size_t used_words = 0;
  for (size_t i = 0; i < space->peak_blocks; i++) {
    const struct block *block = &block_table(space)[i];
    if (!block->cell_words)
      continue;
    size_t words = (size_t)block->used_cells * block->cell_words;
    ASSERT(space->taken_bits[i / WORD_BITS] >> i % WORD_BITS & 1);
    ASSERT(block_is_large(space, block) ||
           (words <= block->cut_words && block->cut_words <= space->block_words));
    taken_blocks += divide_up(block->cell_words, space->block_words);
    used_words += words;
  }
  ASSERT(taken_blocks == space->taken_blocks && used_words == space->used_words);
}
