#include "base/units.h"

#include "base/pool.h"

#include <math.h>

static int decimals_for(double value) {
  return fabs(value) < 9.995 ? 2 : fabs(value) < 99.95 ? 1 : 0;
}

static const char *fixed(double value, int decimals, const char *unit) {
  if (!isfinite(value))
    return "-";
  return fabs(value) >= 1e15 ? pool_format("%.2e%s", value, unit)
                             : pool_format("%.*f%s", decimals, value, unit);
}

// Divides by `step` until the value is short, and returns how many times it did.
static size_t scale(double *value, double step, size_t unit_count) {
  size_t unit = 0;
  for (; unit + 1 < unit_count && fabs(*value) >= step - 0.5; unit++)
    *value /= step;
  return unit;
}

const char *format_number(double value) {
  static const char *const units[] = {"", "k", "M", "G", "T"};
  if (value == 0)
    return "0";
  if (value > 0 && value < 0.0005)
    return "<.001";
  if (fabs(value) < 0.0995)
    return fixed(value, 3, "");
  size_t unit = fabs(value) < 9999.5 ? 0 : scale(&value, 1000, COUNT_OF(units));
  return fixed(value, decimals_for(value), units[unit]);
}

const char *format_whole(double count) {
  if (!(count >= 999.5 && count < 1e15))
    return fixed(count, 0, "");
  long long whole = llround(count), thousands = whole / 1000;
  return pool_format("%s,%03lld", format_whole((double)thousands), whole % 1000);
}

const char *format_duration(double ns) {
  static const char *const units[] = {" ns", " us", " ms", " s"};
  size_t unit = scale(&ns, 1000, COUNT_OF(units));
  return fixed(ns, ns == 0 ? 0 : decimals_for(ns), units[unit]);
}

const char *format_bytes(double bytes) {
  static const char *const units[] = {" B", " KiB", " MiB", " GiB", " TiB"};
  size_t unit = scale(&bytes, 1024, COUNT_OF(units));
  return fixed(bytes, unit == 0 || bytes == floor(bytes) ? 0 : decimals_for(bytes), units[unit]);
}

const char *format_percent(double share) {
  if (share > 0 && share < 0.0005)
    return "<0.1%";
  return fixed(share * 100, share != 0 && fabs(share) < 0.0995 ? 1 : 0, "%");
}

const char *format_whole_percent(double share) {
  return fixed(nearbyint(share * 100) + 0.0, 0, "%"); // adding zero turns -0 into 0
}

const char *format_multiple(double ratio) {
  if (ratio > 0 && ratio < 0.0005)
    return "<0.001x";
  return fixed(ratio, ratio < 0.0995 ? 3 : decimals_for(ratio), "x");
}
