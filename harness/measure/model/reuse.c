// The upkeep of the stamps; reuse_stamps.h explains them.
#include "collectors/runtime/arena.h"
#include "harness/measure/model/reuse_stamps.h"

// Resizing keeps what it can of the old pages, which costs less than to fault in new ones.
void reuse_reset_stamps(struct reuse *reuse) {
  size_t wanted = size_max(reuse->used_count * STAMPS_FOR_EACH_LINE, LEAST_STAMPS);
  reuse->stamp_capacity = size_min(wanted, UINT32_MAX);
  size_t words = divide_up(reuse->stamp_capacity, STAMPS_IN_WORD);
  reuse->live = memory_resize(reuse->live, words, sizeof(uint64_t));
  reuse->tree_levels = 0;
  for (size_t nodes = words; nodes > 1; nodes = divide_up(nodes, FANOUT)) {
    uint32_t **level = &reuse->live_before[reuse->tree_levels++];
    *level = memory_resize(*level, round_up(nodes, FANOUT), sizeof(uint32_t));
    memset(*level, 0, round_up(nodes, FANOUT) * sizeof(uint32_t));
  }
  for (reuse->next_stamp = 0; reuse->next_stamp <= reuse->used_count;) {
    size_t last_bit = size_min(reuse->used_count - reuse->next_stamp, STAMPS_IN_WORD - 1);
    uint64_t live = UINT64_MAX >> (STAMPS_IN_WORD - 1 - last_bit);
    add_word(reuse, reuse->next_stamp == 0 ? live - 1 : live); // no line has stamp 0
  }
}

void reuse_prefetch(const struct reuse *reuse, const struct access_batch *batch) {
#pragma GCC unroll 4
  for (size_t i = 0; i < batch->count; i++) {
    uint32_t line = batch->accesses[i] & LINE_MASK;
    __builtin_prefetch(reuse->stamps + line - (line < reuse->lower_lines ? 0 : reuse->gap_lines));
  }
}

struct reuse *reuse_create(const struct numbering *numbering) {
  struct reuse *reuse = memory_zeroed(1, sizeof *reuse);
  reuse->lower_lines = numbering->lower_lines;
  reuse->gap_lines = numbering->gap_lines;
  reuse->stamps = memory_zeroed(numbering->all_lines, sizeof(uint32_t));
  pages_advise_huge(reuse->stamps, numbering->all_lines * sizeof(uint32_t), true);
  reuse_reset_stamps(reuse);
  return reuse;
}

void reuse_destroy(struct reuse *reuse) {
  for (size_t level = 0; level < MOST_TREE_LEVELS; level++)
    free(reuse->live_before[level]);
  free(reuse->live);
  free(reuse->stamps);
  free(reuse->used_lines);
  free(reuse);
}

void reuse_empty(struct reuse *reuse) {
  while (reuse->used_count > 0)
    reuse->stamps[reuse->used_lines[--reuse->used_count]] = 0;
  reuse_reset_stamps(reuse);
}

size_t reuse_list_newest(struct reuse *reuse, uint32_t *lines, size_t room) {
  renumber(reuse);
  size_t count = size_min(room, reuse->used_count), too_old = reuse->used_count - count;
  for (size_t i = 0; i < reuse->used_count; i++) {
    uint32_t line = reuse->used_lines[i], stamp = reuse->stamps[line];
    if (stamp > too_old)
      lines[stamp - too_old - 1] = line + (line < reuse->lower_lines ? 0 : reuse->gap_lines);
  }
  return count;
}
