# The distribution of pauses: their length at each percentile.
marker_interval = 20
load "draw-lines.gp"
