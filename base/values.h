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

// NOLINTBEGIN(bugprone-macro-parentheses): `name` is declared, so it cannot stand in parentheses
// Each loops over the items that the list has now, with `name` as a copy of the item or as a
// pointer to it. The outer loop runs once, so that `list` may be a call.
#define FOR_EACH_POINTER(name, list)                                                               \
  for (__typeof__(list) name##_all = (list), *name##_of = &name##_all; name##_of;                  \
       name##_of = NULL)                                                                           \
    for (__typeof__(*name##_all.items) *name = name##_all.items;                                   \
         name && name < name##_all.items + name##_all.count; name++)
#define FOR_EACH(name, list)                                                                       \
  for (__typeof__(list) name##_all = (list), *name##_of = &name##_all; name##_of;                  \
       name##_of = NULL)                                                                           \
    for (__typeof__((void)0, *name##_all.items) name, *name##_at = (void *)name##_all.items;       \
         name##_at && name##_at < name##_all.items + name##_all.count &&                           \
         (name = *name##_at, true);                                                                \
         name##_at++)
// NOLINTEND(bugprone-macro-parentheses)

// Questions about a list's items, as in LIST_ANY(entry, cases, entry->status == CASE_OK): whether
// any meets the condition; the first that does, or else a zero; and a new list of all that do.
#define LIST_ANY(name, list, ...)                                                                  \
  ({                                                                                               \
    bool name##_is_met = false;                                                                    \
    FOR_EACH (name, list)                                                                          \
      if ((name##_is_met = (__VA_ARGS__)))                                                         \
        break;                                                                                     \
    name##_is_met;                                                                                 \
  })
#define LIST_FIND(name, list, ...)                                                                 \
  ({                                                                                               \
    __typeof__(*(list).items) name##_found = {0};                                                  \
    (void)LIST_ANY(name, list, (__VA_ARGS__) && (name##_found = name, true));                      \
    name##_found;                                                                                  \
  })
#define LIST_WHERE(name, list, ...)                                                                \
  ({                                                                                               \
    __typeof__((void)0, list) name##_kept = {PRESENT};                                             \
    FOR_EACH (name, list)                                                                          \
      if (__VA_ARGS__)                                                                             \
        LIST_ADD(&name##_kept, name);                                                              \
    name##_kept;                                                                                   \
  })

// Puts the items in rising order of a number, such as `point.x`. Equal ones keep their order.
#define LIST_SORT(name, list, ...)                                                                 \
  do {                                                                                             \
    struct doubles name##_keys = {0};                                                              \
    FOR_EACH (name, list)                                                                          \
      LIST_ADD(&name##_keys, (double)(__VA_ARGS__));                                               \
    sort_by_keys((list).items, sizeof(__typeof__(*(list).items)), name##_keys.items,               \
                 (list).count);                                                                    \
  } while (0)
void sort_by_keys(void *items, size_t item_bytes, const double *keys, size_t count);

// A NULL-terminated array of texts.
#define TEXT_LIST(...) ((const char *const[]){__VA_ARGS__, NULL})

// texts_add_new keeps a hash table of the list, so that it and the searches take constant time.
// That makes such a list the one index by key. After a first call, change the list only by adding
// to it.
struct texts {
  LIST_OF(const char *);
  struct text_table *table;
};

#define NOT_FOUND SIZE_MAX

// The first place of the text in the list, or NOT_FOUND.
size_t texts_find(struct texts texts, const char *text);
bool texts_hold(struct texts texts, const char *text);
// Adds the text unless the list has it already. Returns its place.
size_t texts_add_new(struct texts *texts, const char *text);

// The same for a text that is made as printf would make it.
#define texts_add_format(texts, ...) texts_add_new(texts, pool_format(__VA_ARGS__))

// The texts with the separator between each two. An empty list gives "".
const char *texts_joined(struct texts texts, const char *separator);

// Lists that are filed under texts, in the order in which those first came:
// `struct points_by_name { LISTS_BY_KEY(struct points); };`.
#define LISTS_BY_KEY(type)                                                                         \
  LIST_OF(type);                                                                                   \
  struct texts keys

// Adds an item to the list with that key, which is started if it is new.
#define ADD_UNDER_KEY(lists, key, ...)                                                             \
  do {                                                                                             \
    size_t key_place = texts_add_new(&(lists)->keys, key);                                         \
    if (key_place == (lists)->count)                                                               \
      LIST_ADD(lists, (__typeof__(*(lists)->items)){0});                                           \
    LIST_ADD(&(lists)->items[key_place], __VA_ARGS__);                                             \
  } while (0)
// The list with that key, or else an empty one.
#define LIST_UNDER_KEY(lists, key)                                                                 \
  ({                                                                                               \
    size_t key_place = texts_find((lists).keys, key);                                              \
    key_place < (lists).count ? (lists).items[key_place] : (__typeof__(*(lists).items)){0};        \
  })

struct places {
  LIST_OF(size_t);
};

struct places_by_key {
  LISTS_BY_KEY(struct places);
};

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
