// Why a dump's roots do not reach some of its objects.
#pragma once

#include "workloads/files/formats.h"

// The cause that explains over half of the orphans, if they are more than a few. The dump's graph
// must be finished.
enum orphan_cause orphans_explain(const struct dump *dump);
