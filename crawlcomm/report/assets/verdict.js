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
  fill(
    byId("verdict"),
    confidenceBadge(view),
    view.assessment && data.kind !== "find" && html("b", {}, `${view.name}: `),
    view.assessment,
  );
  if (data.kind === "find" && !data.name) byId("ending").after(byId("verdict")); // Why, then advice.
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
