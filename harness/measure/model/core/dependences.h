// When does the core know the address of an access? The trace has no registers, so this is worked
// out from the values that loads read. There are four rules.
//
// 1. A reference gives the address of an object. It makes no difference whether it was a field, a
//    forwarding word, a link in a threaded chain or an entry of a work list. A colour lies in
//    the bits below a word's address, and so drops out.
// 2. A header gives the address of the next object, which is how a sweep moves on.
// 3. A load of a word that was stored just before waits for the addresses of all earlier stores,
//    as it does on a processor that has seen such loads go wrong. A store into the heap that no
//    reference led to is at a bump pointer, which has moved on by the sizes in earlier headers.
// 4. A look-up in a table waits for the address of the object that the trace gives as its key.
//
// Any other address is taken to be known at once. Addresses here count words from the arena's base.
#pragma once

#include "collectors/runtime/object.h"
#include "harness/measure/model/core/ticks.h"

enum {
  NEAR_WORDS = 4, // a reference leads to this many words, and on a miss to twice as many
  MOST_HEADER_WORDS = 1 << 16, // a larger "size" is more likely to be part of a number
  STORE_PLACES = 256,
};

struct known_address {
  uint32_t address;
  uint32_t swept; // the object at which a sweep stood when it followed references to here, or 0
  ticks time;
};

struct recent_store {
  uint32_t address, number;
};

struct dependence_tables {
  struct known_address known[RECENT_PLACES]; // by address / NEAR_WORDS
  struct recent_store stores[STORE_PLACES];
};

struct dependences {
  struct dependence_tables *tables;
  uintptr_t base;
  uint32_t heap_words; // what lies beyond is a work list
  uint32_t window;
  ticks headers_loaded, store_addresses_known;
};

ALWAYS_INLINE bool passes_for_header(word value) {
  return is_header(value) && header_words(value) >= 1 && header_words(value) <= MOST_HEADER_WORDS;
}

// The work lists of many threads reach past 32 bits. The top bit keeps them from passing for heap.
ALWAYS_INLINE uint32_t word_address(const struct dependences *self, uintptr_t address) {
  uint64_t words = (address - self->base) / WORD_BYTES;
  return (uint32_t)words | (uint32_t)(words > UINT32_MAX) << 31;
}

ALWAYS_INLINE struct known_address *known_near(const struct dependences *self, uint32_t address) {
  return &self->tables->known[recent_place(address / NEAR_WORDS)];
}

ALWAYS_INLINE bool leads_to(const struct known_address *known, uint32_t address) {
  return address - known->address < NEAR_WORDS;
}

// 0 if no recent load led to the address.
ALWAYS_INLINE ticks address_known_at(const struct dependences *self, uint32_t address) {
  const struct known_address *known = known_near(self, address);
  return leads_to(known, address) ? known->time : 0;
}

// To overlook a dependence matters most for a miss. So this looks further: for a reference to the
// next word, since some collectors keep a word before the header, and for one further back.
ALWAYS_INLINE ticks missing_address_known_at(const struct dependences *self, uint32_t address) {
  ticks near = address_known_at(self, address + 1);
  return later_of(near, address_known_at(self, address - NEAR_WORDS));
}

// Rule 4.
ALWAYS_INLINE ticks key_known_at(const struct dependences *self, uintptr_t key) {
  return address_known_at(self, word_address(self, key));
}

// A reference that is loaded again, from a copy or a work list, is known no sooner than at first.
ALWAYS_INLINE void learn_address(struct dependences *self, uint32_t address, uint32_t swept,
                                 ticks time) {
  struct known_address *first = known_near(self, address);
  struct known_address known = {address, swept,
                                later_of(time, first->address == address ? first->time : 0)};
  *first = known;
  *known_near(self, address + NEAR_WORDS - 1) = known;
}

// Rules 1 and 2. Threaded compaction finds an object's header at the end of a chain, so a header
// counts for the object at which the chain began.
ALWAYS_INLINE void note_loaded_value(struct dependences *self, uint32_t address, word value,
                                     ticks time) {
  const struct known_address *known = known_near(self, address);
  uint32_t swept = known->address == address ? known->swept : 0;
  if (passes_for_header(value)) {
    uint32_t next = (swept ? swept : address) + (uint32_t)header_words(value);
    self->headers_loaded = later_of(self->headers_loaded, time);
    learn_address(self, next, next, time);
  } else if (is_reference(value) && (value - self->base) / WORD_BYTES < self->heap_words) {
    learn_address(self, word_address(self, value), swept, time);
  }
}

// The place depends only on the offset within a huge page, which is the same in every arena.
ALWAYS_INLINE struct recent_store *store_to(const struct dependences *self, uint32_t address) {
  return &self->tables->stores[(address ^ address / STORE_PLACES) % STORE_PLACES];
}

// The two halves of rule 3. `number` counts the accesses that have entered the window.

ALWAYS_INLINE void note_store(struct dependences *self, uint32_t address, uint32_t number,
                              ticks known_at) {
  *store_to(self, address) = (struct recent_store){address, number};
  bool is_bumped = known_at == 0 && address < self->heap_words;
  self->store_addresses_known =
      later_of(self->store_addresses_known, is_bumped ? self->headers_loaded : known_at);
}

ALWAYS_INLINE ticks stores_allow_load_at(const struct dependences *self, uint32_t address,
                                         uint32_t number) {
  const struct recent_store *store = store_to(self, address);
  bool is_recent = (store->address == address) & (number - store->number < self->window);
  return is_recent ? self->store_addresses_known : 0;
}
