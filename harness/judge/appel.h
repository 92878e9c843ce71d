// The figures in Appel and Bendiksen, "Vectorized Garbage Collection" (1989), measured on a Cyber
// 205, and ours in the same terms. Their cells have no header, so they count only field words.
#pragma once

#include "harness/result/result.h"

enum appel_input { APPEL_OTHER, APPEL_TREE, APPEL_LISTS, APPEL_SHARED_TREE };

// Table 2 gives this range for the wasted share of the words, at vector lengths above 1.
#define APPEL_LEAST_WASTE 0.011
#define APPEL_MOST_WASTE 0.014

// Which of the paper's inputs the case's workload stands for.
enum appel_input appel_input(const struct result_case *entry);
// The vector length of `vector`. It is 0 for `cheney`, which is their scalar collector, and NAN for
// any other collector.
double appel_length(const struct result_case *entry);

// The live words, less their headers.
double appel_field_words(const struct result_case *entry);

// Table 1, in million words a second. NAN where the paper has no figure.
double appel_paper_speed(enum appel_input input, double length);
// The speed of one of our cases, in the same unit.
double appel_speed(const struct result_case *entry);

// Wasted field words as a share of the live ones; NAN if the collector reports none.
double appel_waste(const struct result_case *entry);
