// The simulator's controls for time and for files, its status line, and the marks that it puts on source lines.
/** @import {Player} from "./player.js" */
/** @import {Mark} from "../../page/listing.js" */
import { button, download, html, isTyping, setText } from "../../page/dom.js";
import { placeOf } from "../../page/listing.js";
import { readScript, ScriptError, writeScript, writeStep } from "../script.js";
import { writeWaveform } from "../trace.js";
import { showTime } from "./timeline.js";

const speeds = [0.01, 0.1, 0.25, 0.5, 1, 2, 4, 10, 100, 1000];

/** @param {Player} player */
export function timeControls(player) {
  const { program, recording } = player;
  const play = button("", () => (player.playing ? player.pause() : player.play()), { class: "primary play", title: "Play or pause (P)" });
  const next = button("", () => player.nextTimer(), { title: "Move the clock to the next deadline (N)" });
  const restart = button("Restart", () => player.replay([]), { title: "Boot again (R)" });
  const speed = html("select", { "aria-label": "Speed" },
    ...speeds.map((value) => html("option", { value, selected: value === 1 }, value === 1 ? "real time" : `${value} ×`)));
  speed.onchange = () => (player.speed = Number(speed.value));
  const clock = html("output", { class: "clock", "aria-label": "Time", "aria-live": "off" });
  player.watch(() => {
    setText(play, player.playing ? "Pause" : "Play");
    setText(next, program.pending && program.deadline === null ? "Run asyncs" : "Next timer");
    setText(clock, showTime(player.clock - (player.clock % 1000)));
    [play.disabled, next.disabled] = [!program.running, program.deadline === null && !program.pending];
  });
  /** @type {Record<string, () => void>} */
  const keys = {
    p: () => play.click(), n: () => next.click(), r: () => restart.click(),
    b: () => player.seek(recording.cursor - 1), f: () => player.seek(recording.cursor + 1),
  };
  document.addEventListener("keydown", (event) => isTyping(event) || keys[event.key]?.());
  return [play, next, speed, restart, clock];
}

/** @param {Player} player @param {string} stem @param {HTMLElement} problem Shows why a script was refused. */
export function fileControls(player, stem, problem) {
  const { program: { description }, recording } = player;
  const onchange = async () => {
    const file = picker.files?.[0];
    if (!file) return;
    try {
      player.replay(readScript(await file.text(), description.inputs));
      problem.hidden = true;
    } catch (error) {
      if (!(error instanceof ScriptError)) throw error;
      [problem.textContent, problem.hidden] = [`${file.name}:${error.line}:${error.column}: error: ${error.message}`, false];
    }
    picker.value = "";
  };
  const picker = html("input", { type: "file", hidden: true, onchange });
  return [
    button("Save script", () => download(`${stem}.inputs`, writeScript(recording.steps())), { title: "The run so far, for ceuc --inputs" }),
    button("Load script", () => picker.click(), { title: "Replay an input script" }),
    button("Export VCD", () => download(`${stem}.vcd`, writeWaveform(recording.occurrences(), description)), { title: "For a waveform viewer" }),
    picker,
  ];
}

/** What the last reaction was, and what can happen next. @param {Player} player */
export function statusLine(player) {
  const { program, recording } = player;
  const line = html("p", { class: "status" });
  player.watchReactions(() => {
    const { cause, steps, now } = recording.reactions[recording.cursor];
    const what = cause === "input" ? writeStep(steps[steps.length - 1]) : { boot: "Boot", time: "Time", async: "An async" }[cause];
    const lines = program.woken.map((position) => position.line);
    const listed = lines.length > 8 ? `${lines.slice(0, 8).join(", then ")} and ${lines.length - 8} more` : lines.join(", then ");
    const woke = cause === "boot" ? "" : lines.length === 0 ? " woke nothing" : ` woke line ${listed}`;
    let next = program.deadline === null ? "" : ` Next timer at ${showTime(program.deadline)}.`;
    if (program.result !== null) next = ` The program has ended, with result ${program.result}.`;
    const stubs = player.stubs.length > 0 ? ` Natives do nothing here: _${player.stubs.join(", _")}.` : "";
    line.classList.toggle("problem", program.error !== null);
    line.role = program.error ? "alert" : null;
    setText(line, program.error?.message ?? `${what} at ${showTime(now)}${woke}.${next}${stubs}`);
  });
  return line;
}

export const markLegend = () => [html("span", { class: "key waiting" }, "waiting now"), html("span", { class: "key woken" }, "just woke")];

/** The marks for source lines, by place. @param {import("../ceu.js").Program} program */
export function reactionMarks({ waiting, woken, error }) {
  /** @type {Map<string, {order: number[], count: number}>} */
  const lines = new Map();
  /** @param {import("../ceu.js").Position} position */
  const at = (position) => {
    const line = lines.get(placeOf(position)) ?? { order: [], count: 0 };
    lines.set(placeOf(position), line);
    return line;
  };
  woken.forEach((position, i) => at(position).order.push(i + 1));
  for (const position of waiting) at(position).count += position.count;
  /** @type {Map<string | undefined, Mark>} */
  const marks = new Map();
  for (const [place, { order, count }] of lines) {
    const woke = order.length > 0 && `woke #${order.slice(0, 3).join(", #")}${order.length > 3 ? "…" : ""}`;
    const waits = count > 0 && (count > 1 ? `${count} waiting` : "waiting");
    marks.set(place, { kind: `${woke ? "woken" : ""} ${waits ? "waiting" : ""}`, badge: [woke, waits].filter(Boolean).join(" · ") });
  }
  if (error) marks.set(placeOf(error), { kind: "failed", badge: error.text });
  return marks;
}
