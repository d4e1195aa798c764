// The data, and the one state that the map, the curve and the table all show and all change.

const data = JSON.parse(byId("data").textContent);
const { nodes, views } = data;
views.forEach((view, index) => {
  view.index = index;
  view.inside = new Set(view.members);
  view.listed = new Set(view.listingNodes);
  // A group that cuts across the answer cannot be a region of it, so its pages carry a mark.
  view.groups.forEach((group, number) => {
    const shared = group.pages.filter((node) => view.inside.has(node)).length;
    const crosses = shared < Math.min(group.pages.length, view.members.length);
    group.isMarked = crosses && !group.chosen && data.kind === "find";
    group.hue = hue(1 + ((number + 5) % 6));
  });
});

// The parts of a large answer and the groups next door. An area's number is its colour.
const areaOf = new Map(data.areas.flatMap((area, index) => area.nodes.map((node) => [node, index])));
const nextDoor = data.areas.filter((area) => !area.isInside).flatMap((area) => area.nodes);
const hasParts = data.areas.filter((area) => area.isInside).length > 1;

/** The colour of a node's area or community. A member that is in none of the parts is grey. */
function hueOf(node, home) {
  if (areaOf.has(node)) return hue(areaOf.get(node));
  return hasParts ? "faint" : hue(home.index);
}

const isCoverOfLists = data.kind === "cover" && views.some((view) => view.isList);
const isWhole = (group) => group.size !== null && group.pages.length >= group.size;
const weightOf = (view, from, to) => view.weights[from]?.[to] ?? (view.isSite ? 0 : 1);

/** A node's links, with those of the template only if they were asked for. */
const linksShown = (view, from) =>
  (view.links[from] ?? []).filter((to) => state.templates || weightOf(view, from, to) > 0);

const state = {
  view: views[0],
  step: views[0]?.stop, // A step of the trace. The stop, even if null, stands for the result.
  preview: null, // The step under the pointer, shown until the pointer leaves the curve.
  group: null, // Another of the start's groups, shown in place of the result.
  templates: false,
  selected: null,
  hovered: null,
  filter: "",
  now: null, // The `Snapshot` on show.
};

const watchers = [];

/** Call `draw` whenever one of these keys of the state changes. */
function watch(keys, draw) {
  watchers.push({ keys, draw });
}

function update(changes) {
  const before = { ...state };
  Object.assign(state, changes);
  const step = state.preview ?? state.step;
  if (state.now?.view !== state.view || state.now.step !== step || state.group !== before.group) {
    state.now = new Snapshot(state.view, step, state.group);
  }
  for (const { keys, draw } of watchers) {
    if (!before.now || keys.some((key) => state[key] !== before[key])) draw();
  }
}

function showView(view, selected = null, group = null) {
  update({ view, group, step: view.stop, preview: null, selected, hovered: null });
}

/** Select a node or let go of it. One in another community of a cover leads there. */
function pick(node) {
  if (node !== null && state.now.role(node) === "neighbor") showView(state.now.homeOf(node), node);
  else update({ selected: node === state.selected ? null : node });
}

function matchesFilter(node) {
  const { id, label, title = "" } = nodes[node];
  return `${label}\n${title}\n${id}`.toLowerCase().includes(state.filter);
}

/** C and B of one view at one step, or the pages of one of its groups. */
class Snapshot {
  constructor(view, step, group = null) {
    Object.assign(this, { view, step, group, isResult: step === view.stop && !group });
    this.isListed = Boolean(group) || view.isList || isCoverOfLists;
    const grown = this.isResult ? [] : (group?.pages ?? this.replay());
    const isListing = (node) => !group && view.listed.has(node);
    this.members = this.isResult ? view.members : grown.filter((node) => !isListing(node));
    this.listings = this.isResult ? view.listings : grown.filter(isListing);
    this.related = this.isResult ? view.related : [];
    this.ownListings = new Set(this.listings);
    // Some of these only link to members, or are only linked from a listing.
    this.nearMisses = new Set(this.isResult ? view.nearMisses : []);
    this.order = new Int32Array(data.count);
    this.members.forEach((node, index) => (this.order[node] = index + 1));
    this.linkedBy = new Int32Array(data.count);
    for (const node of this.members) {
      for (const other of view.links[node] ?? []) this.linkedBy[other]++;
    }
    this.nearby = nextDoor.filter((node) => !this.order[node]);
    this.platforms = view.platforms;
    this.skipped = new Set(view.skipped);
    this.boundary = [];
    this.boundarySize = 0;
    this.linkedBy.forEach((_, node) => {
      if (this.onBoundary(node)) {
        this.boundarySize++;
        if (node < nodes.length) this.boundary.push(node);
      }
    });
    this.known = new Map();
  }

