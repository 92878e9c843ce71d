// The shape of the modelled caches: three levels and a TLB. The modelled core goes with them.
#pragma once

#include "harness/measure/model/core/core_parts.h"

enum cache_level { LEVEL_L1, LEVEL_L2, LEVEL_LLC, LEVEL_COUNT };

struct level_geometry {
  size_t bytes, ways;
};

struct cache_geometry {
  const char *name; // a preset's, "host" or "custom"; it names the caches, whatever the core
  size_t line_bytes;
  struct level_geometry levels[LEVEL_COUNT];
  size_t tlb_entries, tlb_ways, page_bytes;
  struct core_parameters core;
  struct core_origin core_origin;
};

// Reads a preset's name, "host", or parts such as "l1=32K/8,l2=1M/16,llc=8M/16,dtlb=1536/12,
// line=64,page=4K,window=96". Parts change the preset that stands before them, or else "reference",
// which is also what NULL means. It measures nothing: "host" leaves the core's parameters open, at
// their reference values, until core_calibrate is called.
bool cache_geometry_parse(const char *spec, struct cache_geometry *geometry, struct error *error);

// A result's context.cache_model.
struct modelled_caches cache_geometry_describe(const struct cache_geometry *geometry);

// Sets the name, the line size and the three levels to what hwloc reports for the measuring CPU,
// or fails if that makes no sense. hwloc knows no TLBs, so that part stays as it is.
bool host_geometry_read(struct cache_geometry *geometry, struct error *error);

// Measures the core's open parameters on `cpu`, in a child process and in under a second. One that
// cannot be measured, or comes out implausible, keeps its reference value, and a warning says so.
// With none open, it does nothing.
void core_calibrate(struct cache_geometry *geometry, int cpu);
