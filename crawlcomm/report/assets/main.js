// The parts of the page that are words and figures, and the start of everything else.

function drawFigures(list, figures) {
  const figure = ([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value));
  fill(list, figures.filter(Boolean).map(figure));
}

/** The style sheet leaves out the parts of the page that would say nothing of what is on show. */
function drawKind() {
  const { now, view, group } = state;
  const kinds = { listed: now.isListed, ungrown: view.isList || Boolean(group), site: view.isSite };
  kinds.uncharted = view.isList && data.kind !== "compare";
  for (const [name, holds] of Object.entries(kinds)) byId("main").classList.toggle(name, holds);
}

function drawHeader() {
  const { view } = state;
  const { reason, explanation, complete } = data.ending ?? view.ending;
  const whose = data.kind === "compare" ? `${view.name} stopped` : "Stopped";
  const doubt = !complete && html("b", { class: "warning" }, "May be incomplete");
  fill(byId("ending"), doubt, html("b", {}, `${whose} (${reason}). `), explanation);
  if (!view) return;
  const starts = data.starts.filter(isWebAddress).slice(0, 3);
  const command = data.kind === "compare" ? "compare" : `${data.kind} · ${view.method}`;
  fill(byId("origin"), command, starts.map((id) => [" · ", address(id)]));
  const figures = {
    find: () => [
      data.name && ["Members", whole(view.members.length)],
      view.listings.length > 0 && ["Listings", whole(view.listings.length)],
      !view.isSite && !view.isWeb && data.name && ["Boundary", whole(view.boundarySize)],
      !view.isList && data.name && [conductanceName(view), conductanceOf(view)],
    ],
    cover: () => [
      ["Communities", whole(views.length)],
      ["Members", whole(views.reduce((sum, each) => sum + each.members.length, 0))],
      !isCoverOfLists && ["Moved", whole(Object.keys(data.moved).length)],
    ],
    compare: () => [
      ["Methods", whole(views.length)],
      ["Found by all", whole(view.members.filter((n) => views.every((v) => v.inside.has(n))).length)],
    ],
  };
  drawFigures(byId("headline"), [
    ...figures[data.kind](),
    [view.isSite ? "Pages read" : "Nodes queried", whole(data.cost.nodes_queried)],
  ]);
}

/** The communities of a cover or the methods of a comparison. Picking one shows it below. */
function startOverview() {
  const comparing = data.kind === "compare";
  const scored = comparing && views[0].f1 !== null;
  const key = (view) => html("i", { class: `key ${hue(view.index)}` });
  const name = (view) => html("button", {}, key(view), !comparing && `${view.index + 1}. `, view.name);
  const seeds = (view) => view.starts.map((node) => nodes[node].label).join(", ");
  const grounds = (view) => (view.isList ? view.ending.explanation : "Their links.");
  const ending = (view) => html("span", { title: view.ending.explanation }, view.ending.reason);
  const tightness = comparing ? "Conductance" : conductanceName(views[0]);
  const columns = [
    [comparing ? "Method" : "Community", name, "left"],
    !comparing && !isCoverOfLists && ["Grown from", seeds, "left"],
    ["Members", (view) => whole(view.members.length)],
    !isCoverOfLists && [tightness, (view) => conductanceOf(view, comparing)],
    !comparing && views[0].confidence && ["Confidence", confidenceBadge, "left"],
    comparing && ["Queries", (view) => whole(view.cost.nodes_queried)],
    comparing && ["Time", (view) => duration(view.cost.seconds)],
    scored && ["NMI", (view) => view.nmi.toFixed(2)],
    scored && ["F1", (view) => view.f1.toFixed(2)],
    isCoverOfLists ? ["Rests on", grounds, "left"] : ["Stopped", ending, "left"],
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
  const heading = ([text, , style]) => html("th", { class: style, scope: "col" }, text);
  fill(overview.querySelector("thead"), html("tr", {}, headings.map(heading)));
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

function folded(caption, items, isOpen) {
  const summary = html("summary", {}, `${caption} (${whole(items.length)})`);
  const list = html("ul", {}, items.map((item) => html("li", {}, item)));
  return html("details", { open: isOpen ? "" : null }, summary, list);
}

/** Where nodes are sites: the links between pages behind the members' or one site's links. */
function drawPageLinks() {
  const { view, selected } = state;
  const shown = view.pageLinks.filter(([source, target]) =>
    selected === null ? view.inside.has(source) : source === selected || target === selected,
  );
  const leaves = ([, target]) => !view.inside.has(target);
  const pair = ([from, to]) => [address(from), " → ", address(to)];
  const group = ([source, target, pairs]) =>
    folded(`${nodes[source].id} → ${nodes[target].id}`, pairs.map(pair), shown.length <= 3);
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
      html("p", { class: "charted" }, "The chart includes the queries of earlier communities."),
  );
  fill(byId("notes"), notes.map((note) => html("p", {}, note)));
  const group = ([reason, ids]) =>
    folded(reason, ids.map((id) => address(id)), ids.length <= 3 && skipped.length <= 3);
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
  watch(["view", "group"], drawKind);
  watch(["view", "group"], drawGroups);
  watch(["view", "group", "templates"], drawLegend);
  byId("templates").onclick = () => update({ templates: !state.templates });
  watch(["view", "selected"], drawPageLinks);
  startCuts();
  startCurve();
  startTable();
  startMap();
  startBoard();
  startCostChart();
  update({});
  addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || event.target === byId("filter")) return;
    showView(state.view);
  });
}
