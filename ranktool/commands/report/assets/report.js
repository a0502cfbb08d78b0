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
  onlyShortlist: false,
  depth: null, // null shows the items that never enter too
  sortColumn: null, // null keeps the order of the consensus
  descending: false,
  firstList: 0,
  rowCount: data.rowsInView,
};

const withCommas = (count) => count.toLocaleString("en");
const counted = (count) => `${withCommas(count)} ${count === 1 ? "item" : "items"}`;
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
  const isListed = (row) => !view.onlyShortlist || row[data.shortlistColumn] !== "";
  return rows.filter((row) => hasEntered(row) && isListed(row) && folded(row[0]).includes(view.search));
}

function exactMatchesFirst(matching) {
  const isExact = (row) => folded(row[0]) === view.search;
  return view.search ? [...matching.filter(isExact), ...matching.filter((row) => !isExact(row))] : matching;
}

// The figures are those of the saved tables, whose count is a mean over the orders of any ties.
function agreementAt(depth) {
  const [items, spread, shared, chance] = ["items", "spread", "shared", "chance"].map(
    (name) => data.atDepths[name][depth - 1],
  );
  const surely = rows.filter((row) => numberIn(row[data.entryColumn]) <= depth).length;
  const sentences = [
    shared !== null && `Two lists share ${shared}% of their top ${withCommas(depth)}, against ${chance}% by chance.`,
    `${counted(items)} entered by depth ${withCommas(depth)}` +
      (spread === null ? "." : `, and their ranks vary between the lists by ${withCommas(spread)} positions.`),
    items !== surely && `Ties or gaps leave some open; the table has the ${withCommas(surely)} that surely did.`,
    data.dropped > 0 && `The ${counted(data.dropped)} that some list lacks have no depth, and are hidden.`,
  ];
  return sentences.filter(Boolean).join(" ");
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
    view.onlyShortlist ? "made the shortlist" : "",
    view.search ? "matched the search" : "",
  ].filter(Boolean);
  if (view.depth !== null && !conditions.length) return shown < matching ? `The first ${withCommas(shown)} are shown.` : "";
  const count = `${view.depth === null ? "" : "Of those, "}${counted(matching)}`;
  const rest = shown < matching ? ` The first ${withCommas(shown)} are shown.` : "";
  return `${[count, conditions.join(" and ")].join(" ").trim()}.${rest}`;
}

function drawRows() {
  const columns = columnsInView().slice(1);
  const matching = exactMatchesFirst(sorted(matchingRows()));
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
  byId("at-depth").textContent = view.depth === null ? "" : agreementAt(view.depth);
  byId("at-depth").hidden = view.depth === null;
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
  byId("item-box").scrollTop = 0;
}

// The button goes once every row is shown, so the focus moves to the table.
function showMore() {
  view.rowCount += 5 * data.rowsInView;
  drawRows();
  if (byId("more").hidden) byId("item-box").focus({ preventScroll: true });
}

// Every depth near the top and then growing steps, so that each stop is wider than a pixel.
function sliderStops(deepest) {
  const stops = new Set([deepest, Math.min(data.depth || 1, deepest)]);
  for (let depth = 1; depth < deepest; depth = depth < 100 ? depth + 1 : Math.ceil((depth * 1.1) / 10) * 10) {
    stops.add(depth);
  }
  return [...stops].sort((a, b) => a - b);
}

const deepest = data.atDepths?.items.length ?? 0;
const stops = sliderStops(deepest);

// The fields are the only state, so a page that the browser restores shows what they say.
function followFields() {
  const typed = byId("depth-number")?.valueAsNumber;
  const depth = typed >= 1 ? Math.min(Math.floor(typed), deepest) : null;
  if (deepest) {
    // The slider's last stop, one past the deepest depth, stands for "any".
    byId("depth").max = stops.length + 1;
    byId("depth").value = depth === null ? stops.length + 1 : stops.findIndex((stop) => stop >= depth) + 1;
    byId("depth").setAttribute("aria-valuetext", depth ?? "any");
  }
  change({ search: folded(byId("search").value.trim()), onlyShortlist: byId("shortlist")?.checked ?? false, depth });
}

function setDepth(depth) {
  byId("depth-number").value = depth ?? "";
  followFields();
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

for (const id of ["search", "shortlist", "depth-number"]) byId(id)?.addEventListener("input", followFields);
byId("depth")?.addEventListener("input", (event) => setDepth(stops[event.target.valueAsNumber - 1]));
byId("own-depth")?.addEventListener("click", () => setDepth(data.depth));
byId("controls").addEventListener("submit", (event) => event.preventDefault());
byId("more").addEventListener("click", showMore);
if (byId("lists")) connectLists(byId("lists"));
window.addEventListener("pageshow", () => setTimeout(followFields)); // once the fields are restored
byId("controls").hidden = false;
drawHeadings();
followFields();
