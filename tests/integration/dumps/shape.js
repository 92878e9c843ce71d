// node shape.js FILE: snapshots a heap of the shape that dumps_test.sh describes.
'use strict';

// Its elements take `words` words, after the two of V8's header.
const tag = (words) => new Array(words - 2).fill(0);

function tree(levels) {
  if (levels === 1) return {tag: tag(1237), left: null, right: null};
  return {tag: tag(1231), left: tree(levels - 1), right: tree(levels - 1)};
}

function ring(count) {
  const shared = tag(1259);
  const last = {tag: tag(1249), shared, next: null};
  let first = last;
  for (let made = 1; made < count; made++) first = {tag: tag(1249), shared, next: first};
  last.next = first;
  return first;
}

globalThis.shape = {tree: tree(6), ring: ring(100)};
require('v8').writeHeapSnapshot(process.argv[2]);
