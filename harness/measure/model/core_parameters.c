#include "harness/measure/model/core_parameters.h"

const struct core_parameters reference_core = {
    .access_cycles = 1.5,
    .window = 64,
    .misses_in_flight = 16,
    .l1_cycles = 4,
    .l2_cycles = 14,
    .llc_cycles = 50,
    .memory_cycles = 300,
    .page_walk_cycles = 60,
    .stream_lines = 16,
    .vector_words = 4,
};
