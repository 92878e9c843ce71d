#include "harness/measure/model/core/branches.h"

#include "harness/measure/model/core/dependences.h"

// A kind must not depend on addresses, or one walk would seem to branch differently in two layouts.
enum access_kind { OTHER_LOAD, PREFETCH, STORE, HEADER_LOAD };

// A guess is a kind and a bit that lets it be wrong once. Those for a long history have a tag too.
enum { KIND_MASK = (1 << KIND_BITS) - 1, CONFIDENT = 1 << KIND_BITS, TAG_MASK = 0xf8 };

ALWAYS_INLINE uint8_t trained(unsigned guess, unsigned kind) {
  if ((guess & KIND_MASK) == kind)
    return (uint8_t)(guess | CONFIDENT);
  return (uint8_t)(guess & CONFIDENT ? guess ^ CONFIDENT : (guess & TAG_MASK) | kind);
}

ALWAYS_INLINE enum access_kind kind_of(uintptr_t entry, word value) {
  if (entry & TRACE_PREFETCH)
    return PREFETCH;
  if (entry & TRACE_STORE)
    return STORE;
  return passes_for_header(value) ? HEADER_LOAD : OTHER_LOAD;
}

void branches_predict(struct branch_predictor *predictor, const struct trace_buffer *buffer,
                      size_t count, bool *mispredicted) {
  static const uint64_t scrambled[] = {0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9, 0x94d049bb133111eb,
                                       0x2545f4914f6cdd1d};
  uint64_t short_history = predictor->short_history, long_history = predictor->long_history;
  for (size_t i = 0; i < count; i++) {
    uintptr_t entry = buffer->entries[i];
    mispredicted[i] = false;
    if (entry & TRACE_LANE) // there is no branch between lanes
      continue;
    enum access_kind kind = kind_of(entry, buffer->values[i]);

    uint64_t hash = long_history * scrambled[0];
    uint8_t *by_long = &predictor->by_long_history[hash >> (64 - LONG_PLACE_BITS)];
    uint8_t *by_short = &predictor->by_short_history[short_history % (1 << SHORT_HISTORY_BITS)];
    unsigned tag = hash >> 32 & TAG_MASK, long_guess = *by_long, short_guess = *by_short;
    bool knows_history = (long_guess & TAG_MASK) == tag;
    bool is_wrong = ((knows_history ? long_guess : short_guess) & KIND_MASK) != kind;
    if (knows_history)
      *by_long = trained(long_guess, kind);
    else if (is_wrong)
      *by_long = (uint8_t)(tag | kind);
    *by_short = trained(short_guess, kind);
    mispredicted[i] = is_wrong;

    short_history = short_history << KIND_BITS | kind;
    long_history = (long_history << 1) + scrambled[kind]; // a kind has shifted out after 64 more
  }
  predictor->short_history = short_history;
  predictor->long_history = long_history;
}
