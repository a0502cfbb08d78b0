// Search, sort and narrow the table of items. Every cell arrives as text, and stays text.
"use strict";

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("item-data").textContent);
const headings = [...data.headings, ...data.lists];
const table = byId("item-table");
const names = new Intl.Collator("en", { numeric: true });
const boxes = [...document.querySelectorAll("#controls input[type=checkbox]")];

const withCommas = (count) => count.toLocaleString("en");
const counted = (count) => `${withCommas(count)} ${count === 1 ? "item" : "items"}`;
// Without case and accents, so that "Curacao" finds Curaçao.
const folded = (text) => text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").toLowerCase();

const rows = data.rows.map((line, index) => {
  const cells = line.split("\t");
  return { cells, index, position: data.positions[index], name: folded(cells[0]) };
});

const view = {
  search: "",
  selections: [], // the columns that must say "yes"
  depth: Infinity, // a position in the consensus
  sortColumn: null, // null keeps the order of the consensus
  descending: false,
  firstList: 0,
  rowCount: data.rowsInView,
};

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

// A long name may break after a separator, but not inside a number.
function nameElement(name) {
  const pieces = name.split(/(?<=[_:/|]|\.(?=\D))/u);
  return element("bdi", ...pieces.flatMap((piece) => [piece, document.createElement("wbr")]));
}

function columnsInView() {
  const start = data.headings.length + view.firstList;
  const isInView = (column) =>
    column < data.headings.length || (column >= start && column < start + data.listsInView);
  return [...headings.keys()].filter(isInView);
}

function matchingRows() {
  const isSelected = (row) => view.selections.every((column) => row.cells[column] === "yes");
  return rows.filter((row) => row.position <= view.depth && isSelected(row) && row.name.includes(view.search));
}

function exactMatchesFirst(matching) {
  const isExact = (row) => row.name === view.search;
  return [...matching.filter(isExact), ...matching.filter((row) => !isExact(row))];
}

// NaN for an empty cell. One such as "5–7" or "21+" sorts by its first number.
function sortKey(row, column) {
  if (column in data.sortKeys) return data.sortKeys[column][row.index] ?? NaN;
  if (data.selections.includes(column)) return row.cells[column] === "yes" ? 0 : 1;
  return parseFloat(row.cells[column].replaceAll(",", ""));
}

// Empty cells come last either way, and equal ones stay in the order of the consensus.
function sorted(unsorted) {
  const column = view.sortColumn;
  const sign = view.descending ? -1 : 1;
  if (column === null) return unsorted;
  if (column === 0) return unsorted.sort((a, b) => sign * names.compare(a.cells[0], b.cells[0]));
  const keyed = unsorted.map((row) => ({ row, key: sign * sortKey(row, column) }));
  keyed.sort((a, b) => Number.isNaN(a.key) - Number.isNaN(b.key) || a.key - b.key || 0);
  return keyed.map(({ row }) => row);
}

function drawRows() {
  const columns = columnsInView().slice(1);
  const matching = exactMatchesFirst(sorted(matchingRows()));
  const shown = matching.slice(0, view.rowCount).map(({ cells }) => {
    const name = element("th", nameElement(cells[0]));
    name.scope = "row";
    return element("tr", name, ...columns.map((column) => element("td", cells[column])));
  });
  table.tBodies[0].replaceChildren(...shown);
  for (const heading of table.tHead.rows[0].cells) {
    const order = view.descending ? "descending" : "ascending";
    heading.setAttribute("aria-sort", Number(heading.dataset.column) === view.sortColumn ? order : "none");
  }
  const among = matching.length < rows.length ? ` of ${withCommas(rows.length)}` : "";
  const rest = shown.length < matching.length ? ` The first ${withCommas(shown.length)} are shown.` : "";
  byId("status").textContent = `${counted(matching.length)}${among}.${rest}`;
  byId("more").hidden = shown.length === matching.length;
}

// Browsers leave a button out of the header that they repeat on each printed page.
function drawHeadings() {
  const cells = columnsInView().map((column) => {
    const control = element("span", nameElement(headings[column]));
    const sort = () => change({ sortColumn: column, descending: view.sortColumn === column && !view.descending });
    Object.assign(control, { role: "button", tabIndex: 0 });
    control.addEventListener("click", sort);
    control.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      sort();
    });
    const heading = element("th", control);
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

// The fields are the only state, so a page that the browser restores shows what they say.
function followFields() {
  const depth = byId("depth-number").valueAsNumber;
  change({
    search: folded(byId("search").value.trim()),
    selections: boxes.filter((box) => box.checked).map((box) => Number(box.value)),
    depth: depth >= 1 ? depth : Infinity,
  });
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

// On the Elo scale, a lead of 400 gives odds of ten to one.
function meetingInWords(a, b) {
  const { ratings, links, side, advantage } = data.meetings;
  const [first, second] = [a, b].map((row) => row.position - 1);
  if (a === b) return "Choose two different items.";
  if (links[first] !== links[second]) return "No chain of games links these two, so they cannot be compared.";
  const share = (bonus) => `${(100 / (1 + 10 ** ((ratings[second] - ratings[first] - bonus) / 400))).toFixed(1)}%`;
  const meeting = `${a.cells[0]} would take ${share(0)} of the points against ${b.cells[0]}`;
  if (side === null) return `${meeting}.`;
  return `${meeting} on neutral ground: ${share(advantage)} as ${side}, and ${share(-advantage)} as the other.`;
}

function connectMeeting(form) {
  const menus = [byId("one-item"), byId("other-item")];
  const byName = [...rows].sort((a, b) => names.compare(a.cells[0], b.cells[0]));
  const follow = () => (byId("meeting-result").textContent = meetingInWords(...menus.map((menu) => rows[menu.value])));
  menus.forEach((menu, leader) => {
    for (const row of byName) menu.add(new Option(row.cells[0], row.index));
    menu.value = leader;
    menu.addEventListener("change", follow);
  });
  form.hidden = false;
  follow();
}

for (const field of [byId("search"), byId("depth-number"), ...boxes]) field.addEventListener("input", followFields);
byId("own-depth")?.addEventListener("click", (event) => {
  byId("depth-number").value = event.target.value;
  followFields();
});
byId("controls").addEventListener("submit", (event) => event.preventDefault());
byId("more").addEventListener("click", showMore);
if (byId("lists")) connectLists(byId("lists"));
if (data.meetings) connectMeeting(byId("meeting"));
window.addEventListener("pageshow", () => setTimeout(followFields)); // once the fields are restored
byId("controls").hidden = false;
drawHeadings();
followFields();
