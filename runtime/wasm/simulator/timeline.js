// Draws the inputs and outputs as waveforms, with a slider that rewinds.
// The axis is time, but reactions keep a least and a greatest distance, so that simultaneous ones can be told apart.
/** @import * as Ceu from "../ceu.js" */
/** @import {Player} from "./player.js" */
import { button, html, setText, svg } from "../../page/dom.js";
import { showPayload } from "./panels.js";

const plot = { lane: 30, axis: 20, leastGap: 26, greatestGap: 180, character: 7.4, cursorAt: 0.8 };

/** @param {number} time */
export const showTime = (time) => `${(time / 1e6).toFixed(time % 1000 ? 6 : 3)} s`;

/** @typedef {{index: number, x: number}} Column */

/** The reactions in view, and where the clock stands. @param {Player} player @param {number} left @param {number} right @param {number} scale */
function layOutColumns({ recording: { reactions, cursor }, clock }, left, right, scale) {
  /** @param {number} time */
  const distance = (time) => Math.min(time * scale, plot.greatestGap);
  /** @param {number} index */
  const gapBefore = (index) => Math.max(distance(reactions[index].now - reactions[index - 1].now), plot.leastGap);
  const lead = distance(clock - reactions[cursor].now);
  const room = (right - left) * plot.cursorAt;
  let [first, span] = [cursor, lead];
  for (; first > 0 && span < room; first--) span += gapBefore(first);
  /** @type {Column[]} */
  const columns = [{ index: first, x: left + 12 - Math.max(span - room, 0) }];
  for (let index = first + 1, { x } = columns[0]; index < reactions.length && x < right; index++)
    columns.push({ index, x: (x += gapBefore(index)) });
  return { columns, clockX: columns[cursor - first].x + lead };
}

/** @param {Player} player @param {Ceu.EventDeclaration} event @param {Column[]} columns @param {number} left @param {number} end */
function drawLane({ recording }, event, columns, left, end) {
  const [high, low] = [6, plot.lane - 6];
  const changes = columns.flatMap(({ index, x }) => {
    const all = recording.reactions[index].happenings.filter((one) => "name" in one && one.name === event.name).slice(-4);
    return all.map((one, i) => ({ x: x + (i * plot.leastGap) / all.length, text: showPayload(one, event) }));
  });
  if (event.payload.length === 0) {
    const pulses = changes.map(({ x }) => `H${x}V${high}l-3 5m3 -5l3 5m-3 -5V${low}`).join("");
    return [svg("path", { d: `M${Math.min(left, columns[0].x)} ${low}${pulses}H${end}`, class: "wave" })];
  }
  const [before] = recording.latest(event.name, 1, columns[0].index - 1).last;
  if (before) changes.unshift({ x: Math.min(left - 8, columns[0].x), text: showPayload(before, event) });
  const unknown = svg("path", { d: `M${left} ${plot.lane / 2}H${changes[0]?.x ?? end}`, class: "unknown" });
  if (event.payload.length === 1 && event.payload[0] === "bool") {
    const d = changes.map(({ x, text }, i) => `${i ? `H${x}V` : `M${x} ${low}V`}${text === "true" ? high : low}`).join("");
    return [unknown, d && svg("path", { d: `${d}H${end}V${low}Z`, class: "level" }), d && svg("path", { d: `${d}H${end}`, class: "wave" })];
  }
  return [unknown, ...changes.flatMap(({ x, text }, i) => {
    const to = changes[i + 1]?.x ?? Math.max(end, x + plot.leastGap, x + 14 + Math.min(text.length, 16) * plot.character);
    const [from, middle] = [Math.max(x, left), plot.lane / 2];
    const room = Math.floor((to - from - 8) / plot.character);
    return [
      svg("path", { d: `M${x} ${middle}L${x + 3} ${high}H${to - 3}L${to} ${middle}L${to - 3} ${low}H${x + 3}Z`, class: "wave bus" },
        svg("title", {}, text)),
      room > 0 && svg("text", { x: from + 6, y: middle + 4 }, text.length > room ? `${text.slice(0, room - 1)}…` : text),
    ];
  })];
}

