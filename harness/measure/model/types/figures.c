// Turns the ledger's bookings into a result's by_type and by_field.
#include "harness/measure/model/types/ledger.h"

#include "collectors/runtime/type_numbers.h"

// A Java heap has thousands of types, and a result has them for each phase of each case.
enum { MOST_NAMED_TYPES = 24, TYPES_WITH_FIELDS = 5, MOST_NAMED_FIELDS = 3 };

struct named_sum {
  const char *name;
  struct bookings parts;
  struct booking sum;
};

struct named_sums {
  LIST_OF(struct named_sum);
};

static const char *type_in(struct booking booking) {
  if (booking.type < FIRST_TYPE)
    return booking.type == NO_OBJECT ? NO_OBJECT_NAME : UNTYPED_NAME;
  return pool_utf8(type_numbers.types[booking.type].type.name);
}

// NULL if none is known. A field without a name, such as an array's element, goes by its holder's.
static const char *field_in(struct booking booking) {
  if (booking.holder < FIRST_TYPE)
    return booking.holder == NO_OBJECT ? NULL : UNTYPED_NAME;
  const struct numbered_type *holder = &type_numbers.types[booking.holder];
  const char *field =
      booking.field < holder->named_fields ? holder->type.fields[booking.field] : "";
  return pool_utf8(pool_format("%s%s%s", holder->type.name, *field ? "." : "", field));
}

static void add_to(struct booking *sum, struct booking part) {
  for (size_t tally = 0; tally < TALLY_COUNT; tally++)
    sum->tallies[tally] += part.tallies[tally];
  sum->waiting += part.waiting;
}

// The longest wait comes first, and among equal waits the most misses.
static struct named_sums sums_by(struct bookings bookings, const char *(*name_in)(struct booking)) {
  struct {
    LISTS_BY_KEY(struct bookings);
  } alike = {0};
  FOR_EACH (booking, bookings) {
    const char *name = name_in(booking);
    if (name)
      ADD_UNDER_KEY(&alike, name, booking);
  }
  struct named_sums sums = {0};
  FOR_EACH (parts, alike) {
    struct named_sum named = {alike.keys.items[sums.count], parts};
    FOR_EACH (booking, parts)
      add_to(&named.sum, booking);
    LIST_ADD(&sums, named);
  }
  LIST_SORT(named, sums, -(double)named.sum.tallies[TALLY_L1_MISSES]);
  LIST_SORT(named, sums, -named.sum.waiting);
  return sums;
}

static struct named_misses in_figures(const char *name, struct booking sum, double cycles) {
  struct named_misses figures = {name, misses_from(sum.tallies)};
  figures.misses.waiting_cycles = known(cycles);
  return figures;
}

static struct miss_breakdown leading_fields(struct bookings of_type, double scale) {
  struct miss_breakdown fields = {0};
  FOR_EACH (field, sums_by(of_type, field_in))
    if (fields.count < MOST_NAMED_FIELDS) {
      LIST_ADD(&fields, in_figures(field.name, field.sum, floor(field.sum.waiting * scale)));
      fields.items[fields.count - 1].misses.accesses = (struct number){ABSENT};
    }
  return fields;
}

static struct named_sums with_the_rest_as_one(struct named_sums all) {
  struct named_sums kept = {0};
  struct named_sum rest = {OTHER_TYPES_NAME};
  FOR_EACH (type, all)
    if (kept.count < MOST_NAMED_TYPES || !is_type_name(type.name))
      LIST_ADD(&kept, type);
    else
      add_to(&rest.sum, type.sum);
  if (kept.count < all.count)
    LIST_ADD(&kept, rest);
  return kept;
}

// The waits come from the core's samples, so they are scaled to the phase's estimate. It is their
// running total that is rounded, so that they add up to it exactly.
void type_figures_add(struct model_figures *figures, struct bookings bookings) {
  if (!LIST_ANY(booking, bookings, booking.type >= FIRST_TYPE))
    return;
  double cycles = figures->estimated_cycles.value - figures->cycles_by_cause.computing.value;
  double all = 0, so_far = 0;
  FOR_EACH (booking, bookings)
    all += booking.waiting;
  if (all == 0 && cycles > 0)
    LIST_ADD(&bookings, (struct booking){NO_OBJECT, .waiting = all = cycles});
  double scale = all > 0 ? cycles / all : 0;
  FOR_EACH (type, with_the_rest_as_one(sums_by(bookings, type_in))) {
    double before = round(so_far * scale);
    so_far += type.sum.waiting;
    LIST_ADD(&figures->by_type, in_figures(type.name, type.sum, round(so_far * scale) - before));
    if (figures->by_field.count == TYPES_WITH_FIELDS)
      continue;
    struct miss_breakdown fields = leading_fields(type.parts, scale);
    if (fields.count > 0)
      LIST_ADD(&figures->by_field, (struct named_breakdown){type.name, fields});
  }
}
