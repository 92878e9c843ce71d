// What each collection costs against what the program then costs: a labelled point for each
// collector, and the Pareto front.
#include "harness/present/plot/kinds/kinds.h"

// Points are merged if they are within this share of both axes' lengths, which is about a marker's.
#define MERGED_SHARE 0.02
// An axis spans at least this factor, so that small differences look small.
#define LEAST_SPAN 3.0
// This share of an axis is left free at each end, for the labels.
#define LABEL_MARGIN 0.08

struct tradeoff {
  struct plotter *plotter;
  struct plot_figure *figure;
  struct panel *panel;
  struct contest collection, program;
  struct cases shown;
};

enum { ALONG_X, ALONG_Y };

// Collectors that leave one layout share one traversal time, since any gap between theirs is noise.
static struct estimate coordinate(const struct tradeoff *self, int axis,
                                  const struct result_case *entry) {
  const struct contest *contest = axis == ALONG_X ? &self->collection : &self->program;
  return cost_estimate(time_cost(contest->phase), contest_entrant_for(contest, entry));
}

struct range {
  double least, most;
};

static struct range range_of(const struct tradeoff *self, int axis, struct cases cases) {
  struct range range = {INFINITY, 0};
  FOR_EACH (entry, cases) {
    double value = coordinate(self, axis, entry).value;
    range = (struct range){fmin(range.least, value), fmax(range.most, value)};
  }
  return range;
}

// What the axis shows at least.
static struct range roomy_range(const struct tradeoff *self, int axis) {
  struct range range = range_of(self, axis, self->shown);
  double span = range.most / range.least;
  double margin = fmax(pow(span, LABEL_MARGIN), sqrt(LEAST_SPAN / span));
  return (struct range){range.least / margin, range.most * margin};
}

static bool would_coincide(const struct tradeoff *self, struct cases cluster,
                           const struct result_case *entry) {
  for (int axis = ALONG_X; axis <= ALONG_Y; axis++) {
    struct range whole = roomy_range(self, axis), part = range_of(self, axis, cluster);
    double value = coordinate(self, axis, entry).value;
    double most_apart = fmax(CLOSE_RATIO, pow(whole.most / whole.least, MERGED_SHARE));
    if (fmax(part.most, value) > most_apart * fmin(part.least, value))
      return false;
  }
  return true;
}

static struct case_groups clusters_of(const struct tradeoff *self) {
  struct case_groups clusters = {0};
  FOR_EACH (entry, self->shown) {
    size_t home = 0;
    while (home < clusters.count && !would_coincide(self, clusters.items[home], entry))
      home++;
    if (home == clusters.count)
      LIST_ADD(&clusters, (struct cases){0});
    LIST_ADD(&clusters.items[home], entry);
  }
  return clusters;
}

// In the middle of its members, with an interval that spans all of theirs.
static struct estimate cluster_coordinate(const struct tradeoff *self, int axis,
                                          struct cases cluster) {
  struct range range = range_of(self, axis, cluster);
  struct estimate merged = estimate_exact((range.least + range.most) / 2);
  FOR_EACH (entry, cluster) {
    struct estimate own = coordinate(self, axis, entry);
    merged.low = fmin(merged.low, own.low);
    merged.high = fmax(merged.high, own.high);
  }
  return merged;
}

static size_t family_series(struct plot_figure *figure, struct cases cluster) {
  enum collector_family family = collector_family_of(cluster.items[0]->spec.collector_name);
  for (size_t i = 1; i < cluster.count; i++)
    if (collector_family_of(cluster.items[i]->spec.collector_name) != family)
      family = FAMILY_SEVERAL;
  return figure_series(figure, family_name(family), family_style(family));
}

