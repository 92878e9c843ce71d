// The controls choose which of the ready-made comparisons to show, and which rows to hide.
const controls = document.getElementById("controls");

// A workload on which that collector did not run keeps its first table, which names its own baseline.
function showBaseline(name) {
  for (const comparisons of document.querySelectorAll(".comparisons")) {
    const tables = [...comparisons.children];
    const chosen = tables.find((table) => table.dataset.baseline === name) ?? tables[0];
    for (const table of tables) table.hidden = table !== chosen;
  }
}

function shellWord(text) {
  return /^[\w:=,.+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

function showCollectors() {
  const boxes = [...controls.querySelectorAll("input")];
  const namesOf = (ticked) =>
    boxes.filter((box) => box.checked === ticked).map((box) => box.parentElement.textContent);
  const hidden = new Set(namesOf(false));
  for (const row of document.querySelectorAll("main tbody tr"))
    row.hidden = hidden.has(row.cells[0].textContent);
  controls.querySelector("code").textContent =
    `gclab plot RESULT.json -c ${shellWord(namesOf(true).join(","))}`;
}

if (controls) {
  const baseline = controls.querySelector("select");
  baseline.value = document.querySelector("[data-baseline]")?.dataset.baseline;
  controls.addEventListener("change", () => {
    showBaseline(baseline.value);
    showCollectors();
  });
  showCollectors();
  controls.hidden = false;
}
