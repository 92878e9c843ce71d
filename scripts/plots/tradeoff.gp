# What a collection costs against what a traversal then costs. A series is a family of collectors,
# and the last one is the line of the Pareto front. A point on the front has a shade of 1.
load "page.gp"
legend_sample(s, x, y) = \
  sprintf("set label at %s point linetype %d pointsize marker_size * %f", at(x + 6, y), s, \
          s == series ? 2.2 : 1.1)
# The line from a point to its label.
leader(x, y, to_x, to_y) = \
  sprintf("set arrow from %s to %s nohead front linewidth 0.5 linecolor rgb 'black'", \
          at(x, y), at(to_x, to_y))
do for [line = 1:|$layout|] { eval $layout[line] }
set clip two
positive(value) = value <= 0 ? 1e-9 : value
interval = "vectors nohead dashtype solid linewidth 0.9 linecolor rgb '#BBBBBB'"

eval frame[1]; eval x_axis[1]; eval y_axis[1]
plot for [s = 1:series - 1] $panel1 index s - 1 using 2:(positive($6)):(0):($7 - positive($6)) \
       with @interval, \
     for [s = 1:series - 1] $panel1 index s - 1 using (positive($4)):3:($5 - positive($4)):(0) \
       with @interval, \
     $panel1 index series - 1 using 2:3 with lines linewidth 0.9 dashtype 2 linecolor rgb grey, \
     for [s = 1:series - 1] $panel1 index s - 1 using 2:($8 == 1 ? $3 : NaN) \
       with points linetype series pointsize marker_size * 2.2, \
     for [s = 1:series - 1] $panel1 index s - 1 using 2:3 \
       with points linetype s pointsize marker_size * 1.1
