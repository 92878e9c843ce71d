// Spaces that do a collector's allocation and bookkeeping for it.
#pragma once

#include "gclab/marker.h"

#include "collectors/spaces/block_heap.h" // blocks of equal cells, for sweeping
#include "collectors/spaces/semispace.h"  // two spaces, for copying
#include "collectors/spaces/sliding.h"    // one space, for compacting
