// The drawing. Each link and node of the design is a button that fails it.

function createMap(toggle) {
  const LANE = 16;
  const BATCH = 40;
  const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  const element = byId("map");
  const view = createViewport(element, draw);
  let shown = { routes: [], ends: [] };
  let spots = [];

  function button(kind, index, style, note, ...shapes) {
    const attributes = { class: style, role: "button", tabindex: -1, [`data-${kind}`]: index };
    const title = svg("title", {}, partName(kind, index) + note);
    return { kind, index, shapes, element: svg("g", attributes, title, ...shapes) };
  }
  const linkButtons = links.map((link, index) => {
    const traits = [link.kind, ...["reliable", "upgraded"].filter((trait) => link[trait])];
    const parts = ["reach", "line", link.reliable && "core", link.upgraded && "badge"];
    const shapes = parts.filter(Boolean).map((part) => svg("path", { class: part }));
    const note = `: ${traits.join(", ").replace("built", "to build")}`;
    return button("edges", index, `link ${traits.join(" ")}`, note, ...shapes);
  });
  const nodeButtons = activeNodes.map((node) => {
    const shapes = ["reach", "dot"].map((part) => svg("circle", { class: part, r: 5 }));
    return button("nodes", node, demandsAt[node].length ? "node terminal" : "node", "", ...shapes);
  });
  const buttons = [...linkButtons, ...nodeButtons];
  const buttonOf = new Map(buttons.map((entry) => [entry.element, entry]));
  const idleNodes = [...names.keys()].filter((n) => !linksAt[n].length && !demandsAt[n].length);
  const unused = svg("g", { class: data.unused.length > 400 ? "unused many" : "unused" });
  const idle = svg("g", { class: "idle" });
  const [below, above] = [0, 1].map(() => svg("g", { class: "overlay", "aria-hidden": true }));
  refill(element, [unused, idle, below, ...buttonOf.keys(), above]);

  const lengths = links.map(({ ends: [a, b] }) =>
    Math.hypot(points[a][0] - points[b][0], points[a][1] - points[b][1]),
  );
  const usualLength = lengths.sort((a, b) => a - b)[lengths.length >> 1] ?? 1;

  const pair = ([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`;
  function aside(from, to, offset) {
    const [[x, y], [u, v]] = [spots[from], spots[to]];
    const share = offset / (Math.hypot(u - x, v - y) || 1);
    return [(x + u) / 2 - (v - y) * share, (y + v) / 2 + (u - x) * share];
  }
  const curve = (from, to, lane) =>
    `M${pair(spots[from])}${lane ? `Q${pair(aside(from, to, 2 * LANE * lane))} ` : "L"}${pair(spots[to])}`;
  const curveOf = (link) => curve(...links[link].ends, links[link].lane);
  const middleOf = (link) => aside(...links[link].ends, LANE * links[link].lane);
  const spotOf = ({ kind, index }) => (kind === "edges" ? middleOf(index) : spots[index]);

  const mayShow = ([from, to]) =>
    view.size.every((length, axis) => {
      const ends = [spots[from][axis], spots[to][axis]];
      return Math.max(...ends) > -LANE && Math.min(...ends) < length + LANE;
    });

  // Browsers are slow with thousands of elements, and as slow with one path of thousands of pieces.
  function drawBatched(layer, pieces) {
    const batch = (_, index) => svg("path", { d: pieces.slice(index * BATCH, (index + 1) * BATCH).join("") });
    refill(layer, Array.from({ length: Math.ceil(pieces.length / BATCH) }, batch));
  }

  function draw() {
    spots = points.map((_, node) => view.at(node));
    const size = Math.min(Math.max((usualLength * view.scale) / 40, 0.55), 1);
    element.style.setProperty("--size", size.toFixed(2));
    drawBatched(unused, data.unused.filter(mayShow).map((link) => curve(...link)));
    const dots = idleNodes.map((node) => spots[node]).filter(view.shows);
    drawBatched(idle, dots.map((spot) => `M${pair(spot)}h0`));
    for (const { index, shapes } of linkButtons) {
      const [line, badge] = [curveOf(index), `M${pair(middleOf(index))}m0-7l7 7-7 7-7-7z`];
      shapes.forEach((shape, layer) => shape.setAttribute("d", layer < 3 ? line : badge));
    }
    for (const { index, element } of nodeButtons) {
      element.setAttribute("transform", `translate(${pair(spots[index])})`);
    }
    drawOverlays();
  }

  function drawOverlays() {
    const { routes, ends } = shown;
    const halo = ({ path, style }) =>
      svg("path", { class: `route ${style}`, d: path.map(curveOf).join("") });
    refill(below, routes.map(halo).reverse());
    const failed = [...[...state.failed.nodes].map((node) => spots[node]), ...shown.struck.map(middleOf)];
    const crosses = failed.map((spot) => `M${pair(spot)}m-6-6l12 12m0-12l-12 12`).join("");
    const numbers = routes.filter((route) => route.mark).map(({ path, mark }) => {
      const [x, y] = middleOf(path[path.length >> 1]);
      return svg("text", { x, y, class: "major" }, `(${mark})`);
    });
    const rings = ends.map((n) => svg("circle", { class: "end", cx: spots[n][0], cy: spots[n][1], r: 9 }));
    const passed = routes.flatMap(({ path }) => path.flatMap((link) => links[link].ends));
    const labels = labelsFor(view, spots, [...ends, ...state.failed.nodes, ...passed]);
    refill(above, [...rings, ...labels, ...numbers, svg("path", { class: "cross", d: crosses })]);
  }

  // The map is one stop for Tab, and the arrows move within it.
  let stop = nodeButtons[0];
  stop?.element.setAttribute("tabindex", 0);
  function moveTo(next) {
    stop.element.setAttribute("tabindex", -1);
    stop = next;
    stop.element.setAttribute("tabindex", 0);
    stop.element.focus({ preventScroll: true });
  }
  function nearest(from, [dx, dy]) {
    const [x, y] = spotOf(from);
    let [best, least] = [from, Infinity];
    for (const other of buttons) {
      const [u, v] = spotOf(other);
      const ahead = (u - x) * dx + (v - y) * dy;
      const effort = ahead + 2 * Math.abs((u - x) * dy - (v - y) * dx);
      if (ahead > 0.01 && effort < least) [best, least] = [other, effort];
    }
    return best;
  }
  element.onclick = (event) => {
    const clicked = buttonOf.get(event.target.closest("g"));
    if (!clicked) return;
    moveTo(clicked);
    toggle(clicked.kind, clicked.index);
  };
  element.onkeydown = (event) => {
    if (!stop || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.target !== stop.element) moveTo(buttonOf.get(event.target) ?? stop);
    if (event.key in ARROWS) {
      moveTo(nearest(stop, ARROWS[event.key]));
      view.reveal(spotOf(stop));
    } else if (event.key === "Enter" || event.key === " ") toggle(stop.kind, stop.index);
    else if (event.key === "+" || event.key === "=") view.zoomBy(1.6, spotOf(stop));
    else if (event.key === "-") view.zoomBy(1 / 1.6, spotOf(stop));
    else return;
    event.preventDefault();
  };

  view.measure();
  return (outcome, demand) => {
    for (const { kind, index, element } of buttons) {
      const failed = state.failed[kind].has(index);
      if (element.getAttribute("aria-pressed") !== `${failed}`) element.setAttribute("aria-pressed", failed);
      element.classList.toggle("down", kind === "edges" ? outcome.down.has(index) : failed);
      element.classList.toggle("plain", kind === "edges" && index === state.without);
    }
    const atFailedNode = (link) => links[link].ends.some((end) => state.failed.nodes.has(end));
    shown = {
      routes: demand === null ? [] : routesOf(demand, outcome),
      ends: demand === null ? [] : demands[demand].ends,
      struck: [...outcome.down].filter((link) => !atFailedNode(link) && link !== state.without),
    };
    if (spots.length) drawOverlays();
    else draw();
  };
}

