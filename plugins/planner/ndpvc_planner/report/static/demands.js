// The table of demands. It holds only the rows asked for, so that thousands stay quick.

const FIRST_ROWS = 50;
let rowsWanted = FIRST_ROWS;

function hopsCell(hops, limit = Infinity, { style = "", prefix = "" } = {}) {
  const broken = hops === Infinity || hops > limit;
  const text = hops === Infinity ? "no path" : `${prefix}${hops}${broken ? " (over)" : ""}`;
  const beside = limit === Infinity || hops === Infinity ? [] : [html("small", {}, ` / ${limit}`)];
  return html("td", { class: `number ${style}${broken ? " bad" : ""}` }, text, ...beside);
}

function demandRow(fate) {
  const { index, status } = fate;
  const { k, limit, backupLimit, worst, worstFailure, atLeast } = demands[index];
  const worstLimit = k > 1 || data.problem === "ndpvc-per" ? backupLimit : limit;
  const culprits = partsOf(worstFailure ?? {}).map((part) => partName(...part)).join(", ");
  const replay = html("button", { type: "button", class: "text", "data-worst": index }, culprits);
  return html(
    "tr",
    { "data-status": status, class: index === state.demand ? "chosen" : "" },
    html("th", { scope: "row" }, demandButton(index)),
    status === "exempt"
      ? html("td", { class: "number now" }, "end failed")
      : hopsCell(fate.hops, fate.limit, { style: "now" }),
    hopsCell(hopsOf(normalPaths[index]), limit),
    hopsCell(worst ?? Infinity, worstLimit, { prefix: atLeast ? "≥ " : "" }),
    html("td", {}, culprits ? replay : "–"),
  );
}

function showDemands(outcome, { all = false } = {}) {
  const query = all ? "" : byId("search").value.trim().toLowerCase();
  const matches = names.map((name) => name.toLowerCase().includes(query));
  const fates = outcome.fates.filter((fate) => demands[fate.index].ends.some((end) => matches[end]));
  const rows = fates.sort(worstFirst).slice(0, all ? Infinity : rowsWanted);
  byId("demands").classList.toggle("failing", outcome.failing);
  refill(byId("demands").tBodies[0], rows.map(demandRow));
  byId("shown").textContent = `${figure(rows.length)} of ${counted(fates.length, "demand")}`;
  byId("more").hidden = rows.length === fates.length;
}

