// The map: a dot for each node, and the spotlight on one of them.

const MOST_DOTS = 3000;
const OUTSIDERS = { nearby: 2.8, platform: 2.7, related: 2.5, neighbor: 2, boundary: 2, elsewhere: 1, unread: 1 };
const RANKS = { start: 4, listing: 3.5, member: 3, ...OUTSIDERS };

function startMap() {
  const map = byId("map");
  const results = views.map((view) => new Snapshot(view, view.stop));
  let dots = new Map(); // Each node that has a role now, the most important first.
  let inView = [];
  let drawn = new Map(); // The elements on show, by a key that holds all of their looks.

  function nodeAt(position) {
    const distance = ({ x, y, r }) => Math.hypot(x - position[0], y - position[1]) - r;
    const near = position ? inView.filter((dot) => distance(dot) < 8) : [];
    return near.sort((a, b) => distance(a) - distance(b))[0]?.node ?? null;
  }

  const camera = new Camera(map, {
    moved: draw,
    pointed(position) {
      update({ hovered: nodeAt(position) });
      map.classList.toggle("pointing", state.hovered !== null);
    },
    tapped: (position) => pick(nodeAt(position)),
  });

  /** The boundary, less what only a template leads to. */
  function rimOf({ view, members, listings, boundary, order }) {
    const linked = new Set([...members, ...listings].flatMap((node) => linksShown(view, node)));
    return boundary.filter((n) => linked.has(n) || linksShown(view, n).some((to) => order[to]));
  }

  function cast() {
    const { now, view, selected } = state;
    if (now.isListed) return;
    const firmest = largest(now.members.map((node) => now.facts(node).firmness), 0.01);
    const rim = new Set([...rimOf(now), selected]);
    const all = nodes.flatMap((_, node) => {
      const role = now.role(node);
      if (!role || (["boundary", "unread"].includes(role) && !rim.has(node))) return [];
      const home = role === "neighbor" ? now.homeOf(node) : view;
      const weight = role === "member" ? 0.6 + (0.4 * now.facts(node).firmness) / firmest : 0.7;
      return { node, role, home, weight, faded: Boolean(state.filter) && !matchesFilter(node) };
    });
    all.sort(
      (a, b) => RANKS[b.role] - RANKS[a.role] || now.linkedBy[b.node] - now.linkedBy[a.node],
    );
    dots = new Map(all.map((dot) => [dot.node, dot]));
    // The frame is the result's, and widens only for nodes that lie outside it.
    const framed = (at) =>
      [...at.members, ...at.listings, ...at.related, ...at.nearby, ...at.platforms, ...rimOf(at)];
    camera.frame([...view.starts, ...[...results, now].flatMap(framed)].map((node) => nodes[node]));
    draw();
  }

  function draw() {
    if (state.now.isListed) return;
    for (const dot of dots.values()) {
      [dot.x, dot.y] = camera.project(nodes[dot.node]);
      dot.r = Math.round(2 * radius(dot, nodes[dot.node].room * camera.scale)) / 2;
      dot.seen = camera.sees([dot.x, dot.y], 12);
    }
    // Of a huge community, the most linked members in view stand for all.
    inView = [...dots.values()]
      .filter((dot) => dot.seen)
      .filter(({ role }, rank) => rank < MOST_DOTS || (RANKS[role] < 3 && role !== "neighbor"));
    drawLinks(dots, camera);
    drawDots();
    const badges =
      data.kind === "cover" ? views.filter((view) => view.members.length).map(badge) : [];
    // The boundary is named too where that cannot crowd out the members.
    const all = state.filter || camera.zoom > 1 || state.now.members.length < 40;
    const named = inView.filter(({ role, faded }) => !faded && (all || RANKS[role] > 2));
    const labels = placeLabels(named, inView, badges, camera);
    fill(byId("names"), labels, badges.map(({ elements }) => elements));
    spotlight();
  }

  /** Keep the elements that have not changed. A pan moves their group, and so changes none. */
  function drawDots() {
    const [group, stale] = [byId("dots"), drawn];
    group.setAttribute("transform", `translate(${camera.x} ${camera.y})`);
    drawn = new Map();
    for (const dot of inView) {
      const [x, y] = [(dot.x - camera.x).toFixed(1), (dot.y - camera.y).toFixed(1)];
      const key = [dot.node, dot.role, dot.home.index, dot.faded, x, y, dot.r, countOn(dot)].join();
      drawn.set(key, stale.get(key) ?? group.appendChild(shape({ ...dot, x, y })));
      stale.delete(key);
      if (dot.role === "start") dot.element = drawn.get(key);
    }
    for (const element of stale.values()) element.remove();
    group.append(...inView.filter((dot) => dot.role === "start").map((dot) => dot.element));
  }

  const isRing = (role) => role === "boundary" || role === "related";

  function radius({ node, role, weight }, room) {
    const full = clamp(room * 0.48, 1.8, 8);
    if (role === "start") return Math.max(8, full + 3);
    if (role === "platform") return clamp(room * 0.3, 2, 5);
    const hasCount = !state.view.isSite && !state.view.isWeb && state.now.onBoundary(node);
    if (isRing(role)) return clamp(room * 0.45, 1.6, hasCount ? 10 : 5);
    return role === "unread" ? clamp(room * 0.16, 1.5, 2.5) : full * weight;
  }

  /** The count of the outer layer, if this dot has one and is large enough to hold it. */
  function countOn({ node, role, r, faded }) {
    if (!isRing(role) || r < 6.5 || faded) return "";
    const { outer, outerText } = state.now.facts(node);
    return outerText.replace(whole(outer), brief(outer));
  }

  function shape(dot) {
    const { node, role, x, y, r, home, faded } = dot;
    const looks = {
      class: `dot ${role} ${hueOf(node, home)}${faded ? " faded" : ""}`,
      "data-node": node,
    };
    if (role === "start") {
      return svg("path", { ...looks, d: `M${x} ${y - r}l${r} ${r}l${-r} ${r}l${-r} ${-r}z` });
    }
    if (role === "listing" || role === "platform") {
      return svg("rect", { ...looks, x: x - r, y: y - r, width: 2 * r, height: 2 * r });
    }
    const [circle, count] = [svg("circle", { ...looks, cx: x, cy: y, r }), countOn(dot)];
    if (!count) return circle;
    const size = Math.min(9.5, (3.2 * r) / count.length);
    return svg("g", {}, circle, svg("text", { class: "count", x, y, "font-size": size }, count));
  }

  /** A numbered disc in the middle of one community of a cover, with its name below. */
  function badge({ members, index, name }) {
    const mean = (key) => members.reduce((sum, node) => sum + nodes[node][key], 0) / members.length;
    const [x, y] = camera.project({ x: mean("x"), y: mean("y") });
    const disc = svg("circle", { class: `badge ${hue(index)}`, cx: x, cy: y, r: 10 });
    const text = clipped(name, camera.width < 500 ? 14 : 24);
    const half = Math.max(11, 0.6 * ruler.measureText(text).width);
    const elements = [
      disc,
      svg("text", { x, y: y + 4 }, index + 1),
      svg("text", { class: "name topic", x, y: y + 24 }, text),
    ];
    return { box: [x - half, y - 11, x + half, y + 28], elements };
  }

  /** Dim the map, and draw the hovered or selected node with its links on top. */
  function spotlight() {
    if (state.now.isListed) return;
    const centre = dots.get(state.hovered) ?? dots.get(state.selected);
    map.classList.toggle("lit", Boolean(centre));
    showDetail(centre, camera);
    if (!centre) return fill(byId("spotlight"));
    const linksOf = (dot) => linksShown(dot.home, dot.node);
    const targets = new Set(linksOf(centre));
    const isSource = (dot) => linksOf(dot).includes(centre.node);
    const near = [...dots.values()]
      .filter((dot) => targets.has(dot.node) || isSource(dot))
      .slice(0, 400);
    const few = near.length < 80;
    const arrows = (data.directed && few ? near : []).map((dot) => [
      targets.has(dot.node) && arrow(centre, dot, dot.r + 1),
      isSource(dot) &&
        arrow(dot, centre, Math.hypot(dot.x - centre.x, dot.y - centre.y) - dot.r - 15),
    ]);
    const { node, x, y, r } = centre;
    const rays = near.map((dot) => `M${x} ${y}L${dot.x} ${dot.y}`).join("");
    const ringed = [{ ...centre, r: r + 4 }, ...near];
    fill(
      byId("spotlight"),
      svg("path", { class: few ? "ray" : "ray many", d: rays }),
      arrows,
      [...near, centre].map(shape),
      svg("circle", { class: "halo", cx: x, cy: y, r: r + 4, "data-node": node }),
      placeLabels(ringed.filter((dot) => dot.seen), ringed, [], camera),
    );
  }

  /** An arrowhead on the line between two dots, its tip `short` pixels before the end. */
  function arrow(from, to, short) {
    const degrees = (Math.atan2(to.y - from.y, to.x - from.x) * 180) / Math.PI;
    const transform = `translate(${to.x} ${to.y}) rotate(${degrees})`;
    return svg("path", { class: "arrow", transform, d: `M${-short} 0l-6 -2.5v5z` });
  }

  function bringIntoView() {
    if (state.now.isListed) return;
    if (state.view.isSite) cast(); // It may be a page that only the template leads to.
    const dot = dots.get(state.selected);
    if (dot && !camera.sees([dot.x, dot.y], -8)) {
      camera.panBy(camera.width / 2 - dot.x, camera.height / 2 - dot.y);
    }
  }

  byId("zoom-in").onclick = () => camera.zoomBy(1.5);
  byId("zoom-out").onclick = () => camera.zoomBy(1 / 1.5);
  byId("zoom-fit").onclick = () => camera.reset();
  watch(["now", "filter", "templates"], cast);
  watch(["hovered", "selected"], spotlight);
  watch(["selected"], bringIntoView);
  new ResizeObserver(cast).observe(map);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", draw);
}
