// The rules that the figures share when they say who is best: the heat maps and the Pareto front.
#pragma once

#include "harness/judge/contest.h"
#include "harness/present/plot/cost.h"

// The contest of all that ran in the group, so that hiding collectors narrows no interval.
struct contest plotter_contest(const struct plotter *plotter, struct cases group, struct cost cost);

// Why a case's collection time may not be ranked against the others', or NULL.
const char *why_unranked(const struct result_case *entry);

// "*" if the phase is a collection that frees little, and "†" if the collector is concurrent.
const char *ranking_marks(enum phase phase, const struct result_case *entry);

// Adds the small print that the case's value in this contest needs.
void note_ranking(struct plot_figure *figure, const struct contest *contest,
                  const struct result_case *entry);
