#include "harness/measure/trial/engine.h"

#if defined(GCLAB_TRACED)
#define THIS_ENGINE traced_engine
#elif defined(GCLAB_BARRIER)
#define THIS_ENGINE barrier_engine
#else
#define THIS_ENGINE native_engine
#endif

const struct engine THIS_ENGINE = {
    .collectors = built_in_collectors,
    .workloads = built_in_workloads,
    .create_heap = heap_create,
    .build = graph_build,
    .traverse = traversal_run,
    .profile = traversal_profile,
    .rehearse = traversal_rehearse,
    .mark_hot = graph_mark_hot,
    .collect = graph_collect,
    .locate = graph_locate,
    .replace = graph_replace,
};
