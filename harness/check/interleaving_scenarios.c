// Left to themselves, two threads seldom meet inside one step of an algorithm. In the traced build
// they take turns, and a turn can end at any access to the heap. Here the length of each turn is
// drawn from the seed, so that every run is another interleaving and a failure can be repeated.
#include "harness/check/scenario.h"

#include "harness/measure/machine/machine.h"

bool check_interleavings(struct test_heap *tested, struct error *error) {
  enum { RUNS = 8 };
  static const struct {
    const char *name;
    bool (*run)(struct test_heap *tested, struct error *error);
  } parts[] = {{"mutation", check_mutation},
               {"mutation under stress", check_stress},
               {"programs under stress", check_programs},
               {"a full heap", check_full_heap}};
  static struct random turn_lengths;
  turn_lengths.state = random_next(&tested->random);
  trace.turn_lengths = &turn_lengths;
  tested->is_traced = true;
  // Threads hand over soonest on one processor. They inherit it from this one.
  machine_pin(sched_getcpu(), &(struct error){""});
  for (size_t run = 1; run <= RUNS; run++)
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
      if (!parts[i].run(tested, error))
        return FAIL_IN(error, "%s, run %zu", parts[i].name, run);
      graph_destroy(&tested->graph);
    }
  return true;
}
