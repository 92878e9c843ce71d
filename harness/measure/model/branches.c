#include "harness/measure/model/branches.h"

#include "collectors/runtime/object.h"

// The other two kinds are TRACE_PREFETCH and TRACE_STORE.
enum { FAR_LOAD = 0, NEAR_LOAD = 3, NEAR_LOAD_BYTES = 2 * WORD_BYTES };

// A guess is a kind and a bit that lets it be wrong once. Those for a long history have a tag too.
enum { KIND_MASK = (1 << KIND_BITS) - 1, CONFIDENT = 1 << KIND_BITS, TAG_MASK = 0xf8 };

ALWAYS_INLINE uint8_t trained(unsigned guess, unsigned kind) {
  if ((guess & KIND_MASK) == kind)
    return (uint8_t)(guess | CONFIDENT);
  return (uint8_t)(guess & CONFIDENT ? guess ^ CONFIDENT : (guess & TAG_MASK) | kind);
}

void branches_predict(struct branch_predictor *predictor, const uintptr_t *entries, size_t count,
                      bool *mispredicted) {
  static const uint64_t scrambled[] = {0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9, 0x94d049bb133111eb,
                                       0x2545f4914f6cdd1d};
  uint64_t short_history = predictor->short_history, long_history = predictor->long_history;
  uintptr_t last_load = predictor->last_load;
  for (size_t i = 0; i < count; i++) {
    uintptr_t entry = entries[i];
    mispredicted[i] = false;
    if (entry & TRACE_LANE) // there is no branch between lanes
      continue;
    unsigned kind = entry & (TRACE_PREFETCH | TRACE_STORE);
    bool is_load = kind == FAR_LOAD,
         is_near = entry - last_load + NEAR_LOAD_BYTES <= 2 * NEAR_LOAD_BYTES;
    kind |= (unsigned)(is_load & is_near) * NEAR_LOAD;
    last_load = is_load ? entry : last_load;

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
  predictor->last_load = last_load;
}
