"use strict";

// A column of numbers sorts by its cells' data-value. Missing values come last, either way round.
function sortBy(heading) {
  const table = heading.closest("table");
  const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");

  const rows = [...table.tBodies[0].rows];
  const cell = (row) => row.cells[heading.cellIndex];
  const hasValue = (row) => "value" in cell(row).dataset;
  const byValue = (a, b) =>
    hasValue(b) - hasValue(a) || direction * (cell(a).dataset.value - cell(b).dataset.value) || 0;
  const byText = (a, b) =>
    direction * cell(a).textContent.localeCompare(cell(b).textContent, "en", { numeric: true });
  table.tBodies[0].append(...rows.sort(rows.some(hasValue) ? byValue : byText));
}

for (const button of document.querySelectorAll("th button")) {
  button.addEventListener("click", () => sortBy(button.parentElement));
}
