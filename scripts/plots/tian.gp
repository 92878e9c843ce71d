# Tian's cases: the time and misses of a traversal after collection, against size.
marker_interval = 1
shows_intervals = 1
load "draw-lines.gp"
