#!/usr/bin/env bash
# The sweep scripts, under the real GNU parallel and a real Slurm.
# shellcheck source=tests/support/runs.sh
source "$(dirname "$0")/../../support/runs.sh"

export GCLAB
# shellcheck disable=SC2016
LABEL='it'\''s {} $HOME; "all" text'
SWEEP=("${BRIEF[@]}" -c "cheney,dfs,immix" -w "lists,tree,hash-table,sessions" --size "32K,64K"
  --heap-factor 6 --counters model --label "$LABEL")

expect_as_unsharded() {
  expect_status 0 gclab run "${SWEEP[@]}" -o unsharded.json
  model_counts unsharded.json >expected
  model_counts "$1" | cmp - expected
  expect_json "$1" '(.cases | length) == 24 and (.context.parts | length) == 3'
  expect_equal "$(jq -r '.context.parts[2].label' "$1")" "$LABEL"
}

test_gnu_parallel_gives_the_counts_of_one_run_and_redoes_only_a_lost_shard() {
  export PARALLEL_HOME=$PWD
  expect_status 0 "$ROOT/scripts/sweep/parallel-shards" 3 "my parts" "${SWEEP[@]}"
  rm "my parts/part-2.json"
  expect_status 0 "$ROOT/scripts/sweep/parallel-shards" 3 "my parts" "${SWEEP[@]}"
  expect_text stderr "tree, 32 KiB"
  expect_no_text stderr "lists"
  expect_as_unsharded "my parts/merged.json"
}

test_a_slurm_job_array_gives_the_counts_of_one_run() {
  "$ROOT/tests/integration/sweep/with-slurm" \
    sbatch --quiet --wait --array=1-3 "$ROOT/scripts/sweep/slurm-array" "my parts" "${SWEEP[@]}"
  expect_status 0 gclab merge "my parts"/part-*.json -o merged.json
  expect_as_unsharded merged.json
}

run_tests
