# A heat map of collectors against workloads. A cell's shade is its multiple of the column's best.
load "page.gp"
do for [line = 1:|$layout|] { eval $layout[line] }
unset xtics; unset ytics; unset border

darkest = 16.0
set palette defined (0 "#FFFFD9", 1 "#C7E9B4", 2 "#41B6C4", 3 "#225EA8", 4 "#081D58")
set cbrange [0:log(darkest)]
set cbtics ("1 (best)" 0, "2" log(2), "4" log(4), "8" log(8), "16 or more" log(16)) \
  offset 0, 0.5 font small
set colorbox horizontal user origin screen across(page_width / 2 - 80), down(key_top + 6) \
  size screen across(160), 6 / page_height noborder
ink(shade) = shade > 5 ? 0xFFFFFF : 0

set multiplot
do for [panel = 1:panels] {
  eval frame[panel]; eval x_axis[panel]; eval y_axis[panel]
  plot panel_data(panel) using ($1 > 0 ? $2 : NaN):3:(0.49):(0.47):(log($1 > 0 ? $8 : 1)) \
         with boxxyerror linecolor palette, \
       panel_data(panel) using 2:3:9:(ink($8)) with labels font small textcolor rgb variable
  unset label
  unset colorbox
}
unset multiplot
