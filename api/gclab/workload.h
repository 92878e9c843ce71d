// What a graph or a program needs. Each of these headers explains its own names.
#pragma once

#include "gclab/version.h"

#include "base/random.h"                // seeded random numbers
#include "collectors/runtime/mutator.h" // how a program allocates, reads and writes
#include "workloads/graph.h"            // how a graph describes its objects
#include "workloads/programs/boxes.h"   // boxed numbers
#include "workloads/traversal.h"        // for a graph that has look-ups
#include "workloads/workload.h"         // struct workload, which your file fills in
