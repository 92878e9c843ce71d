// Allocation from a list of the gaps by rising address, linked through each gap's second word
// (Bremner, 2024). A gap of one word has no room for a link, so it stays unused until a sweep joins
// it to others. Here a rover is the address of a link in the list.
#include "collectors/spaces/gaps.h"

static void forget(struct gap_space *space) {
  store(space->last_link = space->table, 0);
}

static bool prepare(struct gap_space *space, size_t most_words) {
  (void)most_words;
  space->last_link = space->table = heap_take(space->heap, WORD_BYTES, REGION_TABLES);
  return space->table;
}

static void note(struct gap_space *space, word *start, size_t words, bool is_gap) {
  if (!is_gap || words < 2)
    return;
  store(space->last_link, as_reference(start));
  store(space->last_link = start + 1, 0);
}

// The link to the first gap of at least `words`, or the null link at the end.
static word *find_link(word *link, size_t words) {
  for (word *gap; (gap = as_object(load(link))) && header_words(load(gap)) < words;)
    link = gap + 1;
  return link;
}

static void replace_link(struct gap_space *space, const word *old_link, word *link) {
  if (space->last_link == old_link)
    space->last_link = link;
  for (uint64_t rest = space->rovers_in_use; rest; rest &= rest - 1)
    if (space->rovers[__builtin_ctzll(rest)] == old_link)
      space->rovers[__builtin_ctzll(rest)] = link;
}

static word *take(struct gap_space *space, size_t words) {
  word **rover = &space->rovers[rover_for(words)];
  space->rovers_in_use |= (uint64_t)1 << rover_for(words);
  *rover = find_link(*rover ? *rover : space->table, rover_least_words(words));
  word *link = find_link(*rover, words);
  word *gap = as_object(load(link));
  if (!gap)
    return NULL;
  word next = load(gap + 1);
  bool stays_listed = gap_split(gap, words) >= 2;
  if (stays_listed)
    store(gap + words + 1, next);
  store(link, stays_listed ? as_reference(gap + words) : next);
  replace_link(space, gap + 1, stays_listed ? gap + words + 1 : link);
  return gap;
}

const struct gap_finder free_list_finder = {
    .prepare = prepare, .forget = forget, .note = note, .take = take};
