# Sets up the page for every kind of figure. A data file from `gclab plot --keep` is loaded first.
if (!exists("panels")) {
  exit error "name a data file before the script: gnuplot NAME.data NAME.gp"
}

family = "sans-serif"
grey = "#555555"
faint = "#DDDDDD"

# All lengths are in points, and `zoom` turns them into each terminal's units.
text_font(style, size) = sprintf("%s%s,%.2f", family, style, size * zoom)
if (format eq "svg") {
  zoom = 96 / 72.0
  set terminal svg size page_width * zoom, page_height * zoom font text_font("", font_size) \
    noenhanced background "white"
  marker_size = 0.65
}
if (format eq "png") {
  zoom = 1
  set terminal pngcairo size page_width * 3, page_height * 3 font text_font("", font_size) \
    noenhanced fontscale 2.25 linewidth 2.25 pointscale 2.25 dashlength 0.6
  marker_size = 0.75
}
if (format eq "pdf") {
  zoom = 1
  set terminal pdfcairo size page_width / 72, page_height / 72 font text_font("", font_size) \
    noenhanced fontscale 0.75 linewidth 1.2 dashlength 0.6
  marker_size = 0.5
}
# Without a name, the picture goes to standard output.
if (exists("picture")) { set output "./".picture.".".format }
bold = text_font(" Bold", font_size)
small = text_font("", font_size - 1)

# The data file's layout calls these. It measures from the top left corner.
across(x) = x / page_width
down(y) = 1 - y / page_height
at(x, y) = sprintf("screen %.5f, %.5f", across(x), down(y))
place(left, top, width, height) = \
  sprintf("set lmargin at screen %.5f; set rmargin at screen %.5f; ", across(left), across(left + width)). \
  sprintf("set tmargin at screen %.5f; set bmargin at screen %.5f", down(top), down(top + height))
panel_data(panel) = sprintf("$panel%d", panel)

unset key
unset colorbox
set border 3 linewidth 0.6 linecolor rgb grey
set tics out nomirror scale 0.4 textcolor rgb "black"
set xtics offset 0, format eq "svg" ? 0.55 : 0.4
set ytics offset 0.6, 0
set style fill solid noborder
# A vertical line across a panel.
mark(x) = sprintf("set arrow from first %e, graph 0 to first %e, graph 1 nohead ", x, x). \
  "dashtype 2 linewidth 0.7 linecolor rgb grey".(exists("marks_in_front") ? " front" : "")
