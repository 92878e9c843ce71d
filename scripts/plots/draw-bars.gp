# A bar for each row, with its interval and its value; where there is none, the reason.
load "page.gp"
do for [line = 1:|$layout|] { eval $layout[line] }
unset ytics
is_whole_bar(series) = 1
load "draw-intervals.gp"

set multiplot
do for [panel = 1:panels] {
  eval frame[panel]; eval x_axis[panel]; eval y_axis[panel]
  plot panel_data(panel) using 2:3:(0):2:($3 - thickness / 2):($3 + thickness / 2):1 \
         with boxxyerror linecolor variable, @interval_and_value
  unset label
  unset arrow
}
unset multiplot
