# The part of a plot command that draws each bar's interval and value. It takes the points for which
# is_whole_bar(series) holds.
bar_y(series, y) = is_whole_bar(series) ? y : NaN
# The text follows whichever ends last, the bar or its interval.
text_x(x, high) = high > x ? high : x

interval_and_value = '\
  panel_data(panel) using 4:(bar_y($1, $3)):($5 - $4):(0) with vectors nohead dashtype solid \
    linewidth 2.6 linecolor rgb "white", \
  panel_data(panel) using 4:(bar_y($1, $3)):($5 - $4):(0) with vectors nohead dashtype solid \
    linewidth 1 linecolor rgb "black", \
  for [end = 4:5] panel_data(panel) using end:(bar_y($1, $3) - 0.2):(0):(0.4) \
    with vectors nohead dashtype solid linewidth 0.8 linecolor rgb "black", \
  panel_data(panel) using (text_x(valid(2) ? $2 : 0, valid(5) ? $5 : 0)):(bar_y($1, $3)):9 \
    with labels left offset 0.4, 0 font small'
