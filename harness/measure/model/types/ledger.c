#include "harness/measure/model/types/ledger.h"

#include "harness/measure/model/cache_model.h"
#include "harness/measure/model/types/object_map.h"

_Static_assert((int)MODEL_ACCOUNTS <= MOST_EPOCHS, "each account is an epoch of the map");

// Of one access.
struct cost {
  uint8_t missed_levels;
  bool missed_tlb;
  float waiting;
};

// A copier may prefetch the room for a copy that it has not yet made. So what such a prefetch costs
// is booked only after this many more, or else at the end of the phase.
enum { MOST_EARLY_COSTS = 2048 };

struct early_cost {
  const struct cell *cell;
  struct cost cost;
};

// Neighbouring accesses have counters of their own, so that one need not wait for another.
enum { COUNTERS = 4 };

struct type_ledger {
  struct object_map map;
  uint64_t (*accesses)[MOST_TYPES][COUNTERS]; // by account and type
  struct booking *bookings;
  size_t count, capacity;
  struct id_map places; // of the bookings, counted from 1

  int account;
  struct early_cost early[MOST_EARLY_COSTS]; // a ring
  size_t early_count;

  // For each access of a buffer. A cost is cleared as it is booked.
  struct cost costs[TRACE_CAPACITY];
  struct cell seen[TRACE_CAPACITY];
};

struct type_ledger *type_ledger_create(const struct arena *arena, size_t extra_words) {
  struct type_ledger *ledger = memory_zeroed(1, sizeof *ledger);
  ledger->map = object_map_create(arena, extra_words);
  ledger->accesses = memory_zeroed(MODEL_ACCOUNTS, sizeof *ledger->accesses);
  return ledger;
}

void type_ledger_destroy(struct type_ledger *ledger) {
  if (!ledger)
    return;
  free(ledger->map.cells);
  free(ledger->accesses);
  free(ledger->bookings);
  free(ledger->places.entries);
  free(ledger);
}

ALWAYS_INLINE struct booking *booking_for(struct type_ledger *ledger, struct cell seen) {
  uint32_t type = seen.place >> DISTANCE_BITS;
  uint32_t holder = type == NO_OBJECT ? NO_OBJECT : seen.way >> DISTANCE_BITS;
  size_t named_fields = holder < FIRST_TYPE ? 0 : type_numbers.types[holder].named_fields;
  uint32_t field = (uint32_t)size_min((seen.way & FARTHEST) - 1, named_fields);
  uint64_t key =
      ((uint64_t)ledger->account << TYPE_BITS | type) << 32 | holder << DISTANCE_BITS | field;
  size_t place = id_map_get(&ledger->places, key);
  if (LIKELY(place))
    return &ledger->bookings[place - 1];
  ledger->bookings =
      memory_grow(ledger->bookings, &ledger->capacity, ++ledger->count, sizeof *ledger->bookings);
  id_map_put(&ledger->places, key, ledger->count);
  ledger->bookings[ledger->count - 1] = (struct booking){type, holder, field, ledger->account};
  return &ledger->bookings[ledger->count - 1];
}

static void book(struct type_ledger *ledger, struct cell seen, struct cost cost) {
  struct booking *booking = booking_for(ledger, seen);
  for (size_t level = 0; level < LEVEL_COUNT; level++)
    booking->tallies[TALLY_L1_MISSES + level] += level < cost.missed_levels;
  booking->tallies[TALLY_TLB_MISSES] += cost.missed_tlb;
  booking->waiting += cost.waiting;
}

static void book_early_cost(struct type_ledger *ledger, struct early_cost early) {
  book(ledger, (struct cell){early.cell->place}, early.cost);
}

static void book_early_costs(struct type_ledger *ledger) {
  for (size_t i = 0; i < size_min(ledger->early_count, MOST_EARLY_COSTS); i++)
    book_early_cost(ledger, ledger->early[i]);
  ledger->early_count = 0;
}