// The script draws a ring around a point whose shade is 1.
static void add_cluster(const struct tradeoff *self, struct cases cluster, struct cases front) {
  struct plot_point point = {family_series(self->figure, cluster),
                             cluster_coordinate(self, ALONG_X, cluster),
                             cluster_coordinate(self, ALONG_Y, cluster)};
  FOR_EACH (entry, cluster) {
    const char *marks = plotter_note_rank(self->plotter, &self->collection, entry);
    if (contest_ranks(&self->program, entry))
      plotter_note_rank(self->plotter, &self->program, entry);
    LIST_ADD(&point.names, pool_format("%s%s", entry->spec.collector, marks));
    point.shade = fmax(point.shade, cases_hold(front, entry));
  }
  if (cluster.count > 1)
    figure_note(self->figure, "Points that would overlap are merged.");
  panel_add(self->panel, point);
}

// The line is the last series. It passes through the merged points.
static void add_front(const struct tradeoff *self, struct front front,
                      struct case_groups clusters) {
  size_t series = figure_add_series(self->figure, front.members.count > 0 ? "Pareto front" : "",
                                    neutral_style());
  for (size_t i = 0; i < front.steps.count; i++)
    for (size_t j = 0; j < clusters.count; j++)
      if (cases_hold(clusters.items[j], front.steps.items[i])) {
        struct plot_point point = self->panel->points.items[j];
        panel_add(self->panel, (struct plot_point){series, estimate_exact(point.x.value),
                                                   estimate_exact(point.y.value), .is_joined = i});
      }
  if (front.has_too_few_rounds)
    figure_note(self->figure, "There are too few rounds for a Pareto front.");
  if (front.members.count > 0)
    figure_note_format(self->figure,
                       "On the front, from the left: %s. A lead that may be noise does not count.",
                       texts_joined(cases_collectors(front.members), ", "));
}

static void add_points(const struct tradeoff *self) {
  struct case_groups clusters = clusters_of(self);
  struct front front = front_of(&self->collection, &self->program, self->shown);
  FOR_EACH (cluster, clusters)
    add_cluster(self, cluster, front.members);
  add_front(self, front, clusters);
  // These two are in no series and are not drawn. They only stretch the axes.
  struct range x = roomy_range(self, ALONG_X), y = roomy_range(self, ALONG_Y);
  panel_add(self->panel, (struct plot_point){0, estimate_exact(x.least), estimate_exact(y.least)});
  panel_add(self->panel, (struct plot_point){0, estimate_exact(x.most), estimate_exact(y.most)});
}

static struct axis tradeoff_axis(enum phase phase, const struct result_case *example) {
  return (struct axis){
      pool_format("%s, %s", phase_title(phase), cost_label(time_cost(phase), example)), SCALE_LOG};
}

void plot_tradeoff(struct plotter *plotter, struct cases group) {
  const struct result_case *example = group_example(group);
  struct tradeoff self = {
      .plotter = plotter,
      .figure = plotter_open_group(plotter, CHART_POINTS, group,
                                   case_is_program(example) ? "Collection against mutator"
                                                            : "Collection against traversal",
                                   ""),
      .collection = plotter_contest(plotter, group, case_phases(example)->collect, time_metric),
      .program = plotter_contest(plotter, group, case_phases(example)->use, time_metric)};
  self.panel = figure_add_panel(self.figure, NULL, tradeoff_axis(self.collection.phase, example),
                                tradeoff_axis(self.program.phase, example));
  cost_explain(time_cost(self.program.phase), plotter, example);
  figure_note(self.figure, "Lower left is better.");
  FOR_EACH (entry, group) {
    bool has_times =
        coordinate(&self, ALONG_X, entry).value > 0 && coordinate(&self, ALONG_Y, entry).value > 0;
    const char *gap = why_not_shown(&self.collection, entry);
    if (gap || !has_times)
      plotter_note_gap(plotter, entry, gap ?: gap_reason(entry));
    else
      LIST_ADD(&self.shown, entry);
  }
  if (self.shown.count > 0)
    add_points(&self);
}
