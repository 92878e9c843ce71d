// The summary answers a user's first question about each workload in a few plain sentences: who
// collects fastest, whose layout is best, by how much, why, and when a dearer collection has paid
// for itself. Its texts come from the pool.
#pragma once

#include "harness/judge/verdict.h"

// The group's label, with the order of its traversal.
const char *summary_heading(const struct group_verdict *verdict);
// There is at least one.
struct texts summary_sentences(const struct group_verdict *verdict);
// A sentence on where a result's figures and reasons come from.
const char *summary_sources(struct cases cases);