static void book_later(struct type_ledger *ledger, uintptr_t entry, struct cost cost) {
  struct early_cost *oldest = &ledger->early[ledger->early_count % MOST_EARLY_COSTS];
  if (ledger->early_count++ >= MOST_EARLY_COSTS)
    book_early_cost(ledger, *oldest);
  *oldest = (struct early_cost){cell_at(ledger->map, entry), cost};
}

static struct region to_space_of(const struct arena *arena) {
  for (size_t i = 0; i < arena->region_count; i++)
    if (arena->regions[i].kind == REGION_TO_SPACE)
      return arena->regions[i];
  return (struct region){0};
}

ALWAYS_INLINE struct cost *cost_of(struct cost *costs, word *costly, size_t access) {
  costly[access / WORD_BITS] |= (word)1 << access % WORD_BITS;
  return &costs[access];
}

// Sets the costs, and a bit for each access that has one.
static void find_costs(const struct simulated_buffer *simulated, struct cost *costs, word *costly) {
  const uint32_t *accesses = simulated->thinned->positions;
  const struct selection *misses = simulated->fills->misses, *tlb = simulated->tlb_misses;
  for (size_t level = 0; level < LEVEL_COUNT; level++)
    for (size_t i = 0; i < misses[level].batch.count; i++)
      cost_of(costs, costly, accesses[misses[level].positions[i]])->missed_levels++;
  for (size_t i = 0; i < tlb->batch.count; i++)
    cost_of(costs, costly, accesses[tlb->positions[i]])->missed_tlb = true;
  for (size_t i = 0; simulated->weight && i < simulated->count; i++)
    if (simulated->waits[i] > 0)
      cost_of(costs, costly, i)->waiting = (float)simulated->weight * (float)simulated->waits[i];
}

void type_ledger_book(struct type_ledger *ledger, int account,
                      const struct simulated_buffer *simulated) {
  if (account != ledger->account)
    book_early_costs(ledger);
  ledger->account = account;
  word costly[TRACE_CAPACITY / WORD_BITS] = {0};
  find_costs(simulated, ledger->costs, costly);
  object_map_follow(ledger->map, simulated->buffer, simulated->count, (uint32_t)account, costly,
                    ledger->seen);
  const uintptr_t *entries = simulated->buffer->entries;
  uint64_t(*accesses)[COUNTERS] = ledger->accesses[account];
  for (size_t i = 0, count = simulated->count; i < count; i++)
    accesses[ledger->seen[i].place >> DISTANCE_BITS][i % COUNTERS] +=
        !(entries[i] & TRACE_PREFETCH);
  struct region to_space = to_space_of(ledger->map.arena);
  for (size_t group = 0; group < COUNT_OF(costly); group++)
    for (word left = costly[group]; left; left &= left - 1) {
      size_t i = group * WORD_BITS + (size_t)__builtin_ctzll(left);
      bool is_in_to_space = entries[i] - ledger->map.base - to_space.offset < to_space.bytes;
      if (entries[i] & TRACE_PREFETCH && is_in_to_space)
        book_later(ledger, entries[i], ledger->costs[i]);
      else
        book(ledger, ledger->seen[i], ledger->costs[i]);
      ledger->costs[i] = (struct cost){0};
    }
}

void type_ledger_skim(struct type_ledger *ledger, const struct trace_buffer *buffer, size_t count) {
  book_early_costs(ledger);
  object_map_skim(ledger->map, buffer, count);
}

struct bookings type_ledger_bookings(struct type_ledger *ledger, unsigned account_mask) {
  book_early_costs(ledger);
  struct bookings chosen = {0};
  for (size_t i = 0; i < ledger->count; i++)
    if (account_mask >> ledger->bookings[i].account & 1)
      LIST_ADD(&chosen, ledger->bookings[i]);
  for (int account = 0; account < MODEL_ACCOUNTS; account++)
    for (uint32_t type = 0; account_mask >> account & 1 && type < type_numbers.count; type++) {
      struct booking booking = {type};
      for (size_t i = 0; i < COUNTERS; i++)
        booking.tallies[TALLY_ACCESSES] += ledger->accesses[account][type][i];
      if (booking.tallies[TALLY_ACCESSES])
        LIST_ADD(&chosen, booking);
    }
  return chosen;
}
