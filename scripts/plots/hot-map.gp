# Where the objects lie, coloured by the tenths of their bytes that are marked hot.
set cbrange [-1:9.5]
set palette defined (-1 "white", -0.5 "white", -0.5 "#C6DFEE", 0.5 "#C6DFEE", \
  0.5 "#E8822F", 9.5 "#4A0C00")
set cbtics ("0" -0.5, "50%% hot" 4.5, "100%%" 9.5)
load "draw-strips.gp"
