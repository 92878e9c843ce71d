// What every collector needs. Each of these headers explains its own names. Those that start with
// gclab_ or GCLAB_ are gclab's own: they are there for the inline functions, and may change.
#pragma once

#include "gclab/version.h"

#include "gclab/parts/access.h"    // load, store and prefetch
#include "gclab/parts/bitmap.h"    // a bit for each word
#include "gclab/parts/collector.h" // struct collector, which your file fills in
#include "gclab/parts/heap.h"      // the roots, and memory to work in
#include "gclab/parts/object.h"    // headers, references and immediates
#include "gclab/parts/options.h"   // options and their settings
#include "gclab/parts/visitor.h"   // the loop over an object's fields
#include "gclab/parts/work_list.h" // a stack of pending work
