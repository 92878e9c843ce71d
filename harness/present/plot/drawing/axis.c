#include "harness/present/plot/drawing/page.h"

#include "harness/present/plot/drawing/lettering.h"

struct fitting {
  struct fitted_axis axis;
  enum axis_scale scale;
  enum axis_direction direction;
  double length;
};

double axis_share(const struct fitted_axis *axis, double value) {
  if (axis->is_log_of_one_more)
    return (log1p(value) - log1p(axis->low)) / (log1p(axis->high) - log1p(axis->low));
  return axis->is_log ? log(value / axis->low) / log(axis->high / axis->low)
                      : (value - axis->low) / (axis->high - axis->low);
}

static struct estimate along(const struct plot_point *point, enum axis_direction direction) {
  return direction == AXIS_X ? point->x : point->y;
}

// A logarithmic axis cannot show zero, so it then becomes linear.
static void fit_range(struct fitting *self, const struct panel *panel) {
  double least = INFINITY, most = 0, lowest = INFINITY, highest = 0, with_text = 0;
  FOR_EACH_POINTER (point, panel->points) {
    struct estimate estimate = along(point, self->direction);
    double end = fmax(estimate.value, estimate.high);
    least = fmin(least, estimate.value);
    most = fmax(most, estimate.value);
    lowest = fmin(lowest, fmin(estimate.value, estimate.low));
    highest = fmax(highest, end);
    if (point->text && self->direction == AXIS_X)
      with_text =
          fmax(with_text, end / fmax(0.2, 1 - (text_width(point->text) + 1) / self->length));
  }
  struct fitted_axis *axis = &self->axis;
  if (self->scale == SCALE_SHARES) {
    *axis = (struct fitted_axis){(1 + least) / 1.2 - 1, (1 + most) * 1.2 - 1,
                                 .is_log_of_one_more = true};
    return;
  }
  axis->is_log =
      self->scale != SCALE_LINEAR && self->scale != SCALE_PERCENT && least > 0 && most > 0;
  if (axis->is_log) {
    // A very wide interval runs off the frame, rather than squeeze the medians together.
    lowest = fmax(lowest, least / 2);
    highest = fmin(highest, most * 2);
    double margin = fmax(1.08, pow(highest / lowest, 0.05));
    axis->low = lowest / margin;
    axis->high = highest * margin;
  } else if (self->scale == SCALE_PERCENT) {
    axis->high = fmax(100, with_text);
  } else {
    axis->high = highest > 0 ? fmax(highest * 1.05, with_text) : 1;
  }
}

static struct tick make_tick(double value, enum axis_scale scale) {
  static const char *const prefixes[] = {"", "k", "M", "G"}, *const sizes[] = {"", "K", "M", "G"};
  bool is_size = scale == SCALE_BYTES;
  struct tick tick = {.value = value};
  size_t power = 0;
  for (; power < 3 && value >= (is_size ? 1024 : power ? 1e3 : 1e4); power++)
    value /= is_size ? 1024 : 1e3;
  int digits = scale == SCALE_VALUES && value < 100 ? 3 : 4;
  snprintf(tick.label, sizeof tick.label, "%.*g%s", digits, value,
           (is_size ? sizes : prefixes)[power]);
  return tick;
}

// Ticks must be added in rising order. One outside the range is ignored. Returns false if this one
// is too close to the last.
static bool add_tick(struct fitting *self, double value) {
  struct fitted_axis *axis = &self->axis;
  if (!(value >= axis->low && value <= (self->scale == SCALE_PERCENT ? 100 : axis->high)))
    return true;
  struct tick tick = make_tick(value, self->scale);
  if (axis->tick_count > 0) {
    const struct tick *last = &axis->ticks[axis->tick_count - 1];
    double apart = (axis_share(axis, value) - axis_share(axis, last->value)) * self->length;
    double labels = (text_width(last->label) + text_width(tick.label)) / 2;
    if (axis->tick_count == MAX_TICKS || apart < (self->direction == AXIS_Y ? 1.6 : labels + 1))
      return false;
  }
  axis->ticks[axis->tick_count++] = tick;
  return true;
}

