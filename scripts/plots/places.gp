# The traversal after each collector, with lines at the two controls.
thickness = 0.76
load "draw-bars.gp"
