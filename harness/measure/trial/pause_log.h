// What a program's runs show over time: pauses, mutator utilisation and heap use. Its memory is
// fixed, however long the program runs.
#pragma once

#include "harness/result/figures.h"

struct pause_log;

// It lives in the pool.
struct pause_log *pause_log_create(size_t runs);

// Times are from the start of the run. An interruption that is no pause is a slice of lazy
// sweeping.
void pause_log_begin_run(struct pause_log *log);
void pause_log_interruption(struct pause_log *log, int64_t start_ns, int64_t end_ns, bool is_pause);
void pause_log_heap_use(struct pause_log *log, int64_t at_ns, size_t bytes);
void pause_log_end_run(struct pause_log *log, int64_t end_ns);
// Leaves the log as it was before the run that has just ended.
void pause_log_discard_run(struct pause_log *log);

// Fills in `pause_ns` from all runs, `mmu` from the median run and `heap_use` from the fastest.
struct program_figures pause_log_figures(struct pause_log *log);
