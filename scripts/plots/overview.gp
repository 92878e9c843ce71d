# One time or one count of misses, for all collectors on all workloads.
load "draw-grid.gp"
