// node browser.js FILE.html [COLUMN_HEADING]
// Opens the file in headless Chromium and prints, as JSON: its errors; its requests for anything but
// itself; the text in its figures that is clipped or overlaps; and the first column of the first
// table with that heading, after one click on the heading and after another.
"use strict";
const { pathToFileURL } = require("url");
const { withPage } = require("./devtools.js");

const url = pathToFileURL(process.argv[2]).href, heading = process.argv[3];
const seen = { errors: [], requests: [], orders: [] };

function noteEvent(method, params) {
  if (method === "Runtime.exceptionThrown") seen.errors.push(params.exceptionDetails.text);
  if (method === "Log.entryAdded") seen.errors.push(params.entry.text);
  if (method === "Network.requestWillBeSent") {
    const wanted = params.request.url;
    if (wanted !== url && !wanted.startsWith("data:")) seen.requests.push(wanted);
  }
}

function findHeading(heading) {
  window.button = [...document.querySelectorAll("th button")].find((b) => b.textContent === heading);
  window.button.scrollIntoView({ block: "center" });
  const box = window.button.getBoundingClientRect();
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

function firstColumn() {
  return [...window.button.closest("table").tBodies[0].rows].map((row) => row.cells[0].textContent);
}

// A line's box is taller than its ink, so neighbours may share a pixel or two.
function faultsInFigures() {
  const faults = [];
  const share = (a, b, low, high) => Math.min(a[high], b[high]) - Math.max(a[low], b[low]) > 2;
  for (const image of document.images) {
    if (!image.naturalWidth) faults.push(`${image.alt}: broken`);
    if (!image.naturalWidth) continue;
    const source = decodeURIComponent(image.src.slice(image.src.indexOf(",") + 1));
    const svg = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
    const page = document.body.appendChild(svg).getBoundingClientRect();
    const texts = [...svg.querySelectorAll("text")].map((t) => [t.textContent, t.getBoundingClientRect()]);
    texts.forEach(([text, box], index) => {
      if (box.width > 0 && Math.max(page.left - box.left, box.right - page.right,
                                    page.top - box.top, box.bottom - page.bottom) > 1)
        faults.push(`${image.alt}: '${text}' is clipped`);
      for (const [other, rival] of texts.slice(0, index))
        if (share(box, rival, "left", "right") && share(box, rival, "top", "bottom"))
          faults.push(`${image.alt}: '${text}' overlaps '${other}'`);
    });
    svg.remove();
  }
  return { figures: document.images.length, faults };
}

async function examine({ send, waitFor }) {
  async function inPage(action, argument) {
    const expression = `(${action})(${JSON.stringify(argument)})`;
    return (await send("Runtime.evaluate", { expression, returnByValue: true })).result.value;
  }

  for (const domain of ["Page", "Runtime", "Log", "Network"]) await send(`${domain}.enable`);
  const loaded = waitFor("Page.loadEventFired");
  await send("Page.navigate", { url });
  await loaded;
  for (let click = 0; heading && click < 2; click++) {
    const place = await inPage(findHeading, heading);
    for (const type of ["mousePressed", "mouseReleased"])
      await send("Input.dispatchMouseEvent", { type, button: "left", clickCount: 1, ...place });
    seen.orders.push(await inPage(firstColumn));
  }
  console.log(JSON.stringify({ ...seen, ...(await inPage(faultsInFigures)) }, null, 1));
}

withPage(examine, noteEvent);
