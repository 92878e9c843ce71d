# The model's misses in a collection, split by the collector's step.
thickness = 0.76
load "draw-stacks.gp"
