#include "harness/present/plot/drawing/style.h"

// Six are Okabe and Ito's. Each of the others was picked to lie as far as can be from all before
// it, in CIELAB, under normal sight and under simulated protanopia, deuteranopia and tritanopia.
static const struct {
  const char *name;
  unsigned colour;
  enum collector_family family;
} colours[] = {
    {"cheney", 0x0072B2, FAMILY_COPYING},          {"dfs", 0xD55E00, FAMILY_COPYING},
    {"hot-cold", 0x009E73, FAMILY_COPYING},        {"vector", 0xCC79A7, FAMILY_COPYING},
    {"vector-tuned", 0x56B4E9, FAMILY_COPYING},    {"dfs-interleaved", 0xE69F00, FAMILY_COPYING},
    {"boehm", 0x000000, FAMILY_BASELINE},          {"none", 0xBBBBBB, FAMILY_BASELINE},
    {"mark-sweep", 0x663311, FAMILY_SWEEPING},     {"generational", 0x112288, FAMILY_COPYING},
    {"malloc", 0x554455, FAMILY_BASELINE},         {"lisp2", 0xDDCC77, FAMILY_COMPACTING},
    {"immix", 0x7755DD, FAMILY_SWEEPING},          {"reference-sweep", 0xDD1144, FAMILY_COUNTING},
    {"hierarchical", 0xAACC99, FAMILY_COPYING},    {"compressor", 0xAA0088, FAMILY_COMPACTING},
    {"cheney-prefetch", 0x8899FF, FAMILY_COPYING}, {"two-finger", 0x994400, FAMILY_COMPACTING},
    {"snapshot", 0x886677, FAMILY_SWEEPING},       {"threaded", 0xBB9944, FAMILY_COMPACTING},
    {"refcount", 0x557744, FAMILY_COUNTING},       {"first-touch", 0x99DDDD, FAMILY_BASELINE},
    {"shuffle", 0x777777, FAMILY_BASELINE},        {"concurrent", 0x77AA66, FAMILY_CONCURRENT},
};

// A collector that is not listed above gets one of these, by its name.
static const unsigned spare_colours[] = {0x661122, 0xFFAACC, 0x552255};

// Circle, square, triangle, diamond and upturned triangle, filled then open; pentagons; a cross.
static const int markers[] = {7, 5, 9, 13, 11, 6, 4, 8, 12, 10, 15, 14, 2};

enum { DASH_TYPES = 5 };

// The number of entries if it is not listed.
static size_t index_of(const char *collector_name) {
  size_t index = 0;
  while (index < COUNT_OF(colours) && !name_equals(colours[index].name, collector_name))
    index++;
  return index;
}

struct series_style collector_style(const char *collector_name, size_t variant) {
  size_t index = index_of(collector_name);
  bool listed = index < COUNT_OF(colours);
  for (const char *letter = collector_name; !listed && *letter; letter++)
    index += (unsigned char)*letter;
  return (struct series_style){
      listed ? colours[index].colour : spare_colours[index % COUNT_OF(spare_colours)],
      markers[(index + variant) % COUNT_OF(markers)], 1 + (int)(variant % DASH_TYPES)};
}

// The colours are Okabe and Ito's. The markers differ too, so the families can be told apart in
// grey.
static const struct {
  const char *name;
  struct series_style style;
} families[] = {
    [FAMILY_COPYING] = {"copying", {0x0072B2, 7, 1}},
    [FAMILY_SWEEPING] = {"sweeping", {0xD55E00, 5, 1}},
    [FAMILY_COMPACTING] = {"compacting", {0x009E73, 9, 1}},
    [FAMILY_COUNTING] = {"counting", {0xCC79A7, 13, 1}},
    [FAMILY_CONCURRENT] = {"concurrent", {0xE69F00, 11, 1}},
    [FAMILY_BASELINE] = {"library", {0x000000, 4, 1}},
    [FAMILY_OTHER] = {"other", {0x56B4E9, 15, 1}},
    [FAMILY_SEVERAL] = {"several families", {0x000000, 3, 1}},
};

enum collector_family collector_family_of(const char *collector_name) {
  size_t index = index_of(collector_name);
  return index < COUNT_OF(colours) ? colours[index].family : FAMILY_OTHER;
}

const char *family_name(enum collector_family family) {
  return families[family].name;
}

struct series_style family_style(enum collector_family family) {
  return families[family].style;
}

struct series_style piece_style(size_t piece) {
  static const unsigned shades[] = {0x2F4B8F, 0xF6E7B4, 0xC9663B, 0x9CCFC0,
                                    0x2B0F26, 0x8C9BD9, 0x5C6B2F};
  return (struct series_style){shades[piece % COUNT_OF(shades)], markers[0], 1};
}

struct series_style cause_style(size_t cause) {
  static const unsigned shades[] = {0xF2E3A0, 0x55102F, 0x88B8E6, 0x1E7048};
  return (struct series_style){shades[cause % COUNT_OF(shades)], markers[0], 1};
}

struct series_style neutral_style(void) {
  return (struct series_style){0x888888, 6, 1};
}
