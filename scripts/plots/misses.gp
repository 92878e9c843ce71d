# The misses at each level of cache under each collector.
thickness = 0.76
load "draw-bars.gp"
