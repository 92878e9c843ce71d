// Marking, in any of gclab's orders.
#pragma once

#include "gclab/collector.h"

#include "gclab/parts/marker.h"
