# A bar in pieces for each row, with its total and any interval; where there is none, the reason.
load "page.gp"
legend_sample(series, x, y) = \
  sprintf("set object rectangle from %s to %s fillcolor linetype %d fillstyle solid noborder noclip", \
          at(x, y - 3), at(x + 9, y + 3), series)
do for [line = 1:|$layout|] { eval $layout[line] }
unset ytics
is_whole_bar(series) = series == 0
load "draw-intervals.gp"

set multiplot
do for [panel = 1:panels] {
  eval frame[panel]; eval x_axis[panel]; eval y_axis[panel]
  plot panel_data(panel) using (is_whole_bar($1) ? NaN : $2):3:4:5:($3 - thickness / 2):($3 + thickness / 2):1 \
         with boxxyerror linecolor variable, @interval_and_value
  unset label
  unset object
}
unset multiplot
