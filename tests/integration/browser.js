// node browser.js FILE.html [STEP]...
// Opens the file in headless Chromium, and takes the steps:
//   click:TEXT      clicks the first visible heading of a column, fold or tick box with that text
//   choose:TEXT     picks that baseline
//   unfold          opens every fold
//   phone, print    shows the page as a narrow screen, or a printer, would
//   no-scripts      loads the page again with scripts turned off
// It prints, as JSON: the page's errors; its requests for anything but itself; the text in its figures
// that is clipped or overlaps; and what is visible at the start and after each step.
"use strict";
const { pathToFileURL } = require("url");
const { withPage } = require("./devtools.js");

const url = pathToFileURL(process.argv[2]).href, steps = process.argv.slice(3);
const seen = { errors: [], requests: [], views: [] };

function noteEvent(method, params) {
  if (method === "Runtime.exceptionThrown") seen.errors.push(params.exceptionDetails.text);
  if (method === "Log.entryAdded") seen.errors.push(params.entry.text);
  if (method === "Network.requestWillBeSent") {
    const wanted = params.request.url;
    if (wanted !== url && !wanted.startsWith("data:")) seen.requests.push(wanted);
  }
}

function findTarget(text) {
  const target = [...document.querySelectorAll("th button, summary, label")]
    .find((element) => element.textContent === text && element.checkVisibility());
  target.scrollIntoView({ block: "center" });
  const box = target.getBoundingClientRect();
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

function chooseBaseline(name) {
  const select = document.querySelector("select");
  select.value = name;
  select.dispatchEvent(new Event("change", { bubbles: true }));
}

// The scale of a figure is its width on the screen over the width that it was drawn for.
async function view() {
  const visible = (selector, root = document) =>
    [...root.querySelectorAll(selector)].filter((element) => element.checkVisibility());
  await Promise.allSettled(visible("img").map((image) => image.decode()));
  return {
    text: document.body.innerText,
    tables: visible("table").map((table) =>
      visible("tbody tr", table).map((row) => [...row.cells].map((cell) => cell.textContent))),
    scales: visible("img").map((image) => image.width / image.naturalWidth),
    overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
  };
}

// A line's box is taller than its ink, so neighbours may share a pixel or two.
function faultsInFigures() {
  const faults = [];
  const share = (a, b, low, high) => Math.min(a[high], b[high]) - Math.max(a[low], b[low]) > 2;
  for (const image of document.images) {
    if (!image.naturalWidth) faults.push(`${image.alt}: broken`);
    if (!image.naturalWidth || !image.currentSrc.startsWith("data:")) continue;
    const source = decodeURIComponent(image.currentSrc.slice(image.currentSrc.indexOf(",") + 1));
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
    return (await send("Runtime.evaluate", { expression, returnByValue: true, awaitPromise: true })).result.value;
  }

  async function load() {
    const loaded = waitFor("Page.loadEventFired");
    await send("Page.navigate", { url });
    await loaded;
  }

  const actions = {
    async click(text) {
      const place = await inPage(findTarget, text);
      for (const type of ["mousePressed", "mouseReleased"])
        await send("Input.dispatchMouseEvent", { type, button: "left", clickCount: 1, ...place });
    },
    choose: (name) => inPage(chooseBaseline, name),
    unfold: () => inPage(() => document.querySelectorAll("details").forEach((fold) => (fold.open = true))),
    print: () => send("Emulation.setEmulatedMedia", { media: "print" }),
    async phone() {
      await send("Emulation.setDeviceMetricsOverride", { width: 360, height: 740, deviceScaleFactor: 1, mobile: false });
      await load();
    },
    async "no-scripts"() {
      await send("Emulation.setScriptExecutionDisabled", { value: true });
      await load();
      await send("Emulation.setScriptExecutionDisabled", { value: false }); // for this file's own
    },
  };

  for (const domain of ["Page", "Runtime", "Log", "Network"]) await send(`${domain}.enable`);
  await load();
  seen.views.push(await inPage(view));
  for (const step of steps) {
    const [, action, argument] = step.match(/^([^:]*):?(.*)$/s);
    await actions[action](argument);
    seen.views.push(await inPage(view));
  }
  console.log(JSON.stringify({ ...seen, ...(await inPage(faultsInFigures)) }));
}

withPage(examine, noteEvent);
