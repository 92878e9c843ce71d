// The one writer of sentences. Every table, plot and page takes its words from here.
#pragma once

#include "harness/judge/verdict.h"

// The words for what the judge decides. The summary, the tables' notes, the figures' small print
// and the exports all take them from here. They come from the pool.

// The collector's name, but "none (no collection)" for one that frees nothing. Otherwise "none
// leaves the best layout" would say the opposite of what it means.
const char *plain_name(const struct result_case *entry);
// Those names: "a, b and c", or "a, b, c and 4 more" if they are many.
const char *names_of(struct cases cases);
// "a, b or c"
const char *any_name_of(struct cases cases);

// The same, with the flag of each that has one: "cheney (-XX:+UseSerialGC)".
const char *flagged_name(const struct result_case *entry);
const char *flagged_names(struct cases cases, bool is_choice);
// A ratio, without the digits that would only be noise.
const char *rough(double ratio);

// The order of a graph's traversal, such as "depth first", or NULL if the result does not record
// it. Another walk may have another winner, so no verdict on a layout is given without this.
const char *walk_phrase(const struct result_case *entry);
// "10% of the live objects were replaced before a second collection"
const char *ageing_phrase(const struct result_case *entry);
// The counts of a break-even: "25 to 40" with that joint, "3", or "400 or more".
const char *traversal_range(struct break_even even, const char *joint);

// The key in JSON, and the reason in a few words, of a caveat that excludes.
const char *caveat_key(enum caveat_kind kind);
const char *caveat_reason(enum caveat_kind kind);
// "Not ranked", or "Collection not ranked".
const char *not_ranked(bool only_collection);
// A sentence for each kind among the caveats, with the names of the collectors. `in_full` adds the
// next function's sentence even for a case that is said not to be ranked.
struct texts caveat_sentences(struct caveats caveats, bool in_full);
// Says where the rest of the case's collection is done; NULL if there is no rest. It leaves out the
// collector's options, so that its variants share one sentence.
const char *work_elsewhere_sentence(const struct result_case *entry);
// The same, but NULL for a phase that comes before any collection.
const char *work_elsewhere_in(const struct result_case *entry, enum phase phase);

const char *cause_key(enum cause_kind kind);
// What the slower case does, such as "has more L2 misses". NULL if no cause is known.
const char *gap_causes(const struct gap *gap, bool with_figures);
// "In the traversal, the hardware counted 0.52 LLC misses per object for dfs, and 1.60 for cheney."
// NULL if it counted none.
const char *gap_hardware(const struct gap *gap);
// All that is known of a gap that the model was asked about, with figures.
const char *gap_in_full(const struct gap *gap);

// The summary answers a user's first question about each workload in a few plain sentences: who
// collects fastest, whose layout is best, by how much, why, and when a dearer collection has paid
// for itself. Its texts come from the pool.

// The group's label, with the order of its traversal and whether its heap was aged.
const char *summary_heading(const struct group_verdict *verdict);
// There is at least one.
struct texts summary_sentences(const struct group_verdict *verdict);
// Some of those, from own_terms.c.
void say_in_own_terms(struct texts *said, const struct group_verdict *verdict);
// A sentence on where a result's figures and reasons come from.
const char *summary_sources(struct cases cases);
// One that explains the headings, to follow that with its leading space; or "".
const char *summary_terms(struct cases cases);
