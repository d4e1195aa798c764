// What a result amounts to: how far to trust it, its conductance, and where else it could end.

const isWeighted = (view) => view.weighted !== null;
const conductanceName = (view) => (isWeighted(view) ? "Weighted conductance" : "Conductance");

/** The conductance that the method went by, or with `plain` the one that all methods have. */
function conductanceOf(view, plain = false) {
  if (!view.members.length) return "–";
  return (isWeighted(view) && !plain ? view.weighted : view.conductance).toFixed(2);
}

const confidenceBadge = ({ confidence }) =>
  confidence &&
  html(
    "b",
    { class: confidence === "clear" ? "warning clear" : "warning" },
    confidence === "clear" ? "Clear" : "Weak",
  );

function drawVerdict() {
  const { view } = state;
  const rests = view.isList && view.ending.reason === "border"; // On a list, which says it best.
  fill(
    byId("verdict"),
    view.ending.reason !== "no-community" && confidenceBadge(view),
    view.assessment && data.kind !== "find" && html("b", {}, `${view.name}: `),
    rests && `${view.ending.explanation} `,
    !(rests && view.confidence === "clear") && view.assessment,
  );
  byId("ending").hidden = rests && data.kind !== "cover" && view.ending.complete;
  if (data.kind === "find" && !data.name) byId("ending").after(byId("verdict")); // Why, then advice.
}

const groupMark = (group) => html("i", { class: `mark ${group.hue}`, title: group.name });

/** A button for each of the start's groups, which shows what was read of it. */
function drawGroups() {
  const { view, group } = state;
  const button = (each, ...words) => {
    const element = html("button", { "aria-pressed": each === group, title: each?.name }, words);
    element.onclick = () => {
      showView(view, null, each);
      byId("groups").querySelector("[aria-pressed=true]").focus();
    };
    return element;
  };
  const size = (each) => ` ${whole(each.atLeast)}${each.size === null ? "+" : ""}`;
  const hint = (text) => html("span", { class: "hint" }, text);
  const others = view.groups.filter((each) => !each.chosen);
  const read = group && !isWhole(group) && `Only ${whole(group.pages.length)} of its pages were read. `;
  byId("groups").hidden = !others.length || data.kind !== "find";
  fill(
    byId("groups"),
    button(null, hint("Result: "), view.name, hint(` ${whole(view.members.length)}`)),
    hint(data.isContents ? "Sections" : "The start is also in"),
    others.map((each) => button(each, each.isMarked && groupMark(each), each.name, hint(size(each)))),
    group && html("p", { class: "hint" }, read, "For it as the answer, run find with ",
      html("code", {}, `--group '${group.name.replaceAll("'", "'\\''")}'`)),
  );
}

/** A button for the result, and one for each tighter or wider cut, which shows it. */
function startCuts() {
  const bar = byId("cuts");

  function draw() {
    const { cuts, cutNames, stop, trace, members, name } = state.view;
    const button = (step) => {
      const kind = step === stop ? "Result" : step < stop ? "Tighter" : "Wider";
      const size = step === stop ? members.length : trace[step].size;
      const text = step === stop ? name : cutNames[step];
      const element = html(
        "button",
        { "data-step": step, title: `${text}: ${counted(size, "member")}` },
        html("span", { class: "hint" }, `${kind}, ${whole(size)}: `),
        text,
      );
      element.onclick = () => update({ step, preview: null });
      return element;
    };
    bar.hidden = !cuts.length || stop === null;
    fill(bar, bar.hidden ? [] : [...cuts, stop].sort((a, b) => a - b).map(button));
  }

  function mark() {
    for (const button of bar.children)
      button.setAttribute("aria-pressed", Number(button.dataset.step) === state.step);
  }

  watch(["view"], draw);
  watch(["view", "step"], mark);
}
