// The words around the map: its legend, and the card about one node.

/** The legend has every role that a step could show, so that it keeps its size along the curve. */
function drawLegend() {
  const { view, group, now, templates } = state;
  const hasListings = (now.isListed ? now.listings.length : view.listed.size) && !isCoverOfLists;
  const when = now.isListed ? ", when you point at it" : "";
  const roles = [
    ["start", "Start"],
    (now.isListed || !data.areas.length) && ["member", group ? "In the result" : "Member"],
    ...(now.isListed ? [] : data.areas.map(areaEntry)),
    view.platforms.length > 0 && ["platform", "Everyone links to it"],
    group && ["added", "Not in the result"],
    hasListings && ["listing", "Listing"],
    !group && view.related.length > 0 && !isCoverOfLists && ["related", "Related"],
    data.kind === "cover" && !now.isListed && ["neighbor", "Other communities"],
    !now.isListed && ["boundary", view.isSite || view.isWeb ? "Boundary" : "Boundary, with outer-layer count"],
    !now.isListed && ["unread", "Not read"],
    data.kind === "compare" && !now.isListed && ["elsewhere", "Found by another method"],
    now.isListed && view.groups.some((each) => each.isMarked) && ["also", "In another group too"],
    view.isSite && ["link", templates ? "Any link" : `A page’s own link${when}`],
  ];
  const entry = ([role, text, index = view.index]) =>
    html("li", {}, html("i", { class: `key ${role} ${hue(index)}` }), text);
  fill(byId("legend"), roles.filter(Boolean).map(entry));
  byId("templates").setAttribute("aria-pressed", templates);
}

function areaEntry({ name, nodes, isInside }, index) {
  const kind = !isInside ? "Next door" : hasParts ? "Part" : "Members";
  return [isInside ? "member" : "nearby", `${kind}: ${name} (${whole(nodes.length)})`, index];
}

const LINKS_BACK = {
  directly: "It links back to the start.",
  "through others": "It leads back to the start through others.",
  no: "It does not lead back to the start.",
};

function showDetail(dot, camera) {
  const card = byId("detail");
  card.hidden = !dot;
  if (!dot) return;
  const { now } = state;
  const { id, label, title } = nodes[dot.node];
  const { inward, outward, linkedBy, firmness, ties, outer, outerText, linksBack } = now.facts(dot.node);
  const [order, { isSite, isList, isWeb }] = [now.order[dot.node], now.view];
  const weighted = isWeighted(now.view) && !now.group;
  const homes = views.filter((view) => view.inside.has(dot.node)).map((view) => view.name);
  const area = data.areas[areaOf.get(dot.node)];
  const sentences = [
    order && `${now.group ? "Page" : "Member"} ${whole(order)} of ${whole(now.members.length)}.`,
    now.ownListings.has(dot.node) && "A listing: it ties members together, and is not one of them.",
    dot.role === "platform" && "Everyone links to it, so it says nothing about a community.",
    area && (hasParts || !order) && `${area.isInside ? "In the part" : "Next door, in"} “${area.name}”.`,
    isWeb && dot.role !== "start" && LINKS_BACK[linksBack],
    now.related.includes(dot.node)
      ? "Related: near the start, and not a member."
      : !isList && now.onBoundary(dot.node) && (linkedBy ? "On the boundary." : "A near miss."),
    !order && now.isResult && now.view.shed.includes(dot.node) && "Shed by the last pass.",
    views.length > 1 &&
      homes.length > 0 &&
      `${data.kind === "cover" ? "In" : "Found by"} ${homes.join(", ")}.`,
    weighted && firmness !== null && `${percent(firmness)} of its link weight is in the result.`,
    !isSite && outward !== null &&
      `Links to members: ${whole(inward)} of ${whole(inward + outward)}` +
        (weighted ? "." : ` (${percent(firmness)}).`),
    !isSite && (data.directed || firmness === null) && `Linked by ${counted(linkedBy, "member")}.`,
    !isSite && !isWeb && now.onBoundary(dot.node) && outer !== null && `Links to the outer layer: ${outerText}.`,
    !order && !isList && outer === null && "Its own links were not read.",
  ];
  fill(
    card,
    html("b", {}, title ?? label),
    id !== (title ?? label) && address(id),
    html("p", { class: "hint" }, sentences.filter(Boolean).join(" ")),
    ties.length > 0 &&
      html(
        "ul",
        { class: "ties" },
        ties.map(([words, share]) => html("li", {}, !isList && html("b", {}, percent(share), " "), words)),
      ),
  );
  card.classList.toggle("high", dot.y > camera.height / 2);
  card.classList.toggle("right", dot.x < camera.width / 2);
}
