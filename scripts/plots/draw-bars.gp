# A bar for each row, with its interval and its value; where there is none, the reason.
load "page.gp"
do for [line = 1:|$layout|] { eval $layout[line] }
unset ytics
# The text follows whichever ends last, the bar or its interval.
text_x(x, high) = high > x ? high : x

set multiplot
do for [panel = 1:panels] {
  eval frame[panel]; eval x_axis[panel]; eval y_axis[panel]
  plot panel_data(panel) using 2:3:(0):2:($3 - thickness / 2):($3 + thickness / 2):1 \
         with boxxyerror linecolor variable, \
       panel_data(panel) using 4:3:($5 - $4):(0) with vectors nohead dashtype solid linewidth 2.6 \
         linecolor rgb "white", \
       panel_data(panel) using 4:3:($5 - $4):(0) with vectors nohead dashtype solid linewidth 1 \
         linecolor rgb "black", \
       for [end = 4:5] panel_data(panel) using end:($3 - 0.2):(0):(0.4) \
         with vectors nohead dashtype solid linewidth 0.8 linecolor rgb "black", \
       panel_data(panel) using (text_x(valid(2) ? $2 : 0, valid(5) ? $5 : 0)):3:9 \
         with labels left offset 0.4, 0 font small
  unset label
  unset arrow
}
unset multiplot
