// Draws the state machine. A trail is a column of states in source order, and a parallel is a box of such columns.
// An arrow to the next state goes straight down; others go round the left side if they go back, else round the right.
/** @import {Region, State} from "./data.js" */
/** @import {Session} from "./session.js" */
import { html, svg } from "../page/dom.js";
import { placeOf } from "../page/listing.js";

/** @typedef {{width: number, height: number, element: SVGElement}} Figure */
/** @typedef {(state: State, element: SVGElement) => void} Register */

const metric = { character: 7.3, line: 15, gap: 22, lane: 12, margin: 12, title: 24, longestLabel: 34 };

/** @param {string} text */
const shorten = (text) => (text.length > metric.longestLabel ? `${text.slice(0, metric.longestLabel - 1)}…` : text);
/** @param {string} text */
const textWidth = (text) => Math.max(0, ...text.split("\n").map((line) => shorten(line).length)) * metric.character;
/** @param {string} text */
const textHeight = (text) => (text ? text.split("\n").length * metric.line : 0);
/** @param {Figure} figure @param {number} x @param {number} y */
const placed = ({ element }, x, y) => svg("g", { transform: `translate(${x} ${y})` }, element);

/** Lines of text, from a top corner. @param {string} text @param {number} x @param {number} y @param {string} anchor */
const caption = (text, x, y, anchor) => svg("text", { "text-anchor": anchor }, svg("title", {}, text),
  ...text.split("\n").map((line, i) => svg("tspan", { x, y: y + 11 + i * metric.line, class: line[0] === "/" && "action" }, shorten(line))));

/** @param {State} state @param {Register} register @returns {Figure} */
function drawState(state, register) {
  const { kind, label } = state;
  /** @param {number} width @param {number} height @param {SVGElement[]} parts */
  const figure = (width, height, ...parts) => ({ width, height, element: svg("g", {}, ...parts) });
  /** @param {SVGElement[]} parts */
  const selectable = (...parts) => {
    const element = svg("g", { class: `state ${kind}`, "data-place": state.place }, ...parts);
    register(state, element);
    return element;
  };
  if (kind === "start" || kind === "junction") return figure(12, 12, svg("circle", { cx: 6, cy: 6, r: kind === "start" ? 6 : 4, class: kind }));
  if (kind !== "parallel") {
    const [width, height] = [textWidth(label) + 28, 28];
    const outline = kind === "choice"
      ? svg("path", { d: `M0 14L10 0H${width - 10}L${width} 14L${width - 10} 28H10Z` })
      : svg("rect", { width, height, rx: kind === "await" ? 14 : 2 });
    return figure(width, height, selectable(outline, caption(label, width / 2, 7, "middle"), svg("text", { x: width - 4, y: -2, class: "order" })));
  }
  const branches = state.regions.map((region) => drawRegion(region, register));
  const height = metric.title + Math.max(0, ...branches.map((branch) => branch.height));
  let x = 0;
  const columns = branches.flatMap((branch, i) => {
    x += branch.width;
    return [placed(branch, x - branch.width, metric.title), ...(i + 1 < branches.length ? [svg("path", { d: `M${x} ${metric.title}V${height}`, class: "divider" })] : [])];
  });
  const width = Math.max(x, textWidth(label) + 20);
  return figure(width, height, selectable(svg("rect", { width, height, rx: 8 }), caption(label, 10, 6, "start"), svg("text", { x: width - 4, y: -2, class: "order" })), ...columns);
}

/** Gives each arrow the innermost lane that is free along its span. @param {Region["arrows"]} arrows */
function assignLanes(arrows) {
  /** @type {number[]} */
  const used = [];
  return arrows.toSorted((a, b) => Math.abs(a.from - a.to) - Math.abs(b.from - b.to)).map((arrow) => {
    const [low, high] = [Math.min(arrow.from, arrow.to), Math.max(arrow.from, arrow.to)];
    let lane = 0;
    for (let i = low; i <= high; i++) lane = Math.max(lane, used[i] ?? 0);
    for (let i = low; i <= high; i++) used[i] = lane + 1;
    return { ...arrow, lane };
  });
}

