// The figures in Appel and Bendiksen, "Vectorized Garbage Collection" (1989), measured on a Cyber
// 205, and ours in the same terms. Their words are field words: their cells have no header.
#pragma once

#include "base/basics.h"

#include <jansson.h>

enum appel_input { APPEL_OTHER, APPEL_TREE, APPEL_LISTS, APPEL_SHARED_TREE };

// Table 2: the wasted share of the words, over vector lengths above 1.
#define APPEL_LEAST_WASTE 0.011
#define APPEL_MOST_WASTE 0.014

// Which of the paper's inputs the case's workload stands for.
enum appel_input appel_input(const json_t *entry);
// The vector length: 0 for `cheney`, their scalar collector, and NAN for one that they lack.
double appel_length(const json_t *entry);

// Table 1, in million words a second. NAN where the paper has no figure.
double appel_paper_speed(enum appel_input input, double length);
// The same of one of our cases.
double appel_speed(const json_t *entry);

// Wasted field words as a share of the live ones; NAN if the collector reports none.
double appel_waste(const json_t *entry);
