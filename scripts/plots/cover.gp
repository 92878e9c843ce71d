# The model's misses, split by whether a prefetch would hide them.
thickness = 0.76
load "draw-stacks.gp"
