// Going from row to row, by the arrow keys and by the links of the doubtful places.

export function goTo(row, field = "") {
  const target = row.querySelector(`input[name^="${field}-"]`) ?? row;
  target.focus({ preventScroll: true });
  row.scrollIntoView({ block: "nearest" });
}

export function walkRows(root) {
  root.addEventListener("keydown", (event) => {
    const row = event.target.closest("[data-row]");
    const step = { ArrowUp: "previousElementSibling", ArrowDown: "nextElementSibling" }[event.key];
    if (!row || !step || event.altKey || event.target.closest("select, .picker")) return;
    event.preventDefault();
    if (row[step]) goTo(row[step], event.target.matches("input") ? event.target.name.split("-")[0] : "");
  });

  root.addEventListener("click", (event) => {
    const link = event.target.closest('a[href*="#row-"]:not([data-pick], [data-cancel])');
    const row = link && document.getElementById(link.hash.slice(1));
    if (!row || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    open(row);
  });

  const named = location.hash.startsWith("#row-") && document.getElementById(location.hash.slice(1));
  if (named) open(named);
}

function open(row) {
  row.querySelector("details")?.setAttribute("open", "");
  row.focus({ preventScroll: true });
  row.scrollIntoView({ block: "start" });
}
