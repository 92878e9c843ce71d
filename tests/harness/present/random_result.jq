# Made-up cases with random traits, times, noise and faults.
include "results";

# A number from 0 up to 1 that depends only on the list of whole numbers that it is given.
def random: reduce (.[], 1, 2) as $n (1; (. * . + $n * 7919 + 12345) % 1000003) / 1000003;

def pick($key): .[($key | random) * length | floor];

# Few different times, so that there are ties, and now and then much noise.
def random_time($key):
  ([10000, 10100, 15000, 40000, 90000] | pick($key + [1])) as $ns
  | ([0.01, 0.01, 0.01, 0.8] | pick($key + [2])) as $noise
  | [range(7) as $round | $ns * (1 + $noise * ($key + [3, $round] | random)) | round] | statistic;

def random_traits($key):
  [[], [], [], [], ["baseline"], ["keeps-garbage", "never-traces"], ["frees-by-hand", "never-traces"],
   ["keeps-cycles", "never-traces"], ["layout-control"]] | pick($key);

def random_fault($key):
  ([range(16)] | pick($key)) as $fault
  | if $fault == 0 then . + not_ok("out-of-memory"; "full") | del(.program)
    elif $fault == 1 then .heap.leaked_bytes = 24
    elif $fault == 2 then .heap.leaked_bytes = 6000
    elif $fault == 3 then threaded(2; 1000)
    elif $fault == 4 then concurrent(2; 1; 1; 1; if .program then "mutate" else "traverse_after" end; 5)
    elif $fault < 8 and .kind == "graph" then .heap.reclaimed_share = ($key + [1] | random)
    elif $fault < 12 and .kind == "graph" then .layout.after.fingerprint = "alike"
    else . end;

# In one seed of four, the second program never collects.
def random_cases($seed):
  [range(4) as $group | range(1; 8) as $n | [$seed, $group, $n] as $key
   | if $group < 2 then graph("c\($n)"; "graph\($group + 1)"; 40; 40)
     else program("c\($n)"; 40; 40) | .workload = "program\($group - 1)" end
   | .collector_traits = (if $n > 5 then [] else random_traits([$seed, $n]) end)
   | reduce (.phases | keys | to_entries[]) as $phase (.;
       .phases[$phase.value].time_ns = random_time($key + [$phase.key]))
   | if $group == 3 and $seed % 4 == 0 then .program.collections = 0 else . end
   | random_fault($key + [9])];
