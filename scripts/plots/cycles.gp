# The model's estimated cycles, split by cause, beside the measured time.
thickness = 0.76
load "draw-stacks.gp"
