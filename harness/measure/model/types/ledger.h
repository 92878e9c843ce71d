// Books each access, miss and wait to the type of the object that it touched, and to the field
// through which that object was reached. object_map.h knows both.
#pragma once

#include "collectors/runtime/arena.h"
#include "harness/measure/model/account.h"

struct type_ledger *type_ledger_create(const struct arena *arena, size_t extra_words);
void type_ledger_destroy(struct type_ledger *ledger);

// What the rest of the model made of one buffer.
struct simulated_buffer {
  const struct trace_buffer *buffer;
  size_t count;
  const struct selection *thinned; // of the buffer; the misses are selections of this
  const struct fills *fills;
  const struct selection *tlb_misses;
  const ticks *waits; // of each access, if the buffer is in a sample
  uint64_t weight;    // of that sample, or 0
};

void type_ledger_book(struct type_ledger *ledger, int account,
                      const struct simulated_buffer *simulated);
// For a buffer that is not booked, but may still move objects.
void type_ledger_skim(struct type_ledger *ledger, const struct trace_buffer *buffer, size_t count);

// All that was booked to one type and one way of reaching it.
struct booking {
  uint32_t type, holder; // type numbers; the holder is NO_OBJECT if no field is known
  uint32_t field;        // of the holder; those without names count as one
  int account;
  uint64_t tallies[TALLY_COUNT];
  double waiting; // in proportion to the time
};

struct bookings {
  LIST_OF(struct booking);
};

// Those of the accounts whose bits are set.
struct bookings type_ledger_bookings(struct type_ledger *ledger, unsigned account_mask);

// Sets by_type and by_field, unless no object has a type. The figures must have their cycles. From
// figures.c.
void type_figures_add(struct model_figures *figures, struct bookings bookings);
