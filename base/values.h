// The types that records, such as a result, are made of. A value may be missing, and then it says
// so: zeroed memory is an absent value, never a measured 0. Texts and lists live in the pool.
#pragma once

#include "base/pool.h"

#include <math.h>

// The first member of every value but a text, which is NULL if it is missing.
enum presence {
  ABSENT,  // it does not apply, or was not recorded: a file has no such key
  UNKNOWN, // a file has null; if it is a figure, a `reason` beside it says why it has no value
  PRESENT,
};

#define IS_PRESENT(value) ((value).presence == PRESENT)

struct number {
  enum presence presence;
  bool is_real; // a file shows it with a decimal point even if it is whole
  double value;
};

static const struct number unknown_number = {UNKNOWN};

// NAN and the infinities give an unknown number.
static inline struct number known(double value) {
  return isfinite(value) ? (struct number){PRESENT, false, value} : unknown_number;
}

static inline struct number known_count(uint64_t count) {
  return known((double)count);
}

static inline struct number known_real(double value) {
  return isfinite(value) ? (struct number){PRESENT, true, value} : unknown_number;
}

// For arithmetic: a missing number gives NAN, which every formatter shows as missing.
static inline double value_of(struct number number) {
  return IS_PRESENT(number) ? number.value : NAN;
}

// For whole numbers that a double would round, such as a seed.
struct integer {
  enum presence presence;
  int64_t value;
};

struct boolean {
  enum presence presence;
  bool value;
};

// For the rare text where a null says something that a missing key does not.
struct nullable_text {
  enum presence presence;
  const char *text;
};

static inline const char *text_or_empty(const char *text) {
  return text ? text : "";
}

// A missing text equals only another missing one.
bool texts_are_equal(const char *a, const char *b);

// The members of a list: `struct points { LIST_OF(struct point); };`. A missing list has no items.
// A copy of a list shares its items, so add to only one of the two.
#define LIST_OF(type)                                                                              \
  enum presence presence;                                                                          \
  __typeof__(type) *items;                                                                         \
  size_t count, capacity

// `list` points to the list, and is evaluated more than once. The rest is the new item.
#define LIST_ADD(list, ...)                                                                        \
  do {                                                                                             \
    (list)->presence = PRESENT;                                                                    \
    (list)->items = pool_grow((list)->items, (list)->count, &(list)->capacity,                     \
                              sizeof(__typeof__(*(list)->items)));                                 \
    (list)->items[(list)->count] = (__VA_ARGS__);                                                  \
    (list)->count++;                                                                               \
  } while (0)

// Loops over a list, with `name` as a copy of each item or as a pointer to it. The body must not
// add to the list.
#define FOR_EACH(name, list)                                                                       \
  for (__typeof__(*(list).items) name, *name##_at = (list).items;                                  \
       name##_at && name##_at < (list).items + (list).count && (name = *name##_at, true);          \
       name##_at++)
#define FOR_EACH_POINTER(name, list)                                                               \
  for (__typeof__(*(list).items) *name = (list).items; name && name < (list).items + (list).count; \
       name++)

// A NULL-terminated array of texts.
#define TEXT_LIST(...) ((const char *const[]){__VA_ARGS__, NULL})

struct texts {
  LIST_OF(const char *);
};

bool texts_hold(struct texts texts, const char *text);
// Adds the text unless the list has it already. Returns its index.
size_t texts_add_new(struct texts *texts, const char *text);

// The same for a text that is made as printf would make it.
__attribute__((format(printf, 2, 3))) void texts_add_format(struct texts *texts, const char *format,
                                                            ...);

// The texts with the separator between each two. An empty list gives "".
const char *texts_joined(struct texts texts, const char *separator);

struct doubles {
  LIST_OF(double);
};

// Named values, in order, for the places where a file format leaves the keys open.
struct properties {
  LIST_OF(struct property);
};

enum property_type {
  PROPERTY_NULL,
  PROPERTY_BOOLEAN, // `number` is 0 or 1
  PROPERTY_NUMBER,
  PROPERTY_TEXT,
  PROPERTY_GROUP, // `members` have names
  PROPERTY_LIST,  // `members` have none
};

struct property {
  const char *name;
  enum property_type type;
  struct number number;
  const char *text;
  struct properties members;
};

// NULL if there is no property of that name.
const struct property *property_find(const struct properties *properties, const char *name);
// NAN if it is no number.
double property_number(const struct properties *properties, const char *name);
// "" if it is no text.
const char *property_text(const struct properties *properties, const char *name);

// Each replaces the property of that name, or adds one at the end. The first takes the property as
// it is. The others copy the name and the text, and a missing value gives PROPERTY_NULL.
void property_set(struct properties *properties, struct property property);
void property_set_number(struct properties *properties, const char *name, struct number number);
void property_set_text(struct properties *properties, const char *name, const char *text);

// By value, so that 1 equals 1.0 and the order of names does not count. NULL equals only NULL.
bool property_equals(const struct property *a, const struct property *b);
bool properties_are_equal(const struct properties *a, const struct properties *b);
