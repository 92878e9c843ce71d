// What a graph or a program needs. Each of these headers explains its own names. Those that start
// with gclab_ or GCLAB_ are gclab's own: they are there for the inline functions, and may change.
#pragma once

#include "gclab/version.h"

#include "gclab/parts/graph.h"     // how a graph describes its objects
#include "gclab/parts/mutator.h"   // how a program allocates, reads and writes
#include "gclab/parts/random.h"    // seeded random numbers
#include "gclab/parts/traversal.h" // for a graph that has look-ups
#include "gclab/parts/workload.h"  // struct workload, which your file fills in
