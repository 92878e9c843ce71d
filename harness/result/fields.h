// The one description of a result's fields, from which it is read and written.
#pragma once

#include "base/record.h"

extern const struct shape case_shape, context_shape;

// Of parts that are also shown or compared alone.
extern const struct shape build_shape, loaded_source_shape, counters_shape, settings_shape,
    modelled_caches_shape, modelled_core_shape, shard_shape, source_shape, statistic_shape,
    phase_shape, collection_parts_shape, model_shape, heap_shape, layout_shape;
