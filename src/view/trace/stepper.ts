import { traceChanges } from "../changes";
import { distinct } from "../format";
import type { Run, Story } from "./story";

const MOST_STEPS = 200;
/** Of more variables than this, only those that the steps touch are shown. */
const FEW_VARIABLES = 40;
const MOST_VARIABLES = 120;

/** What the page needs to show the state after any step, as JSON. A trace that is not shown whole has none. */
export function playbackOf({ trace }: Run, { hidden, loopStart }: Story): string | undefined {
  if (trace.length < 2 || trace.length > MOST_STEPS) return undefined;
  // What a step wrote leaves out the resetting of dead locals, which is no part of the program.
  const changes = traceChanges(trace).map((changed, at) =>
    Object.entries(trace[at].written ?? Object.fromEntries(changed)),
  );
  const all = Object.keys(trace[0].state).filter((name) => !hidden.has(name));
  const touched = [...changes.flat().map(([name]) => name), ...trace.flatMap(({ read = {} }) => Object.keys(read))];
  const wanted = all.length <= FEW_VARIABLES ? all : distinct(touched).filter((name) => !hidden.has(name));
  const kept = new Set(wanted.slice(0, MOST_VARIABLES));
  const names = all.filter((name) => kept.has(name));
  const steps = changes.map((values, at) =>
    (at === 0 ? names.map((name) => [name, trace[0].state[name]] as const) : values)
      .filter(([name]) => kept.has(name))
      .map(([name, value]) => [names.indexOf(name), value]),
  );
  return JSON.stringify({ names, steps, loopStart, more: all.length - names.length });
}

const SCRIPT = `
for (const table of document.querySelectorAll("table[data-trace]")) {
  const { names, steps, loopStart, more } = JSON.parse(table.dataset.trace);
  const last = steps.length - 1;
  const make = (tag, parent, fields) => parent.appendChild(Object.assign(document.createElement(tag), fields));
  const stepper = Object.assign(document.createElement("div"), { className: "stepper", tabIndex: 0 });
  table.replaceWith(stepper);
  const bar = make("div", stepper, { className: "stepper-bar" });
  const button = (textContent, title, onclick) => make("button", bar, { textContent, title, ariaLabel: title, onclick });
  const back = () => show(Math.max(0, now - 1));
  const forward = () => show(now < last ? now + 1 : loopStart < last ? loopStart + 1 : last);
  button("« start", "First state", () => show(0));
  button("‹ back", "Previous step", back);
  button("next ›", "Next step", forward);
  button("end »", "Last state", () => show(last));
  const slider = make("input", bar, { type: "range", min: 0, max: last, ariaLabel: "Step" });
  slider.oninput = () => show(slider.valueAsNumber);
  const caption = make("output", bar);
  const state = make("div", stepper, { className: "stepper-state" });
  const cells = names.map(() => make("code", state));
  if (more > 0) make("span", state, { textContent: "and " + more + " more" });
  const frame = make("div", stepper, { className: "stepper-frame" });
  frame.append(table);
  const rows = [...table.querySelectorAll("tr[data-step]")];
  for (const row of rows) row.onclick = () => show(Number(row.dataset.step));
  stepper.onkeydown = (event) => {
    const move = event.target !== slider && { ArrowLeft: back, ArrowRight: forward }[event.key];
    if (move) event.preventDefault(), move();
  };

  let now;
  function show(step, follow = true) {
    now = slider.value = step;
    caption.textContent = step === 0 ? "initial state" : "after step " + step + " of " + last;
    const values = new Map(steps.slice(0, step + 1).flat());
    const written = new Map(step === 0 ? [] : steps[step]);
    cells.forEach((cell, at) => {
      cell.textContent = names[at] + " = " + values.get(at);
      cell.className = written.has(at) ? "written" : "";
    });
    for (const row of rows) row.className = row.dataset.step > step ? "later" : row.dataset.step == step ? "now" : "";
    if (!follow) return;
    stepper.classList.add("stepping");
    const row = rows.find((candidate) => candidate.className === "now") ?? rows[0];
    const [inner, outer] = [row, frame].map((element) => element.getBoundingClientRect());
    if (inner.top < outer.top + 40 || inner.bottom > outer.bottom) frame.scrollTop += inner.top - outer.top - outer.height / 2;
  }
  show(last, false);
}
`;

const STYLE = `
.stepper { margin: .5em 0 .8em; padding: .5em .7em; border: 1px solid #8885; border-radius: 6px; outline: none; }
.stepper:focus-visible { border-color: #0f86cf; }
.stepper-bar { display: flex; flex-wrap: wrap; gap: .4em; align-items: center; }
.stepper-bar button { padding: .15em .7em; border: 1px solid #8887; border-radius: 4px; background: #8881; color: inherit; font: inherit; cursor: pointer; }
.stepper-bar button:hover { background: #8883; }
.stepper-bar input { flex: 1; max-width: 20em; }
.stepper-state { display: flex; flex-wrap: wrap; gap: .3em; margin: .6em 0; max-height: 9em; overflow-y: auto; }
.stepper-state code.written { background: #e69f0055; }
.stepper-frame { overflow: auto; }
.stepping .stepper-frame { max-height: 65vh; }
.stepping thead { position: sticky; top: 0; z-index: 1; background: var(--page, Canvas); }
.stepper tr[data-step] { cursor: pointer; }
.stepper tr.later { opacity: .3; }
.stepping tr.now { background: #e69f0026 !important; }
@media print { .stepper-bar, .stepper-state { display: none; } .stepping .stepper-frame { max-height: none; } }
`;

/** What a page adds so that its traces can be stepped through, if its HTML holds `marker`. */
export const STEPPER = { marker: " data-trace=", script: SCRIPT, style: STYLE };
