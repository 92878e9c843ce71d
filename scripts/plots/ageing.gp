# Collection and traversal of an aged heap, against the share of it that is replaced.
marker_interval = 1
shows_intervals = 1
load "draw-lines.gp"
