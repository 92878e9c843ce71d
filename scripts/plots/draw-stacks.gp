# A bar in pieces for each row, with its total; where there is none, the reason.
load "page.gp"
legend_sample(series, x, y) = \
  sprintf("set object rectangle from %s to %s fillcolor linetype %d fillstyle solid noborder noclip", \
          at(x, y - 3), at(x + 9, y + 3), series)
do for [line = 1:|$layout|] { eval $layout[line] }
unset ytics

set multiplot
do for [panel = 1:panels] {
  eval frame[panel]; eval x_axis[panel]; eval y_axis[panel]
  plot panel_data(panel) using 2:3:4:5:($3 - thickness / 2):($3 + thickness / 2):1 \
         with boxxyerror linecolor variable, \
       panel_data(panel) using ($1 > 0 ? NaN : valid(2) ? $2 : 0):3:9 with labels left offset 0.4, 0 font small
  unset label
  unset object
}
unset multiplot
