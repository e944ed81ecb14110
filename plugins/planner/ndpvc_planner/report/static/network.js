// What the chosen failures do to each demand.

const linksAt = names.map(() => []);
links.forEach((link, index) => link.ends.forEach((end) => linksAt[end].push(index)));
const demandsAt = names.map(() => []);
demands.forEach((demand, index) => demand.ends.forEach((end) => demandsAt[end].push(index)));
const activeNodes = [...names.keys()].filter((n) => linksAt[n].length || demandsAt[n].length);

const across = (link, node) => links[link].ends[links[link].ends[0] === node ? 1 : 0];
const canFail = (link) => !links[link].reliable || (links[link].upgraded && state.without === link);

// Finds shortest paths that avoid the links that are down, with one search per source.
function pathFinder(down) {
  const trees = new Map();
  function treeFrom(source) {
    const reachedBy = new Map([[source, null]]);
    for (const node of reachedBy.keys()) {
      for (const link of linksAt[node]) {
        const next = across(link, node);
        if (!down.has(link) && !reachedBy.has(next)) reachedBy.set(next, link);
      }
    }
    return reachedBy;
  }
  return ({ ends: [source, target] }) => {
    if (!trees.has(source)) trees.set(source, treeFrom(source));
    const tree = trees.get(source);
    if (!tree.has(target)) return null;
    const path = [];
    for (let node = target; node !== source; node = across(path.at(-1), node)) {
      path.push(tree.get(node));
    }
    return path.reverse();
  };
}

const normalPaths = demands.map(pathFinder(new Set()));
const hopsOf = (path) => path?.length ?? Infinity;

function assess() {
  const { edges, nodes, risk_groups } = state.failed;
  const down = new Set([
    ...[...nodes].flatMap((node) => linksAt[node]),
    ...[...risk_groups].flatMap((group) => groups[group].links.filter(canFail)),
  ]);
  if (state.without !== null && !links[state.without].upgraded) down.add(state.without);
  // A link that is down anyway is not one more failure.
  const alone = [...edges].filter((link) => !down.has(link));
  alone.forEach((link) => down.add(link));
  const sizes = { edges: alone.length, nodes: nodes.size, risk_groups: risk_groups.size };
  const count = sizes.edges + sizes.nodes + sizes.risk_groups;
  const unplanned = Object.keys(sizes).filter((k) => sizes[k] && !data.failures.includes(k));
  const chance = alone.reduce((product, link) => product * links[link].chance, 1);
  const isPromised = (demand) =>
    !unplanned.length &&
    (data.problem === "ndpvc-per" ? chance >= data.leastChance : count < demand.k);

  const detour = pathFinder(down);
  const fates = demands.map((demand, index) => {
    const normal = normalPaths[index];
    const struck = normal !== null && normal.some((link) => down.has(link));
    const path = struck ? detour(demand) : normal;
    const hops = hopsOf(path);
    const limit = (count ? demand.backupLimit : demand.limit) ?? Infinity;
    let status = struck ? "rerouted" : "fine";
    if (demand.ends.some((end) => nodes.has(end))) status = "exempt";
    else if (path === null) status = "cut";
    else if (hops > limit) status = "over";
    return { index, path, hops, limit, status, promised: isPromised(demand) };
  });
  const failing = count > 0 || state.without !== null;
  const hit = fates.filter((fate) => isBroken(fate) || fate.status === "rerouted").sort(worstFirst);
  return { down, count, unplanned, chance, fates, hit, failing };
}

const isBroken = (fate) => fate.status === "cut" || fate.status === "over";
const SEVERITY = { cut: 4, over: 3, rerouted: 2, exempt: 1, fine: 0 };
const worstFirst = (a, b) =>
  SEVERITY[b.status] - SEVERITY[a.status] || (a.status === "fine" ? 0 : b.hops - a.hops) || 0;

// The paths to show for a demand, each with its caption and its style.
function routesOf(index, { fates, down, failing }) {
  const { path, status } = fates[index];
  const disjoint = (demands[index].disjoint ?? []).map((path, number) => {
    const lost = path.some((link) => down.has(link));
    const caption = `Path ${number + 1}${lost ? " (down)" : ""}`;
    return { path, caption, lost, mark: number + 1, style: lost ? "former" : `tint-${number % 4}` };
  });
  if (disjoint.some((route) => !route.lost)) return disjoint;
  const routes = [];
  const moved = path !== normalPaths[index];
  if (path && status !== "exempt") {
    routes.push({ path, caption: moved ? "Backup" : failing ? "Unchanged" : "Path", style: "" });
  }
  if (disjoint.length) return [...routes, ...disjoint];
  if (moved) routes.push({ path: normalPaths[index], caption: "Normally", style: "former" });
  return routes;
}

