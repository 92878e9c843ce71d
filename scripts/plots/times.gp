# The time of each phase under each collector, with intervals.
thickness = 0.76
load "draw-bars.gp"
