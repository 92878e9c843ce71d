// The one description of a result's fields, from which it is read, checked and written.
#pragma once

#include "base/record.h"
#include "harness/result/result.h"

#define RESULT_FORMAT "gclab-result"
enum { RESULT_VERSION = 1 };

struct result_file {
  const char *format;
  struct number version;
  struct context context;
  struct {
    LIST_OF(struct result_case);
  } cases;
};

extern const struct shape result_file_shape, case_shape, context_shape;

// Of parts that are also shown or compared alone.
extern const struct shape build_shape, loaded_source_shape, counters_shape, settings_shape,
    modelled_caches_shape, modelled_core_shape, shard_shape, source_shape, statistic_shape,
    phase_shape, collection_parts_shape, model_shape, heap_shape, layout_shape;
