#!/bin/bash
# shellcheck source=tests/support/script.sh
source "$(dirname "$0")/../support/script.sh"

test_google_benchmarks_compare_reads_the_export() {
  gclab run -c cheney,dfs -w lists --size 256K -o old.json &>log
  jq '(.cases[] | select(.collector == "dfs") | .phases.collect.time_ns | .median, .samples[]) *= 1000' \
    old.json >new.json
  gclab export old.json --format gbench -o old-gbench.json
  gclab export new.json --format gbench -o new-gbench.json
  expect_status 0 /usr/bin/python3 /usr/share/benchmark/compare.py --no-color \
    --dump_to_json report.json benchmarks old-gbench.json new-gbench.json
  expect_json report.json 'INDEX(.name)
    | (.["dfs/lists/262144/collect_median"].measurements[0].time | round) == 999
    and .["cheney/lists/262144/collect_median"].measurements[0].time == 0
    and (.["dfs/lists/262144/collect"].utest | .nr_of_repetitions == 7 and .time_pvalue < 0.01)'
}

run_tests