/** @param {Player} player @param {number} width @param {number} scale */
function drawTimeline(player, width, scale) {
  const { recording, program: { description: { inputs, outputs } } } = player;
  const events = [...inputs, ...outputs];
  const left = Math.min(Math.max(4, ...events.map(({ name }) => name.length)) * plot.character + 50, width / 2);
  const height = plot.axis + Math.max(events.length, 1) * plot.lane;
  const { columns, clockX } = layOutColumns(player, left, width, scale);
  const end = Math.max(clockX, columns[columns.length - 1].x + plot.leastGap);
  let labelEnd = left;
  const grid = columns.flatMap(({ index, x }) => {
    const label = showTime(recording.reactions[index].now);
    const fits = x >= labelEnd;
    if (fits) labelEnd = x + (label.length + 1) * plot.character;
    return [svg("path", { d: `M${x} ${fits ? 4 : plot.axis}V${height}`, class: "grid" }), fits && svg("text", { x: x + 4, y: 14, class: "time" }, label)];
  });
  /** @param {number} i @param {import("../../page/dom.js").Child[]} children */
  const lane = (i, ...children) =>
    svg("g", { transform: `translate(0 ${plot.axis + i * plot.lane})`, class: i < inputs.length ? "input" : "output" }, ...children);
  const future = columns.find(({ index }) => index > recording.cursor);
  const picture = svg("svg", { width, height, role: "img", "aria-label": "Waveforms of the inputs and outputs" }, ...grid,
    ...events.map((event, i) => lane(i, ...drawLane(player, event, columns, left, end))),
    future && svg("rect", { x: future.x - 4, width, height, class: "future" }),
    svg("path", { d: `M${clockX} ${plot.axis - 2}V${height}`, class: "cursor" }),
    svg("rect", { width: left, height, class: "names" }),
    ...events.map(({ name }, i) => lane(i, svg("text", { x: 10, y: 19, class: "time" }, i < inputs.length ? "in" : "out"),
      svg("text", { x: 40, y: 19, class: "name" }, name))));
  return { picture, columns };
}

/** The buttons and slider that move between reactions. @param {Player} player */
export function rewindControls(player) {
  const { recording } = player;
  const slider = html("input", { type: "range", min: 0, class: "spacer", "aria-label": "Reaction" });
  slider.oninput = () => player.seek(slider.valueAsNumber);
  const back = button("◀ Back", () => player.seek(recording.cursor - 1), { title: "The reaction before (B)" });
  const forward = button("Forward ▶", () => player.seek(recording.cursor + 1), { title: "The reaction after (F)" });
  const position = html("span", { class: "hint position" });
  player.watch(() => {
    [slider.max, slider.value] = [`${recording.reactions.length - 1}`, `${recording.cursor}`];
    [back.disabled, forward.disabled] = [recording.cursor === 0, recording.isAtEnd];
    setText(position, `reaction ${recording.cursor} of ${recording.reactions.length - 1}`);
  });
  return [back, slider, forward, position];
}

/** @param {Player} player */
export function timelinePanel(player) {
  let scale = 160 / 1e6;
  /** @type {Column[]} */
  let columns = [];
  const onpointerdown = (/** @type {PointerEvent} */ event) => {
    const x = event.clientX - canvas.getBoundingClientRect().left;
    if (x < canvas.clientWidth) player.seek((columns.findLast((column) => column.x - 6 <= x) ?? columns[0]).index);
  };
  const canvas = html("div", { class: "waves", title: "Click a reaction to go back to it", onpointerdown });
  const draw = () => {
    const drawn = drawTimeline(player, canvas.clientWidth || 600, scale);
    columns = drawn.columns;
    canvas.replaceChildren(drawn.picture);
  };
  /** @param {string} label @param {string} name @param {number} factor */
  const zoom = (label, name, factor) => button(label, () => ((scale *= factor), draw()), { title: name, "aria-label": name });
  player.watch(draw);
  new ResizeObserver(draw).observe(canvas);
  const bar = html("div", { class: "bar" }, html("h2", {}, "Timeline"), ...rewindControls(player), zoom("−", "Zoom out", 0.5), zoom("+", "Zoom in", 2));
  return html("section", { class: "panel timeline", "aria-label": "Timeline" }, bar, canvas);
}
