# Appel and Bendiksen's tables 1 and 2, with the paper's values beside those measured.
thickness = 0.7
load "draw-bars.gp"
