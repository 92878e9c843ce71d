# Where the objects lie, coloured by the share of their bytes that is marked hot.
shade(cell) = cell eq "." ? -1 : strstrt("0123456789", cell) - 1
set cbrange [-1:9]
set palette defined (-1 "white", -0.5 "white", -0.5 "#92C5DE", 0.5 "#92C5DE", 0.5 "#FDB863", 9 "#7F1500")
set cbtics ("cold" 0, "half hot" 4.5, "all hot" 9)
load "draw-strips.gp"
