// The upkeep of the stamps; reuse_stamps.h explains them.
#include "collectors/runtime/arena.h"
#include "harness/measure/model/reuse_stamps.h"

// Keeps what it can of the old pages, which costs less than to fault in new ones.
static void *resize_and_zero(void *memory, size_t count, size_t item_bytes) {
  return memset(memory_resize(memory, count, item_bytes), 0, count * item_bytes);
}

// Starts afresh, with stamps 1 to used_count live, and open words that hold none.
static void reset_stamps(struct reuse *reuse) {
  size_t wanted = size_max(reuse->used_count * STAMPS_FOR_EACH_LINE, LEAST_STAMPS);
  reuse->stamp_capacity = size_min(wanted, UINT32_MAX);
  size_t words = divide_up(reuse->stamp_capacity, STAMPS_IN_WORD);
  reuse->dead = resize_and_zero(reuse->dead, words, sizeof(uint64_t));
  reuse->tree_levels = 0;
  for (size_t nodes = words; nodes > 1; nodes = divide_up(nodes, FANOUT)) {
    uint32_t **level = &reuse->live_after[reuse->tree_levels++];
    *level = resize_and_zero(*level, round_up(nodes, FANOUT), sizeof(uint32_t));
  }

  size_t closed_words = divide_up(reuse->used_count + 1, STAMPS_IN_WORD);
  reuse->next_stamp = (closed_words + OPEN_WORDS) * STAMPS_IN_WORD;
  reuse->dead[0] = 1;
  for (size_t stamp = reuse->used_count + 1; stamp < closed_words * STAMPS_IN_WORD; stamp++)
    reuse->dead[stamp / STAMPS_IN_WORD] |= (uint64_t)1 << stamp % STAMPS_IN_WORD;
  for (size_t word_index = 0; word_index < closed_words; word_index++)
    tree_add(reuse, word_index, live_count(reuse->dead[word_index]));
  memset(reuse->open_dead, 1, OPEN_STAMPS);
  reuse->live_in_open_words = 0;
}

static void renumber(struct reuse *reuse) {
  size_t words = divide_up(reuse->next_stamp, STAMPS_IN_WORD);
  for (size_t word_index = words - OPEN_WORDS; word_index < words; word_index++)
    close_word(reuse, word_index);
  uint32_t *live_before = reuse->live_after[0]; // the tree is about to be rebuilt
  for (size_t word_index = 0, live = 0; word_index < words;
       live += live_count(reuse->dead[word_index++]))
    live_before[word_index] = (uint32_t)live;
  for (size_t i = 0; i < reuse->used_count; i++) {
    uint32_t *stamp = &reuse->stamps[reuse->used_lines[i]];
    size_t word_index = *stamp / STAMPS_IN_WORD;
    uint64_t from_here_on = ~(uint64_t)0 << *stamp % STAMPS_IN_WORD;
    *stamp = 1 + live_before[word_index] + live_count(reuse->dead[word_index] | from_here_on);
  }
  reset_stamps(reuse);
}

void reuse_make_room(struct reuse *reuse) {
  if (reuse->next_stamp + TRACE_CAPACITY > reuse->stamp_capacity)
    renumber(reuse);
  reuse->used_lines = memory_grow(reuse->used_lines, &reuse->used_capacity,
                                  reuse->used_count + TRACE_CAPACITY, sizeof(uint32_t));
}

struct reuse *reuse_create(const struct numbering *numbering) {
  struct reuse *reuse = memory_zeroed(1, sizeof *reuse);
  reuse->lower_lines = numbering->lower_lines;
  reuse->gap_lines = numbering->gap_lines;
  reuse->stamps = memory_zeroed(numbering->all_lines, sizeof(uint32_t));
  pages_advise_huge(reuse->stamps, numbering->all_lines * sizeof(uint32_t), true);
  reset_stamps(reuse);
  return reuse;
}

void reuse_destroy(struct reuse *reuse) {
  for (size_t level = 0; level < MOST_TREE_LEVELS; level++)
    free(reuse->live_after[level]);
  free(reuse->dead);
  free(reuse->stamps);
  free(reuse->used_lines);
  free(reuse);
}

void reuse_empty(struct reuse *reuse) {
  while (reuse->used_count > 0)
    reuse->stamps[reuse->used_lines[--reuse->used_count]] = 0;
  reset_stamps(reuse);
}

size_t reuse_list_newest(struct reuse *reuse, uint32_t *lines, size_t room) {
  renumber(reuse); // the stamps now go from 1 to used_count
  size_t count = size_min(room, reuse->used_count), too_old = reuse->used_count - count;
  for (size_t i = 0; i < reuse->used_count; i++) {
    uint32_t line = reuse->used_lines[i], stamp = reuse->stamps[line];
    if (stamp > too_old)
      lines[stamp - too_old - 1] = line + (line < reuse->lower_lines ? 0 : reuse->gap_lines);
  }
  return count;
}
