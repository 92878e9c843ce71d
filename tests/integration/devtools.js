// Starts headless Chromium with one blank page, and speaks the DevTools protocol to it over a pipe.
// That needs no package and opens no port.
"use strict";
const { spawn } = require("child_process");

// Calls `work({ send, waitFor })`, then closes the browser. `onEvent(method, params)` sees each event.
function withPage(work, onEvent) {
  const browser = spawn(process.env.CHROMIUM || "chromium", [
    "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
    "--disable-background-networking", "--disable-component-update", "--remote-debugging-pipe",
    "--user-data-dir=profile", ...(process.getuid() === 0 ? ["--no-sandbox"] : []),
  ], { stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"] });

  const waiting = new Map(); // by a command's id or an event's name
  const waitFor = (key) => new Promise((resolve) => waiting.set(key, resolve));
  let lastId = 0, sessionId, unread = "";

  browser.stdio[4].setEncoding("utf8").on("data", (text) => {
    const messages = (unread + text).split("\0");
    unread = messages.pop();
    for (const { id, method, params, ...reply } of messages.map((each) => JSON.parse(each))) {
      waiting.get(id ?? method)?.(reply);
      if (method) onEvent(method, params);
    }
  });

  async function send(method, params = {}) {
    browser.stdio[3].write(JSON.stringify({ id: ++lastId, method, params, sessionId }) + "\0");
    const { result, error } = await waitFor(lastId);
    if (error || result.exceptionDetails) throw new Error(JSON.stringify(error ?? result));
    return result;
  }

  async function openPageAndWork() {
    const { targetId } = await send("Target.createTarget", { url: "about:blank" });
    ({ sessionId } = await send("Target.attachToTarget", { targetId, flatten: true }));
    await work({ send, waitFor });
  }

  process.exitCode = 1;
  openPageAndWork()
    .then(() => (process.exitCode = 0), console.error)
    .finally(() => browser.stdio[3].end()); // Chromium exits when its pipe closes
}

module.exports = { withPage };
