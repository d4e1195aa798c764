// The data, and the one state that the map, the curve and the table all show and all change.

const data = JSON.parse(byId("data").textContent);
const { nodes, views } = data;
views.forEach((view, index) => {
  view.index = index;
  view.inside = new Set(view.members);
  view.listed = new Set(view.listingNodes);
});

const state = {
  view: views[0],
  step: views[0]?.stop, // A step of the trace. The stop, even if null, stands for the result.
  preview: null, // The step under the pointer, shown until the pointer leaves the curve.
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
  if (state.now?.view !== state.view || state.now.step !== step) {
    state.now = new Snapshot(state.view, step);
  }
  for (const { keys, draw } of watchers) {
    if (!before.now || keys.some((key) => state[key] !== before[key])) draw();
  }
}

function showView(view, selected = null) {
  update({ view, step: view.stop, preview: null, selected, hovered: null });
}

function matchesFilter(node) {
  const { id, label, title = "" } = nodes[node];
  return `${label}\n${title}\n${id}`.toLowerCase().includes(state.filter);
}

/** C and B of one view at one step. */
class Snapshot {
  constructor(view, step) {
    this.view = view;
    this.step = step;
    this.isResult = step === view.stop;
    const grown = this.isResult ? [] : this.replay();
    this.members = this.isResult ? view.members : grown.filter((node) => !view.listed.has(node));
    this.listings = this.isResult ? view.listings : grown.filter((node) => view.listed.has(node));
    this.ownListings = new Set(this.listings);
    // Some of these only link to members, or are only linked from a listing.
    this.nearMisses = new Set(this.isResult ? view.nearMisses : []);
    this.order = new Int32Array(data.count);
    this.members.forEach((node, index) => (this.order[node] = index + 1));
    this.linkedBy = new Int32Array(data.count);
    for (const node of this.members) {
      for (const other of view.links[node] ?? []) this.linkedBy[other]++;
    }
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
    const plain = degree === null || isWeighted(this.view) ? null : inward / (degree || 1);
    return {
      order: this.order[node] || null,
      linkedBy,
      foundBy: views.filter((view) => view.inside.has(node)).length,
      inward,
      outward: degree === null ? null : degree - inward,
      firmness: fit ? fit.share : plain,
      ties: fit?.ties ?? [],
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
    if (this.order[node]) return "member";
    if (this.ownListings.has(node)) return "listing";
    if (data.kind === "cover" && this.homeOf(node)) return "neighbor";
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
    if (!this.isResult) return null;
    if (outside) return this.view.shed.includes(node) ? "shed" : null;
    return data.moved?.[node] ? `from ${data.moved[node][0] + 1}` : null;
  }
}
