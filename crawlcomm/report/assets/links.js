// The map's links. They go on a canvas, because there can be so many.

const MOST_LINES = 4000;

/** Draw the links of the members. `dots` maps each node on the map to its dot. */
function drawLinks(dots, camera) {
  const isAlone = state.now.members.length < 2;
  const isInside = ({ role }) =>
    ["member", "start", "listing", "neighbor", "nearby", isAlone && "related"].includes(role);
  const [within, leaving] = [[], []];
  const degree = new Int32Array(nodes.length);
  for (const from of dots.values()) {
    if (!isInside(from)) continue;
    for (const node of linksShown(from.home, from.node)) {
      const to = dots.get(node);
      if (!to || (isInside(to) && !data.directed && node < from.node)) continue;
      degree[from.node]++;
      degree[node]++;
      if (to.role === "platform") continue; // Everyone's links to it would hide the rest.
      const isOneColour = hueOf(from.node, from.home) === hueOf(node, to.home);
      const lines = isInside(to) && from.home === to.home && isOneColour ? within : leaving;
      const { home } = from;
      const weight = Math.max(weightOf(home, from.node, node), weightOf(home, node, from.node));
      if (from.seen || to.seen) lines.push([from, to, weight]);
    }
  }
  const canvas = byId("edges");
  canvas.width = camera.width * devicePixelRatio;
  canvas.height = camera.height * devicePixelRatio;
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  const style = getComputedStyle(canvas);
  const names = ["faint", ...[...views, ...data.areas].map((_, index) => hue(index))];
  const colours = new Map(names.map((name) => [name, style.getPropertyValue(`--${name}`)]));
  const grey = style.getPropertyValue("--faint");

  // The more lines there are, the fainter each is, and a hub's are fainter still. Past a limit,
  // an even sample stands for all.
  function stroke(lines, most, ink, colourOf) {
    const stride = Math.ceil(lines.length / most);
    const alpha = clamp(ink / Math.sqrt(lines.length / stride), 0.12, 0.5) * devicePixelRatio;
    for (let i = 0; i < lines.length; i += stride) {
      const [from, to, weight] = lines[i];
      const crowding = Math.max(degree[from.node], degree[to.node]) / stride;
      pen.globalAlpha = clamp(alpha * clamp(18 / crowding, 0.2, 1), 0.04, 0.8);
      pen.lineWidth = Math.max(0.5, weight ** 0.6) / devicePixelRatio;
      pen.strokeStyle = weight ? colourOf(from) : grey;
      pen.beginPath();
      pen.moveTo(from.x, from.y);
      pen.lineTo(to.x, to.y);
      pen.stroke();
    }
  }

  stroke(leaving, MOST_LINES / 5, 2.5, () => grey);
  stroke(within, MOST_LINES, 8, (from) => colours.get(hueOf(from.node, from.home)));
}