  replay() {
    const members = new Set();
    for (const { added, removed } of this.view.trace.slice(0, this.step + 1)) {
      for (const node of added) members.add(node);
      for (const node of removed) members.delete(node);
    }
    return [...members];
  }

  onBoundary(node) {
    if (this.order[node] || this.ownListings.has(node) || this.skipped.has(node)) return false;
    return this.linkedBy[node] > 0 || this.nearMisses.has(node);
  }

  /** A node's figures, each null where the search never learnt it. A fit is to the result. */
  facts(node) {
    if (!this.known.has(node)) this.known.set(node, this.count(node));
    return this.known.get(node);
  }

  count(node) {
    const links = this.view.links[node];
    const degree = links?.length ?? this.view.degrees[node] ?? null;
    const linkedBy = this.linkedBy[node];
    let inward = data.directed ? null : linkedBy;
    let outer = degree === null ? null : degree - linkedBy;
    if (links) {
      inward = outer = 0;
      for (const other of links) {
        if (this.order[other]) inward++;
        else if (!this.linkedBy[other]) outer++;
      }
    }
    const fit = this.view.fits[node];
    const plain = degree === null || isWeighted(this.view) || this.view.isSite ? null : inward / (degree || 1);
    return {
      order: this.order[node] || this.related.indexOf(node) + 1 || null,
      linkedBy,
      linksBack: this.view.linksBack[node] ?? (links ? "no" : null),
      foundBy: views.filter((view) => view.inside.has(node)).length,
      inward,
      outward: degree === null ? null : degree - inward,
      firmness: fit ? fit.share : plain,
      ties: (!this.group && fit?.ties) || [],
      outer,
      outerText: `${!links && outer ? "≤" : ""}${whole(outer)}`,
    };
  }

  /** The community of a cover, or the first method of a comparison, that holds an outsider. */
  homeOf(node) {
    return views.find((view) => view !== this.view && view.inside.has(node));
  }

  /** How the map draws a node, or null if it does not. */
  role(node) {
    if (views[0].starts.includes(node)) return "start";
    if (this.order[node]) return this.group && !this.view.inside.has(node) ? "added" : "member";
    if (this.ownListings.has(node)) return "listing";
    if (data.kind === "cover" && this.homeOf(node)) return "neighbor";
    if (areaOf.has(node) && !data.areas[areaOf.get(node)].isInside) return "nearby";
    if (this.platforms.includes(node)) return "platform";
    const isNamed = this.isListed || node in this.view.links; // Else it is drawn as not read.
    if (isNamed && this.related.includes(node)) return "related";
    if (this.onBoundary(node)) return this.facts(node).outer === null ? "unread" : "boundary";
    return this.homeOf(node) ? "elsewhere" : null;
  }

  /** A word or two on what is special about a node, if anything is. */
  remark(node) {
    const outside = !this.order[node];
    if (views[0].starts.includes(node)) return "start";
    if (data.kind === "cover" && outside && this.homeOf(node)) {
      return `in ${this.homeOf(node).index + 1}`;
    }
    if (this.view.listed.has(node)) return "listing";
    if (this.role(node) === "platform") return "platform";
    if (!this.isResult) return this.role(node) === "added" ? "not in the result" : null;
    if (outside) return this.view.shed.includes(node) ? "shed" : null;
    return data.moved?.[node] ? `from ${data.moved[node][0] + 1}` : null;
  }
}
