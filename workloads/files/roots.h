// The order of a file's roots. Where structures share objects, a depth-first collector lays those
// out for the structure that it meets first.
#pragma once

#include "workloads/files/formats.h"

// Takes the values of Java's live static fields out of their classes, and makes them the first
// roots. Otherwise an instance's reference to its class, which HotSpot does not follow, would lead
// a collector to them too early. The graph must be finished.
void dump_lift_statics(struct dump *dump);

// Doing it twice changes nothing.
void dump_reverse_roots(struct dump *dump);

// Of the objects that a walk from graph.starts visits, the share that a depth-first copy puts after
// another object once the roots are reversed.
double dump_share_that_roots_place(struct dump *dump);
