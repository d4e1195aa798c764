// The words around the map: its legend, and the card about one node.

/** The legend has every role that a step could show, so that it keeps its size along the curve. */
function drawLegend() {
  const { view } = state;
  const roles = [
    ["start", "Start"],
    ["member", "Member"],
    view.listed.size > 0 && ["listing", "Listing"],
    data.kind === "cover" && ["neighbor", "Other communities"],
    ["boundary", "Boundary, with outer-layer count"],
    ["unread", "Boundary, not read"],
    data.kind === "compare" && ["elsewhere", "Found by another method"],
  ];
  const entry = ([role, text]) =>
    html("li", {}, html("i", { class: `key ${role} ${hue(view.index)}` }), text);
  fill(byId("legend"), roles.filter(Boolean).map(entry));
}

function showDetail(dot, camera) {
  const card = byId("detail");
  card.hidden = !dot;
  if (!dot) return;
  const { now } = state;
  const { id, label, title } = nodes[dot.node];
  const { order, inward, outward, linkedBy, firmness, ties, outer, outerText } = now.facts(
    dot.node,
  );
  const weighted = isWeighted(now.view);
  const homes = views.filter((view) => view.inside.has(dot.node)).map((view) => view.name);
  const sentences = [
    order && `Member ${whole(order)} of ${whole(now.members.length)}.`,
    dot.role === "listing" && "A listing: it ties members together, and is not one of them.",
    now.onBoundary(dot.node) && (linkedBy ? "On the boundary." : "A near miss."),
    !order && now.isResult && now.view.shed.includes(dot.node) && "Shed by the last pass.",
    views.length > 1 &&
      homes.length > 0 &&
      `${data.kind === "cover" ? "In" : "Found by"} ${homes.join(", ")}.`,
    weighted && firmness !== null && `${percent(firmness)} of its link weight is in the result.`,
    outward !== null && [
      `Links to members: ${whole(inward)} of ${whole(inward + outward)}`,
      weighted ? "." : ` (${percent(firmness)}).`,
    ].join(""),
    (data.directed || firmness === null) && `Linked by ${counted(linkedBy, "member")}.`,
    now.onBoundary(dot.node) &&
      (outer === null ? "Its own links were not read." : `Links to the outer layer: ${outerText}.`),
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
        ties.map(([words, share]) => html("li", {}, html("b", {}, percent(share)), " ", words)),
      ),
  );
  card.classList.toggle("high", dot.y > camera.height / 2);
  card.classList.toggle("right", dot.x < camera.width / 2);
}