static bool try_step(struct fitting *self, double step) {
  self->axis.tick_count = 0;
  double first = ceil(self->axis.low / step);
  for (int i = 0; i <= MAX_TICKS; i++)
    if (!add_tick(self, (first + i) * step))
      return false;
  return true;
}

static void tick_evenly(struct fitting *self) {
  static const double steps[] = {1, 2, 5, 10, 20, 50, 100};
  double span = self->axis.high - self->axis.low, unit = pow(10, floor(log10(span)) - 1);
  for (size_t i = 0; i < COUNT_OF(steps); i++)
    if (span / (steps[i] * unit) < 8 && try_step(self, steps[i] * unit))
      return;
}

// Ticks at the `multiples` of each power of `base`.
static bool try_powers(struct fitting *self, double base, const double *multiples, size_t count) {
  self->axis.tick_count = 0;
  double first = floor(log(self->axis.low) / log(base));
  for (int i = 0; i <= MAX_TICKS + 1; i++)
    for (size_t j = 0; j < count; j++)
      if (!add_tick(self, multiples[j] * pow(base, first + i)))
        return false;
  return true;
}

static void tick_powers(struct fitting *self) {
  static const struct {
    size_t count;
    double multiples[7];
  } decades[] = {{7, {1, 1.5, 2, 3, 4, 5, 7}}, {4, {1, 2, 3, 5}}, {3, {1, 2, 5}}, {2, {1, 3}}};
  bool is_size = self->scale == SCALE_BYTES;
  bool is_narrow = self->axis.high < 20 * self->axis.low;
  for (size_t i = is_narrow ? 0 : 2; !is_size && i < COUNT_OF(decades); i++)
    if (try_powers(self, 10, decades[i].multiples, decades[i].count))
      return;
  for (int stride = 1; stride < 64; stride++)
    if (try_powers(self, pow(is_size ? 2 : 10, stride), (const double[]){1}, 1))
      return;
}

static void tick_at_points(struct fitting *self, const struct panel *panel) {
  struct doubles values = {0};
  FOR_EACH_POINTER (point, panel->points)
    if (isfinite(along(point, self->direction).value))
      LIST_ADD(&values, along(point, self->direction).value);
  LIST_SORT(value, values, value);
  FOR_EACH (value, values)
    add_tick(self, value); // which refuses a second one in the same place
}

// If no regular ticks fit, these two do: the lowest and the highest value in the range that have
// two significant digits.
static void tick_at_ends(struct fitting *self) {
  struct fitted_axis *axis = &self->axis;
  double high_unit = pow(10, floor(log10(axis->high)) - 1);
  double low_unit = axis->is_log ? pow(10, floor(log10(axis->low)) - 1) : 1;
  axis->tick_count = 0;
  add_tick(self, ceil(axis->low / low_unit) * low_unit);
  add_tick(self, floor(axis->high / high_unit) * high_unit);
}

// Panels of bars stand close together. A last label of 400 that stuck out would run into the next
// panel's 0, and read as 4000.
static void make_room_for_last_tick(struct fitting *self) {
  const double most_overhang = 0.4;
  const struct tick *last = &self->axis.ticks[self->axis.tick_count - 1];
  double inside = text_width(last->label) / 2 - most_overhang;
  self->axis.high = fmax(self->axis.high, last->value / fmax(0.5, 1 - inside / self->length));
}

struct fitted_axis axis_fit(const struct panel *panel, enum axis_direction direction,
                            double length) {
  struct fitting self = {.scale = direction == AXIS_X ? panel->x.scale : panel->y.scale,
                         .direction = direction,
                         .length = length};
  fit_range(&self, panel);
  if (self.scale == SCALE_VALUES || self.scale == SCALE_SHARES) {
    tick_at_points(&self, panel);
    return self.axis;
  }
  bool is_wide = self.axis.is_log && self.axis.high > 3 * self.axis.low;
  if (is_wide || (self.axis.is_log && self.scale == SCALE_BYTES))
    tick_powers(&self);
  else
    tick_evenly(&self);
  if (self.axis.tick_count < 2)
    tick_at_ends(&self);
  if (direction == AXIS_X && self.scale == SCALE_LINEAR && self.axis.tick_count > 0)
    make_room_for_last_tick(&self);
  return self.axis;
}
