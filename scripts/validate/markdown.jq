# The cells and rows of Markdown tables.

def rounded($places):
  if . == null then "undefined" else pow(10; $places) as $unit | . * $unit | round / $unit | tostring end;
def rounded: rounded(2);

def row: "| " + (map(tostring | gsub("[|[:cntrl:]]"; " ")) | join(" | ")) + " |";

# The two lines that open a table whose first columns hold names and whose others hold figures.
def heading($names; $figures):
  ($names + $figures | row), "|" + ([($names[] | "---|"), ($figures[] | "---:|")] | add);
