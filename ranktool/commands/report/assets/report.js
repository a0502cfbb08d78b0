// Search, sort and depth for the table of items. Every cell arrives as text, and stays text.
"use strict";

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("item-data").textContent);
const rows = data.rows.map((row) => row.split("\t"));
const headings = [...data.headings, ...data.lists];
const table = byId("item-table");
const names = new Intl.Collator("en", { numeric: true });

const view = {
  search: "",
  depth: null, // null shows the items that never enter too
  sortColumn: null, // null keeps the order of the consensus
  descending: false,
  firstList: 0,
  rowCount: data.rowsInView,
};

const withCommas = (count) => count.toLocaleString("en");
const folded = (text) => text.normalize("NFKC").toLowerCase();

// A cell such as "5–7", "21+" or "−0.3 to 0.1" sorts by its first number. An empty one is NaN.
const numberIn = (cell) => parseFloat(cell.replace("−", "-").replaceAll(",", ""));

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function columnsInView() {
  const start = data.headings.length + view.firstList;
  const isInView = (column) =>
    column < data.headings.length || (column >= start && column < start + data.listsInView);
  return [...headings.keys()].filter(isInView);
}

function matchingRows() {
  const hasEntered = (row) => view.depth === null || numberIn(row[data.entryColumn]) <= view.depth;
  return rows.filter((row) => hasEntered(row) && folded(row[0]).includes(view.search));
}

// Empty cells come last either way, and equal ones stay in the order of the consensus.
function sorted(unsorted) {
  const column = view.sortColumn;
  const sign = view.descending ? -1 : 1;
  if (column === null) return unsorted;
  if (column === 0) return unsorted.sort((a, b) => sign * names.compare(a[0], b[0]));
  const keyed = unsorted.map((row) => ({ row, key: sign * numberIn(row[column]) }));
  keyed.sort((a, b) => Number.isNaN(a.key) - Number.isNaN(b.key) || a.key - b.key || 0);
  return keyed.map(({ row }) => row);
}

function statusOf(matching, shown) {
  const conditions = [
    view.depth === null ? "" : `entered by depth ${withCommas(view.depth)}`,
    view.search ? "matched the search" : "",
  ].filter(Boolean);
  const count = `${withCommas(matching)} ${matching === 1 ? "item" : "items"}`;
  const rest = shown < matching ? ` The first ${withCommas(shown)} are shown.` : "";
  return `${[count, conditions.join(" and ")].join(" ").trim()}.${rest}`;
}

function drawRows() {
  const columns = columnsInView().slice(1);
  const matching = sorted(matchingRows());
  const shown = matching.slice(0, view.rowCount).map((row) => {
    const name = element("th", element("bdi", row[0]));
    name.scope = "row";
    return element("tr", name, ...columns.map((column) => element("td", row[column])));
  });
  table.tBodies[0].replaceChildren(...shown);
  for (const heading of table.tHead.rows[0].cells) {
    const order = view.descending ? "descending" : "ascending";
    heading.setAttribute("aria-sort", Number(heading.dataset.column) === view.sortColumn ? order : "none");
  }
  byId("status").textContent = statusOf(matching.length, shown.length);
  byId("more").hidden = shown.length === matching.length;
}

function drawHeadings() {
  const cells = columnsInView().map((column) => {
    const button = element("button", element("bdi", headings[column]));
    button.type = "button";
    button.addEventListener("click", () =>
      change({ sortColumn: column, descending: view.sortColumn === column && !view.descending }),
    );
    const heading = element("th", button);
    heading.scope = "col";
    heading.dataset.column = column;
    return heading;
  });
  table.tHead.rows[0].replaceChildren(...cells);
}

function change(changes) {
  Object.assign(view, { rowCount: data.rowsInView }, changes);
  drawRows();
}

// The slider's last stop, one past the deepest depth, stands for "any".
function connectDepth(slider, field) {
  const setDepth = (value) => {
    const depth = value >= 1 && value < Number(slider.max) ? Math.floor(value) : null;
    slider.value = depth ?? slider.max;
    slider.setAttribute("aria-valuetext", depth ?? "any");
    change({ depth });
  };
  slider.addEventListener("input", () => {
    setDepth(slider.valueAsNumber);
    field.value = view.depth ?? "";
  });
  field.addEventListener("input", () => setDepth(field.valueAsNumber));
}

function connectLists(menu) {
  for (let start = 0; start < data.lists.length; start += data.listsInView) {
    const stop = Math.min(start + data.listsInView, data.lists.length);
    menu.add(new Option(`${withCommas(start + 1)} to ${withCommas(stop)}`, start));
  }
  menu.addEventListener("change", () => {
    view.firstList = Number(menu.value);
    drawHeadings();
    drawRows();
  });
}

byId("search").addEventListener("input", (event) => change({ search: folded(event.target.value.trim()) }));
byId("more").addEventListener("click", () => change({ rowCount: view.rowCount + 5 * data.rowsInView }));
if (byId("depth")) connectDepth(byId("depth"), byId("depth-number"));
if (byId("lists")) connectLists(byId("lists"));
byId("controls").hidden = false;
drawHeadings();
drawRows();
