# The distribution of pauses: their length at each percentile.
marker_interval = 20
shows_intervals = 0
load "draw-lines.gp"
