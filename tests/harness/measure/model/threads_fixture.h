// For tests that make up the trace of several threads.
#pragma once

#include "tests/harness/measure/model/fixture.h"

// Ends the turn of the thread that has it, as turns.c does.
static inline void pass_to(size_t thread) {
  trace_flush();
  trace.thread = thread;
}

static inline void store_line(size_t line) {
  trace_append(address_of(line * LINE), TRACE_STORE, 0);
}

static inline void read_as_leader(unsigned mask) {
  pass_to(0);
  read_accounts(mask);
}

static inline void expect_misses(json_int_t l1, json_int_t l2, json_int_t llc) {
  read_as_leader(1);
  assert_int_equal(total("l1d_misses"), l1);
  assert_int_equal(total("l2_misses"), l2);
  assert_int_equal(total("llc_misses"), llc);
}

static inline void expect_conflicts(json_int_t l1, json_int_t l2, json_int_t llc) {
  read_as_leader(1);
  assert_int_equal(member("conflict_misses", "l1d"), l1);
  assert_int_equal(member("conflict_misses", "l2"), l2);
  assert_int_equal(member("conflict_misses", "llc"), llc);
}
