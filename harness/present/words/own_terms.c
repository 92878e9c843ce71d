// The summary's sentences that speak of the user's own program: its roots, types and structures,
// and what its layout costs it.
#include "harness/present/words/words.h"

#include "base/program.h"

static const char *root_order(const struct result_case *entry) {
  return property_text(&entry->spec.workload_options, "roots");
}

static void say_if_roots_decide(struct texts *said, const struct group_verdict *verdict) {
  struct walk_range range = verdict->root_orders;
  const char *order = root_order(group_example(verdict->group));
  if (range.gainer)
    texts_add_format(said,
                     "The verdict hangs on the order of the roots. After %s, the traversal is %s "
                     "times as fast as after %s with roots=%s, but %s times with roots=%s.",
                     range.gainer, rough(range.most.gain.value), range.rival,
                     root_order(range.most.entry), rough(range.least.gain.value),
                     root_order(range.least.entry));
  if (verdict->untried_root_share > 0)
    texts_add_format(said,
                     "The verdict may hang on the order of the roots, which places %s of these "
                     "objects; try roots=%s.",
                     format_whole_percent(verdict->untried_root_share),
                     texts_are_equal(order, "reversed") ? "forward" : "reversed");
}

static const char *as_given(const struct result_case *entry) {
  const char *format = entry->spec.source.format;
  if (property_number(&entry->spec.workload_options, "scatter") > 0 ||
      texts_are_equal(format, "graph"))
    return "Before the collection";
  return texts_are_equal(format, "v8") ? "In the snapshot's order, which is not that of V8's memory"
                                       : "As dumped";
}

// Returns whether it said anything.
static bool say_loss(struct texts *said, const struct group_verdict *verdict) {
  struct ratio loss = verdict->loss;
  if (loss.verdict == VERDICT_MISSING || loss.verdict == VERDICT_TOO_FEW)
    return false;
  const char *comparison = loss.verdict == VERDICT_HIGHER && ratio_matters(loss)
                               ? pool_format("takes %s times as long as", rough(loss.value))
                           : loss.value > 1.5
                               ? pool_format("may take %s times as long as", rough(loss.value))
                               : "is not clearly slower than";
  texts_add_format(said, "%s, the traversal %s with the objects in its own order (the walk floor).",
                   as_given(case_as_given(verdict->group)), comparison);
  return true;
}

static void say_first_type(struct texts *said, struct type_verdict types, bool follows_loss) {
  const char *name = plain_name(types.entry);
  const char *subject = types.phase == PHASE_TRAVERSE_BEFORE
                            ? (follows_loss ? "it" : "the traversal before the collection")
                        : case_is_program(types.entry)
                            ? pool_format("the program under %s", name)
                            : pool_format("the traversal after %s", name);
  texts_add_format(said, "In the model, %s waits most for %s (%s)%s%s.", subject, types.first.name,
                   format_whole_percent(types.first.share),
                   types.first.field ? ", reached through " : "", text_or_empty(types.first.field));
}

static void say_other_walks(struct texts *said, const struct group_verdict *verdict) {
  struct texts holders = {0};
  FOR_EACH (holder, verdict->holders)
    texts_add_format(&holders, "%s (%s)", shell_word(holder.name),
                     format_whole_percent(holder.number.value));
  if (verdict->is_only_walk && verdict->use.standings.rival)
    texts_add_format(said, "Only one walk was tried, and your program's order may have another "
                           "winner; see the option traverse.");
  if (holders.count > 0)
    texts_add_format(
        said,
        "The option from walks one structure. These reach the largest shares of the heap: %s.",
        texts_joined(holders, ", "));
}

void say_in_own_terms(struct texts *said, const struct group_verdict *verdict) {
  say_if_roots_decide(said, verdict);
  bool has_loss = say_loss(said, verdict);
  if (verdict->types.entry)
    say_first_type(said, verdict->types, has_loss);
  if (isfinite(verdict->growth))
    texts_add_format(said, "gclab's copy of the heap is %s times the original's size.",
                     rough(verdict->growth));
  say_other_walks(said, verdict);
}
