# The times of all collectors on all workloads, as a heat map for each phase.
load "draw-grid.gp"
