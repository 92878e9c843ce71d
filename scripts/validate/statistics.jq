# Statistics of arrays, for estimates.jq.

def mean: add / length;

# The median of an empty array is null.
def median:
  sort | if length == 0 then null else [.[(length - 1) / 2 | floor], .[length / 2 | floor]] | mean end;

# Equal values share the mean of their ranks.
def ranks:
  . as $all | map(. as $value | ($all | map(select(. < $value)) | length)
                                + (($all | map(select(. == $value)) | length) + 1) / 2);

def centred: mean as $mean | map(. - $mean);
def dot($a; $b): [$a, $b] | transpose | map(.[0] * .[1]) | add;

# Spearman's correlation between two figures of the elements. It is null if either never varies.
def spearman(x; y):
  (map(x) | ranks | centred) as $x | (map(y) | ranks | centred) as $y
  | (dot($x; $x) * dot($y; $y) | sqrt) as $scale
  | if $scale == 0 then null else dot($x; $y) / $scale end;
