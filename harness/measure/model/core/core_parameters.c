#include "harness/measure/model/core/core_parameters.h"

const struct core_parameters reference_core = {
    .access_cycles = 1,
    .window = 36,
    .misses_in_flight = 16,
    .l1_cycles = 4,
    .l2_cycles = 14,
    .llc_cycles = 50,
    .memory_cycles = 500,
    .page_walk_cycles = 60,
    .mispredict_cycles = 20,
    .stream_lines = 32,
    .vector_words = 4,
    .sampling = 16,
};