/** @param {Region} region @param {Register} register @returns {Figure} */
function drawRegion({ nodes, arrows }, register) {
  const figures = nodes.map((state) => drawState(state, register));
  /** @type {Region["arrows"]} */
  const straight = [];
  const round = arrows.filter((arrow) => arrow.to !== arrow.from + 1 || straight[arrow.from] || !(straight[arrow.from] = arrow));
  const [back, ahead] = [true, false].map((isBack) => assignLanes(round.filter(({ from, to }) => to <= from === isBack)));

  // An arrow that goes round leaves the bottom of its state, and runs sideways under its label.
  /** @type {Map<unknown, number>} */
  const turns = new Map();
  let y = metric.margin;
  const tops = figures.map((figure, i) => {
    const top = y;
    const bottom = top + figure.height;
    const [leftEnd, rightEnd] = [back, ahead].map((side) => side.filter(({ from }) => from === i).reduce((below, arrow) => {
      turns.set(arrow, below + textHeight(arrow.label) + 10);
      return below + textHeight(arrow.label) + 10;
    }, bottom));
    turns.set(straight[i], rightEnd);
    y = Math.max(leftEnd + 8, rightEnd + textHeight(straight[i]?.label ?? "")) + (i + 1 < figures.length ? metric.gap : 0);
    return top;
  });
  const half = Math.max(...figures.map(({ width }) => width / 2));
  /** @param {Region["arrows"]} side */
  const reach = (side) => side.reduce((most, { label }) => Math.max(most, textWidth(label) + 18), half + 4);
  /** @param {typeof back} side */
  const lanes = (side) => side.reduce((most, { lane }) => Math.max(most, lane + 1), 0) * metric.lane;
  const [left, right] = [reach(back), reach([...ahead, ...straight.filter(Boolean)])];
  const centre = metric.margin + lanes(back) + left;
  /** @param {string} d @param {string} label @param {number} x @param {number} top @param {string} anchor */
  const drawArrow = (d, label, x, top, anchor) => svg("g", { class: "arrow" }, svg("path", { d }), label && caption(label, x, top, anchor));
  /** @param {typeof back} side @param {number} sign @param {number} distance */
  const drawSide = (side, sign, distance) => side.map((arrow) => {
    const { from, to, label, lane } = arrow;
    const [turn, start] = [turns.get(arrow) ?? 0, centre + sign * Math.min(8, figures[from].width / 2 - 6)];
    const d = `M${start} ${tops[from] + figures[from].height}V${turn}H${centre + sign * (distance + (lane + 1) * metric.lane)}` +
      `V${tops[to] + Math.min(figures[to].height / 2, 14)}H${centre + sign * (figures[to].width / 2)}`;
    return drawArrow(d, label, centre + sign * 14, turn - textHeight(label) - 3, sign < 0 ? "end" : "start");
  });
  const element = svg("g", {},
    ...straight.filter(Boolean).map((arrow) => drawArrow(`M${centre} ${tops[arrow.from] + figures[arrow.from].height}V${tops[arrow.to]}`,
      arrow.label, centre + 7, (turns.get(arrow) ?? 0) + 6, "start")),
    ...drawSide(back, -1, left), ...drawSide(ahead, 1, right),
    ...figures.map((figure, i) => placed(figure, centre - figure.width / 2, tops[i])));
  return { width: centre + right + lanes(ahead) + metric.margin, height: y + metric.margin, element };
}

/** @param {Session} session @param {import("../wasm/ceu.js").Program} [program] */
export function machineView(session, program) {
  /** @type {[State, SVGElement][]} */
  const states = [];
  /** @type {Register} */
  const register = (state, element) => {
    states.push([state, element]);
    element.addEventListener("click", () => session.toggle(state.place));
  };
  const head = svg("marker", { id: "head", viewBox: "0 0 8 8", refX: 8, refY: 4, markerWidth: 6, markerHeight: 6, orient: "auto" }, svg("path", { d: "M0 0L8 4L0 8Z" }));
  const view = html("div", { class: "scroller machines", tabindex: 0 }, svg("svg", { width: 0, height: 0 }, head),
    ...session.data.machines.map(({ name, region }) => {
      const { width, height, element } = drawRegion(region, register);
      return html("figure", {}, html("h2", {}, html("code", {}, name)), svg("svg", { width, height, role: "img", "aria-label": `The states of ${name}` }, element));
    }));
  const update = () => {
    /** @param {import("../wasm/ceu.js").Position} position */
    const keyOf = (position) => `${placeOf(position)}:${position.column}`;
    const waiting = new Map(program?.waiting.map((position) => [keyOf(position), position.count]));
    const woken = new Map(program?.woken.map((position, i) => /** @type {const} */ ([keyOf(position), i + 1])).reverse());
    const wokenLines = new Map(program?.woken.map((position, i) => /** @type {const} */ ([placeOf(position), i + 1])).reverse());
    for (const [{ kind, label, place, column }, element] of states) {
      // The events of a `watching` have no states, so its box stands for them.
      const watched = label.startsWith("watching") ? wokenLines.get(place) : undefined;
      const [count = 0, order = watched] = kind === "await" ? [waiting, woken].map((map) => map.get(`${place}:${column}`)) : [];
      element.classList.toggle("selected", place === session.place);
      element.classList.toggle("waiting", count > 0);
      element.classList.toggle("woken", order !== undefined);
      element.querySelector(".order")?.replaceChildren([order && `#${order}`, count > 1 && `×${count}`].filter(Boolean).join(" "));
    }
  };
  /** @param {string} selector */
  const reveal = (selector) => view.querySelector(selector)?.scrollIntoView({ block: "nearest", inline: "nearest" });
  session.on(["place", "tab"], () => (update(), reveal(".selected")));
  session.on(["reaction"], () => (update(), session.focus && reveal(".woken")));
  return view;
}
