// Put names beside dots wherever there is room, so that zooming in brings out more of them.

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `11.5px ${getComputedStyle(document.body).fontFamily}`;
const measurements = new Map();

function clipped(text, most) {
  const letters = [...text];
  const kept = letters.slice(0, most - 1).join("");
  return letters.length > most ? `${kept.trim()}…` : text;
}

/** A node's label, cut to `most` characters, and its width in pixels. */
function measured(node, most) {
  const key = `${node} ${most}`;
  if (!measurements.has(key)) {
    const text = clipped(nodes[node].label, most);
    measurements.set(key, [text, ruler.measureText(text).width]);
  }
  return measurements.get(key);
}

/** The places for a dot's label, the best first: whole before cut, outward before inward. */
function* spotsFor({ node, role, x, y, r }, camera) {
  const terse = camera.width < 500 || (RANKS[role] < 3 && camera.zoom === 1);
  for (const length of terse ? [22, 14] : [34, 18]) {
    const [text, plain] = measured(node, length);
    const width = plain * (role === "start" ? 1.2 : 1);
    const sides = [
      [x + r + 3, y - 6],
      [x - r - 3 - width, y - 6],
    ];
    const ends = [
      [x - width / 2, y - r - 15],
      [x - width / 2, y + r + 2],
    ];
    for (const [left, top] of [...(x < camera.width / 2 ? sides.reverse() : sides), ...ends]) {
      const box = [left, top, left + width, top + 12];
      if (camera.sees(box, -2) && camera.sees(box.slice(2), -2)) yield { text, box };
    }
  }
}

/** Elements that name as many of `wanted` as fit, in their order, clear of `dots` and `badges`. */
function placeLabels(wanted, dots, badges, camera) {
  const boxOf = ({ x, y, r, box }) => box ?? [x - r, y - r, x + r, y + r];
  // In a crowd there is no clear space, so a few labels cover small dots, and ring their own.
  const members = dots.filter((dot) => dot.role === "member" && dot.seen).length;
  const crowded = members > (camera.width * camera.height) / 4000;
  const isObstacle = ({ role, r }) => role === "start" || r > (crowded ? 8.5 : 3);
  const taken = [...dots.filter(isObstacle), ...badges].map(boxOf);
  const isFree = ({ box: [left, top, right, bottom] }) =>
    taken.every((box) => box[0] > right || box[2] < left || box[1] > bottom || box[3] < top);
  const margin = crowded ? 12 : 1;
  const labels = [];
  let outsiders = 0;
  for (const dot of wanted.slice(0, 250)) {
    if (labels.length >= (camera.width * camera.height) / (crowded ? 20000 : 5000)) break;
    const most = (members && !state.view.isWeb ? 12 : 40) * camera.zoom ** 2;
    if (RANKS[dot.role] < 3 && outsiders >= most && !state.filter) continue;
    const spots = [...spotsFor(dot, camera)];
    const spot = spots.find(isFree) ?? (dot === wanted[0] && !badges.length && spots[0]);
    if (!spot) continue;
    const [left, top, right, bottom] = spot.box;
    taken.push([left - margin - 2, top - margin, right + margin + 2, bottom + margin], boxOf(dot));
    outsiders += RANKS[dot.role] < 3;
    const plate = { x: left - 2, y: top - 1, width: right - left + 4, height: 14, rx: 3 };
    labels.push([
      crowded && svg("rect", { class: "plate", ...plate }),
      crowded &&
        dot.role !== "start" &&
        svg("circle", { class: "named", cx: dot.x, cy: dot.y, r: dot.r }),
      svg("text", { class: `name ${dot.role}`, x: left, y: top + 10 }, spot.text),
    ]);
  }
  return labels;
}
