# A line for each series, with its intervals. A missing value leaves a gap.
# A marker stands at every `marker_interval`th point. With 0 there are none.
# A script may set `overlay` to more of the plot command, starting with a comma.
load "page.gp"
legend_line(series, x, y) = \
  sprintf("set arrow from %s to %s nohead linetype %d linewidth 1.2", at(x, y), at(x + 21, y), series)
legend_marker(series, x, y) = \
  sprintf("set label at %s point linetype %d pointsize marker_size front", at(x + 10.5, y), series)
legend_sample(series, x, y) = \
  legend_line(series, x, y).(marker_interval ? "; ".legend_marker(series, x, y) : "")
do for [line = 1:|$layout|] { eval $layout[line] }
set grid ytics linetype -1 linewidth 0.5 linecolor rgb faint
set clip two
# On a logarithmic axis, an interval that reaches zero runs off the frame.
positive(value) = value <= 0 ? 1e-9 : value
lines = "for [s = 1:series] data index s - 1 using 2:3 with ". \
  (marker_interval ? "linespoints" : "lines")." linetype s linewidth 1.2 ". \
  (marker_interval ? "pointsize marker_size pointinterval marker_interval" : ""). \
  (exists("overlay") ? overlay : "")

set multiplot
do for [panel = 1:panels] {
  eval frame[panel]; eval x_axis[panel]; eval y_axis[panel]
  data = panel_data(panel)
  if (shows_intervals) {
    plot for [s = 1:series] data index s - 1 using 2:(positive($6)):(0):($7 - positive($6)) \
           with vectors nohead linetype s dashtype solid linewidth 0.7, @lines
  } else {
    plot @lines
  }
  unset label
  unset arrow
}
unset multiplot
