// node chromium.js SCRIPT FILE: runs the script's text in a blank page, and snapshots the page's heap
// as the Memory panel of the developer tools does.
"use strict";
const fs = require("fs");
const { withPage } = require("../devtools.js");

const [expression, path] = process.argv.slice(2);
const file = fs.openSync(path, "w");

withPage(
  async ({ send }) => {
    await send("Runtime.evaluate", { expression: `${expression}; undefined` });
    await send("HeapProfiler.takeHeapSnapshot", { captureNumericValue: true });
  },
  (method, params) => {
    if (method === "HeapProfiler.addHeapSnapshotChunk") fs.writeSync(file, params.chunk);
  },
);
