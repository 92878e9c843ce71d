# What a collection costs against what a traversal then costs. The last series is the Pareto front.
load "page.gp"
legend_sample(s, x, y) = \
  sprintf("set label at %s point linetype %d pointsize marker_size * %f", at(x + 14, y), s, \
          s == series ? 2 : 1.3)
do for [line = 1:|$layout|] { eval $layout[line] }
set grid xtics ytics linetype -1 linewidth 0.5 linecolor rgb faint
set clip two
positive(value) = value <= 0 ? 1e-9 : value

eval frame[1]; eval x_axis[1]; eval y_axis[1]
plot $panel1 index series - 1 using 2:3 with steps linewidth 1 dashtype 2 linecolor rgb grey, \
     $panel1 index series - 1 using 2:3 with points linetype series pointsize marker_size * 2.6, \
     for [s = 1:series - 1] $panel1 index s - 1 using 2:(positive($6)):(0):($7 - positive($6)) \
       with vectors nohead linetype s dashtype solid linewidth 0.7, \
     for [s = 1:series - 1] $panel1 index s - 1 using (positive($4)):3:($5 - positive($4)):(0) \
       with vectors nohead linetype s dashtype solid linewidth 0.7, \
     for [s = 1:series - 1] $panel1 index s - 1 using 2:3 \
       with points linetype s pointsize marker_size * 1.3
