// A click on a heading sorts the table of sites by that column, and another click turns the order round.
const table = document.getElementById("sites");
const headings = [...table.tHead.rows[0].cells];
const worstFirst = [...table.tBodies[0].rows];

function compare(first, second, direction) {
  if (first.dataset.key === undefined) {
    return direction * first.textContent.localeCompare(second.textContent, "en", { numeric: true });
  }

  // Cells without a figure come last either way.
  const a = Number(first.dataset.key);
  const b = Number(second.dataset.key);
  return isNaN(a) || isNaN(b) ? isNaN(a) - isNaN(b) : direction * (a - b);
}

function sortBy(column) {
  const direction = headings[column].ariaSort === "ascending" ? -1 : 1;
  headings.forEach((heading) => heading.removeAttribute("aria-sort"));
  headings[column].ariaSort = direction > 0 ? "ascending" : "descending";
  const rows = [...worstFirst].sort((a, b) => compare(a.cells[column], b.cells[column], direction));
  table.tBodies[0].append(...rows);
}

headings.forEach((heading, column) => heading.addEventListener("click", () => sortBy(column)));
headings[0].ariaSort = "ascending";
