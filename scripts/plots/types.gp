# The cycles that the model waits for memory, split by the type of the object.
thickness = 0.76
load "draw-stacks.gp"
