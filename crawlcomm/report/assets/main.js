// The parts of the page that are words and figures, and the start of everything else.

function drawFigures(list, figures) {
  const figure = ([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value));
  fill(list, figures.filter(Boolean).map(figure));
}

function drawHeader() {
  const { view } = state;
  const { reason, explanation, complete } = data.ending ?? view.ending;
  const whose = data.kind === "compare" ? `${view.name} stopped` : "Stopped";
  fill(
    byId("ending"),
    !complete && html("b", { class: "warning" }, "May be incomplete"),
    html("b", {}, `${whose} (${reason}). `),
    explanation,
  );
  if (!view) return;
  const starts = views[0].starts
    .map((node) => nodes[node].id)
    .filter(isWebAddress)
    .slice(0, 3);
  fill(
    byId("origin"),
    data.kind === "compare" ? "compare" : `${data.kind} · ${view.method}`,
    starts.map((id) => [" · ", address(id)]),
  );
  const figures = {
    find: () => [
      ["Members", whole(view.members.length)],
      view.listings.length > 0 && ["Listings", whole(view.listings.length)],
      !view.hasPlaces && ["Boundary", whole(view.boundarySize)],
      [conductanceName(view), conductanceOf(view)],
    ],
    cover: () => [
      ["Communities", whole(views.length)],
      ["Members", whole(views.reduce((sum, each) => sum + each.members.length, 0))],
      ["Moved", whole(Object.keys(data.moved).length)],
    ],
    compare: () => [
      ["Methods", whole(views.length)],
      [
        "Found by all",
        whole(view.members.filter((node) => views.every((each) => each.inside.has(node))).length),
      ],
    ],
  };
  drawFigures(byId("headline"), [
    ...figures[data.kind](),
    ["Nodes queried", whole(data.cost.nodes_queried)],
  ]);
}

/** The communities of a cover or the methods of a comparison. Picking one shows it below. */
function startOverview() {
  const comparing = data.kind === "compare";
  const scored = comparing && views[0].f1 !== null;
  const name = (view) =>
    html(
      "button",
      {},
      html("i", { class: `key ${hue(view.index)}` }),
      !comparing && `${view.index + 1}. `,
      view.name,
    );
  const columns = [
    [comparing ? "Method" : "Community", name, "left"],
    !comparing && [
      "Grown from",
      (view) => view.starts.map((node) => nodes[node].label).join(", "),
      "left",
    ],
    ["Members", (view) => whole(view.members.length)],
    [
      comparing ? "Conductance" : conductanceName(views[0]),
      (view) => conductanceOf(view, comparing),
    ],
    !comparing && views[0].confidence && ["Confidence", confidenceBadge, "left"],
    comparing && ["Queries", (view) => whole(view.cost.nodes_queried)],
    comparing && ["Time", (view) => duration(view.cost.seconds)],
    scored && ["NMI", (view) => view.nmi.toFixed(2)],
    scored && ["F1", (view) => view.f1.toFixed(2)],
    [
      "Stopped",
      (view) => html("span", { title: view.ending.explanation }, view.ending.reason),
      "left",
    ],
  ].filter(Boolean);
  const rows = views.map((view) => {
    const row = html(
      "tr",
      {},
      columns.map(([, value, style]) => html("td", { class: style }, value(view))),
      view.overlap?.map((share) =>
        withShare(html("td", { class: "overlap" }, share.toFixed(2)), share),
      ),
    );
    row.onclick = () => showView(view);
    return row;
  });
  const overview = byId("overview");
  const headings = [...columns, ...(comparing ? views.map((view) => [`vs ${view.name}`]) : [])];
  fill(
    overview.querySelector("thead"),
    html(
      "tr",
      {},
      headings.map(([text, , style]) => html("th", { class: style, scope: "col" }, text)),
    ),
  );
  fill(overview.querySelector("tbody"), rows);
  fill(byId("overview-title"), comparing ? "Methods" : "Communities");
  fill(
    byId("overview-hint"),
    "Pick one to explore it.",
    comparing &&
      " Each is charged as if it ran alone. The last columns give the overlap (Jaccard).",
  );
  overview.hidden = false;
  watch(["view"], () =>
    rows.forEach((row, index) => {
      row.classList.toggle("selected", index === state.view.index);
      row.querySelector("button").setAttribute("aria-pressed", index === state.view.index);
    }),
  );
}

