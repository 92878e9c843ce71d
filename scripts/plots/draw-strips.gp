# A map of a heap for each row. Each is a matrix of its own, with a number for each cell, or -2
# where no object is live. An image needs two rows of pixels, so the matrix repeats its row.
load "page.gp"
do for [line = 1:|$layout|] { eval $layout[line] }
unset ytics; unset border
set colorbox horizontal user origin screen across(page_width / 2 - 80), down(key_top + 6) \
  size screen across(160), 6 / page_height noborder
set cbtics offset 0, 0.5 font small

set multiplot
do for [panel = 1:panels] {
  eval frame[panel]; eval x_axis[panel]; eval y_axis[panel]
  plot panel_data(panel) using (valid(2) ? $2 : 0):3:9 with labels left offset 0.4, 0 font small
  strip_share = 100 / GPVAL_X_MAX # of the frame's width
  unset label
  set xtics ("" NaN) # none, but in the same style for the next panel
  do for [row = 1:rows] {
    strip = sprintf("$strip%d_%d", panel, row)
    if (exists(strip)) {
      eval sprintf("cells = words(%s[1])", strip)
      set xrange [-0.5:cells / strip_share - 0.5]
      # A row is 2.5 pixels high, of which the strip takes 2.
      set yrange [2.5 * (rows - row) + 1.75:-2.5 * (row - 1) - 0.75]
      plot strip matrix with image
      unset colorbox
    }
  }
}
unset multiplot
