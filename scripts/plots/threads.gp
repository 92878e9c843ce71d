# Speed-up and the cost of the layout, against the number of threads that collect.
marker_interval = 1
shows_intervals = 1
# A point with more threads than cores has a shade of 1, and gets a ring.
overlay = ', data using 2:($8 == 1 ? $3 : NaN) with points pointtype 6 '. \
  'pointsize marker_size * 2.4 linewidth 0.6 linecolor rgb grey'
load "draw-lines.gp"