/** Where nodes are sites: the links between pages behind the members' or one site's links. */
function drawPageLinks() {
  const { view, selected } = state;
  const shown = view.pageLinks.filter(([source, target]) =>
    selected === null ? view.inside.has(source) : source === selected || target === selected,
  );
  const leaves = ([, target]) => !view.inside.has(target);
  const group = ([source, target, pairs]) =>
    html(
      "details",
      { open: shown.length <= 3 ? "" : null },
      html("summary", {}, `${nodes[source].id} → ${nodes[target].id} (${whole(pairs.length)})`),
      html(
        "ul",
        {},
        pairs.map(([from, to]) => html("li", {}, address(from), " → ", address(to))),
      ),
    );
  shown.sort((a, b) => leaves(a) - leaves(b));
  byId("page-links-card").hidden = !view.pageLinks.length;
  fill(byId("page-links"), shown.slice(0, 500).map(group));
  fill(
    byId("page-links-hint"),
    shown.length > 500 && `The first 500 of ${whole(shown.length)}. `,
    selected === null
      ? "Open one to see the pages that make it. Select a site to see only its links."
      : `To and from ${nodes[selected].label}.`,
  );
}

function drawAccounts() {
  const { cost, skipped, notes, command } = data;
  const size =
    cost.bytes < 1e6 ? `${Math.round(cost.bytes / 1e3)} kB` : `${(cost.bytes / 1e6).toFixed(1)} MB`;
  drawFigures(byId("cost"), [
    ["Nodes queried", whole(cost.nodes_queried)],
    ["Neighbour queries", whole(cost.neighbor_queries)],
    ["Degree queries", whole(cost.degree_queries)],
    ["Cache hits", whole(cost.cache_hits)],
    ["HTTP requests", whole(cost.http_requests)],
    ["Downloaded", size],
    ["Time", duration(cost.seconds)],
  ]);
  fill(
    byId("cost-notes"),
    views.length > 1 && html("p", {}, "These figures are for the whole run."),
    data.kind === "cover" &&
      html("p", {}, "The chart includes the queries of earlier communities."),
  );
  fill(
    byId("notes"),
    notes.map((note) => html("p", {}, note)),
  );
  const group = ([reason, ids]) =>
    html(
      "details",
      { open: ids.length <= 3 && skipped.length <= 3 ? "" : null },
      html("summary", {}, `${reason} (${whole(ids.length)})`),
      html(
        "ul",
        {},
        ids.map((id) => html("li", {}, address(id))),
      ),
    );
  fill(
    byId("skipped"),
    skipped.map(group),
    !skipped.length && !notes.length && html("p", { class: "hint" }, "Nothing was left out."),
  );
  byId("reproduce").hidden = !command;
  fill(byId("command"), command);
  byId("copy").onclick = async () => {
    getSelection().selectAllChildren(byId("command"));
    const copied = await navigator.clipboard?.writeText(command).then(
      () => true,
      () => false,
    );
    fill(byId("copy"), copied ? "Copied" : "Selected");
  };
}

drawHeader();
if (views.length) {
  byId("main").hidden = false;
  drawAccounts();
  if (data.kind !== "find") startOverview();
  watch(["view"], drawHeader);
  watch(["view"], drawVerdict);
  watch(["view"], drawLegend);
  watch(["view", "selected"], drawPageLinks);
  startCuts();
  startCurve();
  startTable();
  startMap();
  startCostChart();
  update({});
  addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || event.target === byId("filter")) return;
    update({ selected: null, hovered: null, step: state.view.stop, preview: null });
  });
}
