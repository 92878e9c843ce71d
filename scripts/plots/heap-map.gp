# Where the objects lie, coloured by when a traversal first visits them: 0 to 35, or -1 for never.
set cbrange [-2:35]
set palette defined (-2 "white", -1.5 "white", -1.5 "#E2E2E2", -0.5 "#E2E2E2", \
  -0.5 "#440154", 10 "#3B528B", 20 "#21918C", 29 "#5EC962", 35 "#A5D32F")
set cbtics ("first" 0, "order of visit" 17.5, "last" 35)
load "draw-strips.gp"
