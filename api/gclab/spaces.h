// Spaces that do a collector's allocation and bookkeeping for it.
#pragma once

#include "gclab/marker.h"

#include "gclab/parts/blocks.h"    // blocks of equal cells, for sweeping
#include "gclab/parts/semispace.h" // two spaces, for copying
#include "gclab/parts/sliding.h"   // one space, for compacting
