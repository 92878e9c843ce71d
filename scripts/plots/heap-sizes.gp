# A program's total time and misses against the heap's limit.
marker_interval = 1
shows_intervals = 1
load "draw-lines.gp"
