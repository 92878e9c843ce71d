# The model's misses, split by the part of memory that was touched.
thickness = 0.76
load "draw-stacks.gp"
