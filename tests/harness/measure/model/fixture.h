// An arena and a model for tests that make up their own trace. No address is ever dereferenced.
#pragma once

#include "collectors/runtime/trace.h"
#include "harness/measure/model/cache_model.h"
#include "harness/result/fields.h"
#include "tests/support/unit.h"

#include <jansson.h>

enum { LINE = 64 };

static struct arena arena;
static struct cache_geometry geometry;
static struct cache_model *model;
static json_t *counts;
static bool asks_for_huge_pages;

static inline void begin_in(const char *spec, uintptr_t base, size_t lower_bytes) {
  struct error error;
  if (!cache_geometry_parse(spec, &geometry, &error))
    fail_msg("%s", error.message);
  arena = (struct arena){.base = (char *)base,
                         .lower_bytes = lower_bytes,
                         .total_bytes = 2 * lower_bytes,
                         .huge_pages = asks_for_huge_pages};
  model = cache_model_create(&geometry, &arena, true);
  cache_model_charge(model, 0);
  trace_step(STEP_OTHER);
}

static inline void begin(const char *spec) {
  begin_in(spec, GIB, 64 * MIB);
}

static inline void end(void) {
  cache_model_destroy(model);
  json_decref(counts);
  counts = NULL;
}

static inline void add_region(size_t offset, size_t bytes, enum region_kind kind) {
  arena.regions[arena.region_count++] = (struct region){offset, bytes, kind};
}

static inline const void *address_of(size_t offset) {
  return (const void *)((uintptr_t)arena.base + offset);
}

static inline void use_line(size_t line) {
  trace_access(address_of(line * LINE));
}

// The tests look at the figures as a file has them, which checks their keys too.
static inline json_t *accounts_json(unsigned mask) {
  struct model_figures figures = cache_model_figures(model, mask);
  return record_to_json(&model_shape, &figures);
}

static inline void read_accounts(unsigned mask) {
  json_decref(counts);
  counts = accounts_json(mask);
}

static inline json_int_t whole_number(const json_t *value) {
  assert_true(json_is_integer(value));
  return json_integer_value(value);
}

static inline json_int_t total(const char *figure) {
  return whole_number(json_object_get(counts, figure));
}

static inline json_int_t member(const char *group, const char *key) {
  return whole_number(json_object_get(json_object_get(counts, group), key));
}

// A row that is left out stands for zeros.
static inline json_int_t part(const char *split, const char *row, const char *figure) {
  const json_t *figures = json_object_get(json_object_get(counts, split), row);
  return figures ? whole_number(json_object_get(figures, figure)) : 0;
}

static inline json_int_t curve_at(size_t bytes) {
  const json_t *curve = json_object_get(counts, "curve");
  for (size_t i = 0; i < json_array_size(curve); i++)
    if (whole_number(json_array_get(json_array_get(curve, i), 0)) == (json_int_t)bytes)
      return whole_number(json_array_get(json_array_get(curve, i), 1));
  return -1;
}
