// What a piece of memory is for. The cache model counts the misses in each kind separately.
#pragma once

enum region_kind {
  REGION_HEAP, // objects, unless a collection is copying them between spaces
  REGION_FROM_SPACE,
  REGION_TO_SPACE,
  REGION_ROOTS,
  REGION_WORK_LIST,
  REGION_TABLES, // mark bits and other side tables
  REGION_INPUT,  // what a workload reads besides the heap: look-up keys, objects to let go of
};
