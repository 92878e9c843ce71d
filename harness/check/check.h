// The conformance suite: what every collector must do, whatever its algorithm.
#pragma once

#include "base/base.h"
#include "collectors/runtime/collector.h"
#include "workloads/workload.h"

// Set the first two members. The checks count in the others.
struct checker {
  uint64_t seed;
  FILE *output;
  size_t passed, failed;
};

// Runs every scenario, each in a process of its own, and prints each failure with its seed. A
// loaded collector is first given small graphs, and its check ends at the first failure.
void check_configuration(struct checker *checker, const struct collector *collector,
                         const struct settings *settings, const char *text);

// Checks "name" or "name:key=value", which must be a collector, with every combination of the
// choices that it leaves open, and with each open number at its least. Prints a line for it.
void check_collector(struct checker *checker, const char *text);

// Runs a loaded workload under several kinds of collector. Prints a line for it.
void check_workload(struct checker *checker, const struct workload *workload);

// One thing to try on a collector or a workload.
struct check {
  const char *subject, *name, *command; // the last repeats it
  // Runs in a process of its own, and ends with check_count.
  void (*run)(struct checker *checker, const struct check *check);
  const void *context;
  size_t threads;   // that it runs; they can race only if each has a CPU to itself
  bool takes_turns; // its threads never run at once, so one CPU will do
};

struct checks {
  LIST_OF(struct check);
};

// Runs as many checks at once as the machine has CPUs and memory for. All that they print comes out
// in their order, as if they had run one by one. Returns how many have counted.
size_t checks_run(struct checker *checker, struct checks checks, bool ends_at_failure);

// Counts a check. If it did not pass, prints the message and the command that repeats it.
bool check_count(struct checker *checker, const struct check *check, bool has_passed,
                 const char *message);

// The ways in which a collector can be set up. Each function takes "name" or "name:key=value", and
// varies the options that the text leaves open. It passes over options that conflict or have no
// effect, and instruction sets that this processor lacks. The texts that it gives are of that form
// too.

// Every combination of the choices.
struct texts configurations_of_choices(const char *text);
// Those; each number at its least, one at a time; two threads with each option changed, one at a
// time; and more threads than this machine has processors.
struct texts configurations_to_check(const char *text);
