// Sorts a table by the heading that is pressed.

/**
 * @param {HTMLTableCellElement} a
 * @param {HTMLTableCellElement} b
 * @returns {number}
 */
function compare(a, b) {
  if (a.dataset.value === undefined) {
    return a.textContent.localeCompare(b.textContent, undefined, { numeric: true });
  }
  return Math.sign(Number(a.dataset.value) - Number(b.dataset.value));
}

/**
 * @param {HTMLTableElement} table
 * @param {HTMLTableCellElement} heading
 * @returns {void}
 */
function sortBy(table, heading) {
  const column = heading.cellIndex;
  const sorted = heading.getAttribute("aria-sort");
  // Ranks and names read best from the lowest, and the measures from the highest.
  const ascending = sorted === null ? column < 2 : sorted === "descending";
  table.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", ascending ? "ascending" : "descending");
  const rows = [...table.tBodies[0].rows];
  rows.sort((a, b) => compare(a.cells[column], b.cells[column]) * (ascending ? 1 : -1));
  table.tBodies[0].append(...rows);
}

for (const table of document.querySelectorAll("table")) {
  for (const heading of table.querySelectorAll("th")) {
    heading.querySelector("button")?.addEventListener("click", () => sortBy(table, heading));
  }
}
