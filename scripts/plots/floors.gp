# The time of each phase under each collector, as a multiple of its floor.
thickness = 0.76
load "draw-bars.gp"
