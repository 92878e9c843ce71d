# Minimum mutator utilisation against the length of the window.
marker_interval = 2
load "draw-lines.gp"
