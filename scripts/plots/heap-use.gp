# Heap use over time, beside malloc's (Brinklert and Rinaldo's figures 3 and 4).
marker_interval = 0
shows_intervals = 0
load "draw-lines.gp"
