// The table of members, of listings, of related nodes and of the boundary.

const ROWS_A_PAGE = 100;

/** The folder that all the web addresses share, which the table leaves out. */
function sharedFolder() {
  const ids = nodes.map((node) => node.id);
  let folder = ids[0].slice(0, ids[0].lastIndexOf("/") + 1);
  while (folder && !ids.every((id) => id.startsWith(folder))) {
    folder = folder.slice(0, folder.slice(0, -1).lastIndexOf("/") + 1);
  }
  return isWebAddress(folder) ? folder.slice(0, -1) : "";
}

function startTable() {
  const scroller = byId("rows");
  const [head, body] = ["thead", "tbody"].map((tag) => scroller.querySelector(tag));
  const folder = sharedFolder();
  const collator = new Intl.Collator("en", { numeric: true });
  const sorts = {
    members: { key: "order", sign: 1 },
    listings: { key: "firmness", sign: -1 },
    nearby: { key: "linkedBy", sign: -1 },
    platforms: { key: "linkedBy", sign: -1 },
    related: { key: "order", sign: 1 },
    boundary: { key: "firmness", sign: -1 },
  };
  let [tab, page, listed] = ["members", 0, []];
  if (data.kind === "find" && !data.name && views[0].related.length) tab = "related";

  /** Plain counts of links. Where the method went by the links' places, they only count menus. */
  const counts = () => [
    { key: "inward", text: "In", help: "Its links that go to members" },
    {
      key: "outward",
      text: "Out",
      help: "Its links that go elsewhere",
      style: tab === "members" ? null : "wide",
    },
    data.directed && {
      key: "linkedBy",
      text: "From",
      help: "Members that link to it",
      style: tab === "members" ? "wide" : null,
    },
    tab === "boundary" && { key: "outer", text: "Outer", help: "Its links to the outer layer" },
  ];

  const ofSites = () => [
    { key: "linkedBy", text: "Linked by", help: "Members that link to it" },
    { key: "linksBack", text: "Links back", help: "Whether its links lead back to the start", sign: 1 },
  ];

  const nodeName = () => (state.view.isWeb ? "Site" : isWebAddress(nodes[0].id) ? "Page" : "Node");
  const isOfList = () => state.view.isList || Boolean(state.group);
  const hasFigures = () => !isOfList() && (tab !== "related" || state.now.members.length > 1);
  const orderName = () =>
    tab === "related" ? "Nearest first" : isOfList() ? "The site’s order" : "Joining order";

  const columns = () =>
    [
      ["members", "related"].includes(tab) && { key: "order", text: "#", help: orderName(), sign: 1 },
      { key: "label", text: nodeName(), style: "left", sign: 1 },
      ...(state.view.isWeb ? ofSites() : state.view.isSite || !hasFigures() ? [] : counts()),
      data.kind === "compare" && {
        key: "foundBy",
        text: "Methods",
        help: "Methods that found it",
        style: "wide",
      },
      hasFigures() && !state.view.isWeb && { key: "firmness", text: "Firmness", help: "Its share of links to members" },
    ].filter(Boolean);

  function compare(a, b) {
    const { key, sign } = sorts[tab];
    if (key === "label") return sign * collator.compare(nodes[a].label, nodes[b].label);
    const [one, other] = [state.now.facts(a), state.now.facts(b)];
    if (key === "linksBack") return sign * collator.compare(one[key] ?? "", other[key] ?? "");
    const unknownLast = (one[key] === null) - (other[key] === null);
    return unknownLast || sign * (one[key] - other[key]) || other.linkedBy - one.linkedBy;
  }

  function cell(node, key) {
    const facts = state.now.facts(node);
    if (key === "linksBack") return state.view.starts.includes(node) ? "" : (facts[key] ?? "not read");
    if (key === "outer") return facts.outerText;
    if (key === "firmness" && facts.firmness !== null) {
      const gauge = withShare(html("span", { class: "gauge" }), facts.firmness);
      return [gauge, html("span", { class: "share" }, percent(facts.firmness))];
    }
    if (key !== "label") return key === "firmness" ? "not read" : whole(facts[key]);
    const { id, label, title } = nodes[node];
    const remark = state.now.remark(node);
    const tag = remark && html("span", { class: remark === "start" ? "tag start" : "tag" }, remark);
    const short = folder ? id.slice(folder.length) : id.replace(/^https?:\/\//, "");
    const area = (hasParts || tab === "nearby") && data.areas[areaOf.get(node)];
    const [tie] = area ? [area.name] : (!isOfList() && !state.view.isWeb && facts.ties[0]) || [];
    return [
      html("button", { title: title ?? id }, tag, label),
      id !== label && address(id, short),
      tie && html("span", { class: "why", title: tie }, tie),
    ];
  }

  function footnote({ view, boundary, boundarySize, isResult }) {
    if (tab === "boundary" && boundary.length < boundarySize) {
      return `The nearest ${whole(boundary.length)} of the boundary. The JSON export has all.`;
    }
    if (tab === "nearby") return "Sites of the groups next door. Under each name is its group.";
    if (tab === "platforms") return "Sites that everyone links to, and that link to hardly anyone.";
    if (tab === "related") return "The nearest to the start that are not members, nearest first.";
    if (state.group) return `The pages of ${state.group.name} that were read.`;
    if (view.isList) return "In the site’s order.";
    if (view.isWeb) return "Linked by: the members that link to it. Links back: to the start.";
    if (isWeighted(view)) {
      const whose = isResult ? "the community" : "the result, not to this cut";
      return `Firmness: the share of its link weight that ties it to ${whose}. Under each name is its ${hasParts ? "part" : "strongest tie"}.`;
    }
    return `In and Out: its links to members and elsewhere.${data.directed ? " From: members that link to it." : ""}`;
  }

  function drawHead() {
    const { key: sorted, sign } = sorts[tab];
    const heading = ({ key, text, help, style, sign: first = -1 }) => {
      const button = html("button", { title: help, "data-key": key }, text);
      button.onclick = () => {
        sorts[tab] = { key, sign: key === sorted ? -sign : first };
        restart();
        head.querySelector(`[data-key=${key}]`).focus();
      };
      const direction = key === sorted ? (sign > 0 ? "ascending" : "descending") : null;
      return html("th", { class: style, scope: "col", "aria-sort": direction }, button);
    };
    fill(head, html("tr", {}, columns().map(heading)));
  }

  function draw() {
    const { now } = state;
    const sizes = { members: now.members.length, listings: now.listings.length };
    Object.assign(sizes, { related: now.related.length, boundary: now.boundarySize });
    Object.assign(sizes, { nearby: now.nearby.length, platforms: now.platforms.length });
    const isOffered = {
      nearby: sizes.nearby,
      platforms: sizes.platforms,
      members: true,
      listings: isOfList() ? sizes.listings : now.view.listed.size,
      related: !state.group && now.view.related.length && !(now.view.isWeb && sizes.nearby),
      boundary: !isOfList(),
    };
    if (!isOffered[tab]) tab = "members";
    listed = now[tab].filter((node) => !state.filter || matchesFilter(node)).sort(compare);
    const pages = Math.max(1, Math.ceil(listed.length / ROWS_A_PAGE));
    page = clamp(page, 0, pages - 1);
    const first = page * ROWS_A_PAGE;
    const shown = listed.slice(first, first + ROWS_A_PAGE);
    const row = (node) =>
      html(
        "tr",
        { "data-node": node },
        columns().map(({ key, style }) => html("td", { class: style }, cell(node, key))),
      );
    const kind = ["members", "listings", "platforms"].includes(tab) ? tab : `${tab} nodes`;
    const nothing = state.filter ? "Nothing matches the filter." : `There are no ${kind}.`;
    drawHead();
    fill(
      body,
      shown.length
        ? shown.map(row)
        : html("tr", {}, html("td", { class: "empty", colspan: 9 }, nothing)),
    );
    body.className = hue(now.view.index);
    for (const [name, size] of Object.entries(sizes)) {
      const button = byId(`show-${name}`);
      const caption = name === "nearby" ? "Next door" : `${name[0].toUpperCase()}${name.slice(1)}`;
      fill(button, `${caption} ${whole(size)}`);
      button.setAttribute("aria-pressed", name === tab);
      button.hidden = !isOffered[name];
    }
    fill(byId("table-note"), footnote(now));
    byId("pager").hidden = pages === 1;
    const range = `${whole(first + 1)}–${whole(first + shown.length)}`;
    fill(byId("page-range"), `${range} of ${whole(listed.length)}`);
    byId("page-back").setAttribute("aria-disabled", page === 0);
    byId("page-on").setAttribute("aria-disabled", page === pages - 1);
    mark();
  }

  const rowOf = (node) => body.querySelector(`tr[data-node="${node}"]`);

  /** Only one row is in the tab order; the arrow keys reach the others. */
  function mark() {
    const current = rowOf(state.selected) ?? body.firstChild;
    for (const row of body.children) {
      const node = Number(row.dataset.node);
      row.classList.toggle("selected", node === state.selected);
      row.classList.toggle("hovered", node === state.hovered);
      row.querySelector("button")?.setAttribute("aria-pressed", node === state.selected);
      for (const control of row.querySelectorAll("button, a"))
        control.tabIndex = row === current ? 0 : -1;
    }
  }

  /** Go to the selected node's tab, page and row, without scrolling the window. */
  function reveal() {
    const { now, selected } = state;
    const home = [tab, ...Object.keys(sorts)].find(
      (name) => now[name].includes(selected) && !byId(`show-${name}`).hidden,
    );
    if (!home) return;
    if (!rowOf(selected)) {
      if (!matchesFilter(selected)) {
        byId("filter").value = "";
        update({ filter: "" });
      }
      tab = home;
      draw();
      page = Math.floor(listed.indexOf(selected) / ROWS_A_PAGE);
      draw();
    }
    const { offsetTop, offsetHeight } = rowOf(selected);
    const [least, most] = [
      offsetTop + offsetHeight - scroller.clientHeight,
      offsetTop - head.offsetHeight,
    ];
    scroller.scrollTop = clamp(scroller.scrollTop, least, most);
  }

  function restart(toPage = 0) {
    page = toPage;
    draw();
    scroller.scrollTop = 0;
  }

  body.onclick = (event) => {
    const node = nodeOf(event);
    if (!event.target.closest("a")) update({ selected: node === state.selected ? null : node });
  };
  body.onpointermove = (event) =>
    event.pointerType === "touch" || update({ hovered: nodeOf(event) });
  body.onpointerleave = () => update({ hovered: null });
  body.onkeydown = (event) => {
    const from = listed.indexOf(nodeOf(event));
    const to = { ArrowUp: from - 1, ArrowDown: from + 1, Home: 0, End: listed.length - 1 }[
      event.key
    ];
    if (listed[to] === undefined) return;
    event.preventDefault();
    update({ selected: listed[to], hovered: null });
    rowOf(listed[to]).querySelector("button").focus();
  };
  for (const name of Object.keys(sorts)) {
    byId(`show-${name}`).onclick = () => {
      tab = name;
      restart();
    };
  }
  byId("page-back").onclick = () => restart(page - 1);
  byId("page-on").onclick = () => restart(page + 1);
  byId("filter").oninput = (event) => update({ filter: event.target.value.trim().toLowerCase() });
  watch(["view", "group", "filter"], () => restart());
  watch(["now"], draw);
  watch(["selected"], reveal);
  watch(["selected", "hovered"], mark);
}
