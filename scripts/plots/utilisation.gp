# Minimum mutator utilisation against the length of the window.
marker_interval = 1
shows_intervals = 0
load "draw-lines.gp"
