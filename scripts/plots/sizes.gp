# Time and misses against the size of the live data, with the caches marked.
marker_interval = 1
shows_intervals = 1
load "draw-lines.gp"
