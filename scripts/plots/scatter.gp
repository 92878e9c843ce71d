# Collection, traversal and the time to break even, against the share allocated out of order.
marker_interval = 1
shows_intervals = 1
load "draw-lines.gp"
