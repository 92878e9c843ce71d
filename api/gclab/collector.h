// What every collector needs. Each of these headers explains its own names.
#pragma once

#include "gclab/version.h"

#include "base/options.h"                 // options and their settings
#include "collectors/runtime/access.h"    // load, store and prefetch
#include "collectors/runtime/bitmap.h"    // a bit for each word
#include "collectors/runtime/collector.h" // struct collector, which your file fills in
#include "collectors/runtime/heap.h"      // the roots, and memory to work in
#include "collectors/runtime/object.h"    // headers, references and immediates
#include "gclab/parts/visitor.h" // the loop over an object's fields
#include "collectors/runtime/work_list.h" // a stack of pending work
