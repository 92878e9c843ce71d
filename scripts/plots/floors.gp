# The time of each phase under each collector, as a multiple of its floor.
thickness = 0.76
marks_in_front = 1
load "draw-bars.gp"
