// For the built-in sliding compactors. What they all share is in api/gclab/parts/sliding.h.
#pragma once

#include "collectors/marking/marker.h"
#include "gclab/parts/sliding.h"

// Takes the rest of the limit as the space, once the marker has been prepared.
bool sliding_take_space(struct sliding_heap *self);
