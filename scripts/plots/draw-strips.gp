# A map of a heap for each row: the tenth column has a character for each cell. `shade(cell)` turns
# one into a number for the palette.
load "page.gp"
do for [line = 1:|$layout|] { eval $layout[line] }
unset ytics; unset border
set colorbox horizontal user origin screen across(page_width / 2 - 80), down(key_top + 6) \
  size screen across(160), 6 / page_height
set cbtics offset 0, 0.5 font small

set multiplot
do for [panel = 1:panels] {
  eval frame[panel]; eval x_axis[panel]; eval y_axis[panel]
  plot panel_data(panel) using (valid(2) ? $2 : 0):3:9 with labels left offset 0.4, 0 font small
  unset label
  unset xtics
  do for [row = 1:rows] {
    eval sprintf("cells = word(%s[row], 10)", panel_data(panel))
    count = strlen(cells)
    if (count > 0) {
      # An image needs two pixels each way, so each cell is two by two.
      array pixels[4 * count]
      plot pixels using (column = int($0) % (2 * count), (column + 0.5) * 50 / count): \
        (row + ($0 < 2 * count ? -0.2 : 0.2)):(shade(cells[column / 2 + 1:column / 2 + 1])) with image
      unset colorbox
    }
  }
  set xtics out nomirror scale 0.4 offset 0, 0.4
}
unset multiplot
