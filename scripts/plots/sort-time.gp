# The time of a bubble sort against its input (Brinklert and Rinaldo's figure 5).
marker_interval = 1
shows_intervals = 1
load "draw-lines.gp"
