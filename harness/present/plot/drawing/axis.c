#include "harness/present/plot/drawing/axis.h"

#include "harness/present/plot/drawing/lettering.h"

struct fitting {
  struct ruler ruler;
  enum axis_scale scale;
  enum direction direction;
  double length;
};

double ruler_share(const struct ruler *ruler, double value) {
  return ruler->is_log ? log(value / ruler->low) / log(ruler->high / ruler->low)
                       : (value - ruler->low) / (ruler->high - ruler->low);
}

static struct reading along(const struct point *point, enum direction direction) {
  return direction == ACROSS ? point->x : point->y;
}

// A logarithmic axis cannot show zero, so it then becomes linear.
static void fit_range(struct fitting *self, const struct panel *panel) {
  double least = INFINITY, most = 0, lowest = INFINITY, highest = 0, with_text = 0;
  for (size_t i = 0; i < panel->point_count; i++) {
    const struct point *point = &panel->points[i];
    struct reading reading = along(point, self->direction);
    double end = fmax(reading.value, reading.high);
    least = fmin(least, reading.value);
    most = fmax(most, reading.value);
    lowest = fmin(lowest, fmin(reading.value, reading.low));
    highest = fmax(highest, end);
    if (point->text && self->direction == ACROSS)
      with_text =
          fmax(with_text, end / fmax(0.2, 1 - (text_width(point->text) + 1) / self->length));
  }
  struct ruler *ruler = &self->ruler;
  ruler->is_log =
      self->scale != SCALE_LINEAR && self->scale != SCALE_PERCENT && least > 0 && most > 0;
  if (ruler->is_log) {
    // A very wide interval runs off the frame, rather than squeeze the medians together.
    lowest = fmax(lowest, least / 2);
    highest = fmin(highest, most * 2);
    double margin = fmax(1.08, pow(highest / lowest, 0.05));
    ruler->low = lowest / margin;
    ruler->high = highest * margin;
  } else if (self->scale == SCALE_PERCENT) {
    ruler->high = fmax(100, with_text);
  } else {
    ruler->high = highest > 0 ? fmax(highest * 1.05, with_text) : 1;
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

// Ticks come in rising order. False if this one is too close to the last.
static bool add_tick(struct fitting *self, double value) {
  struct ruler *ruler = &self->ruler;
  if (!(value >= ruler->low && value <= (self->scale == SCALE_PERCENT ? 100 : ruler->high)))
    return true;
  struct tick tick = make_tick(value, self->scale);
  if (ruler->tick_count > 0) {
    const struct tick *last = &ruler->ticks[ruler->tick_count - 1];
    double apart = (ruler_share(ruler, value) - ruler_share(ruler, last->value)) * self->length;
    double labels = (text_width(last->label) + text_width(tick.label)) / 2;
    if (ruler->tick_count == MAX_TICKS || apart < (self->direction == UP ? 1.6 : labels + 1))
      return false;
  }
  ruler->ticks[ruler->tick_count++] = tick;
  return true;
}

static bool try_step(struct fitting *self, double step) {
  self->ruler.tick_count = 0;
  double first = ceil(self->ruler.low / step);
  for (int i = 0; i <= MAX_TICKS; i++)
    if (!add_tick(self, (first + i) * step))
      return false;
  return true;
}

static void tick_evenly(struct fitting *self) {
  static const double steps[] = {1, 2, 5, 10, 20, 50, 100};
  double span = self->ruler.high - self->ruler.low, unit = pow(10, floor(log10(span)) - 1);
  for (size_t i = 0; i < COUNT_OF(steps); i++)
    if (span / (steps[i] * unit) < 8 && try_step(self, steps[i] * unit))
      return;
}

// Ticks at the `multiples` of each power of `base`.
static bool try_powers(struct fitting *self, double base, const double *multiples, size_t count) {
  self->ruler.tick_count = 0;
  double first = floor(log(self->ruler.low) / log(base));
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
  bool is_narrow = self->ruler.high < 20 * self->ruler.low;
  for (size_t i = is_narrow ? 0 : 2; !is_size && i < COUNT_OF(decades); i++)
    if (try_powers(self, 10, decades[i].multiples, decades[i].count))
      return;
  for (int stride = 1; stride < 64; stride++)
    if (try_powers(self, pow(is_size ? 2 : 10, stride), (const double[]){1}, 1))
      return;
}

static void tick_at_points(struct fitting *self, const struct panel *panel) {
  for (double last = -INFINITY; last < INFINITY;) {
    double next = INFINITY;
    for (size_t i = 0; i < panel->point_count; i++) {
      double value = along(&panel->points[i], self->direction).value;
      next = value > last ? fmin(next, value) : next;
    }
    add_tick(self, next);
    last = next;
  }
}

// The last resort: the outermost numbers of two digits.
static void tick_at_ends(struct fitting *self) {
  struct ruler *ruler = &self->ruler;
  double high_unit = pow(10, floor(log10(ruler->high)) - 1);
  double low_unit = ruler->is_log ? pow(10, floor(log10(ruler->low)) - 1) : 1;
  ruler->tick_count = 0;
  add_tick(self, ceil(ruler->low / low_unit) * low_unit);
  add_tick(self, floor(ruler->high / high_unit) * high_unit);
}

struct ruler ruler_fit(const struct panel *panel, enum direction direction, double length) {
  struct fitting self = {.scale = direction == ACROSS ? panel->x.scale : panel->y.scale,
                         .direction = direction,
                         .length = length};
  fit_range(&self, panel);
  if (self.scale == SCALE_VALUES) {
    tick_at_points(&self, panel);
    return self.ruler;
  }
  bool is_wide = self.ruler.is_log && self.ruler.high > 3 * self.ruler.low;
  if (is_wide || (self.ruler.is_log && self.scale == SCALE_BYTES))
    tick_powers(&self);
  else
    tick_evenly(&self);
  if (self.ruler.tick_count < 2)
    tick_at_ends(&self);
  return self.ruler;
}
