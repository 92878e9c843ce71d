// The report's sections after its opening.
#pragma once

#include "harness/present/plot/plot.h"
#include "harness/present/words/words.h"

// The report's section on one workload, and the pieces of it that the opening shows too.

// The sentences of a workload's summary, as a list.
void write_verdict(FILE *out, const struct group_verdict *verdict);

// A figure with a caption on how to read it, and with a narrow version for phones. NULL is skipped.
void write_key_figure(FILE *out, const struct picture *picture);

// A fold for each kind among the pictures.
void write_folded_figures(FILE *out, struct picture_list pictures);

// The cases of the group that the page offers as baselines.
struct cases offered_baselines(struct cases group);

// What follows a workload's verdict: the figure that shows it, the one that explains it, and each
// collector against the baseline. Its tables and other figures are folded away.
void write_workload_details(FILE *out, const struct result *result, struct cases group,
                            const struct gallery *gallery);

// The report's last sections: how the result was measured, where, and how to measure it again.
void appendix_write_method(FILE *out, const struct result *result);
// For a merged result, these two write something for each part.
void appendix_write_machines(FILE *out, const struct result *result);
void appendix_write_commands(FILE *out, const struct result *result);
