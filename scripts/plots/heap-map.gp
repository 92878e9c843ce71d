# Where the objects lie, coloured by when a traversal first visits them.
shade(cell) = cell eq "." ? -8 : cell eq "-" ? -3 : strstrt("0123456789abcdefghijklmnopqrstuvwxyz", cell) - 1
set cbrange [-10:35]
set palette defined (-10 "white", -5.5 "white", -5.5 "#BBBBBB", -0.5 "#BBBBBB", \
  -0.5 "#440154", 9 "#3B528B", 18 "#21918C", 26 "#5EC962", 35 "#FDE725")
set cbtics ("visited first" 5, "last" 34)
load "draw-strips.gp"
