# Time and misses against the size of the live data, with the caches marked.
marker_interval = 1
load "draw-lines.gp"
