# Miss-ratio curves: the share of accesses that would miss in a cache of each size.
marker_interval = 4
shows_intervals = 0
load "draw-lines.gp"
