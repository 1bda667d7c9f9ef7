// The pass explorer: puts the views together.
/** @import {Exploration, Output} from "./data.js" */
import { button, fromBase64, html, pageData, themeButton } from "../page/dom.js";
import { placeOf, sourceRows, tellsOf } from "../page/listing.js";
import { markLegend, reactionMarks, statusLine, timeControls } from "../wasm/simulator/controls.js";
import { inputsPanel, outputsPanel, printedPanel, variablesPanel } from "../wasm/simulator/panels.js";
import { loadWithStubs, Player } from "../wasm/simulator/player.js";
import { timelinePanel } from "../wasm/simulator/timeline.js";
import { machineView } from "./machine.js";
import { follower, memoryView } from "./memory.js";
import { changeView, pipelineView, ruleView } from "./passes.js";
import { Session } from "./session.js";

/** @param {string} text */
const notice = (text) => html("pre", { class: "scroller hint" }, text);

/** @param {Session} session */
function sourceView(session) {
  const listing = session.listing("Source");
  const errors = new Set(session.data.messages.filter(({ severity }) => severity === "error").map(({ place }) => place));
  listing.show(sourceRows(session.data.sources).map((row) => (errors.has(row.place ?? "") ? { ...row, kind: "failed" } : row)), "ceu");
  session.on(["place"], () => listing.reveal(({ place }) => place === session.place));
  session.on(["reaction"], () => session.focus && listing.reveal(({ place }) => place === session.focus));
  return html("section", { class: "panel source" },
    html("div", { class: "bar" }, html("h2", { class: "spacer" }, "Source"), ...(session.data.modules ? markLegend() : [])),
    listing.element);
}

/** @param {Session} session @param {Output} output @param {"c" | "wat"} syntax @param {string} label */
function outputView(session, output, syntax, label) {
  if (typeof output === "string") return notice(output);
  const listing = session.listing(label);
  listing.show(session.rows(output), syntax);
  session.on(["place", "tab"], () => listing.reveal((row) => (session.place ? tellsOf(row, session.place) : row.place)));
  return listing.element;
}

/** @param {Session} session */
const messagesView = (session) => html("div", { class: "scroller messages" }, ...session.data.messages.map(({ severity, text, place }) =>
  button(text, () => session.choose({ place }), { class: `message ${severity}` })));

/** Each view is made when it is first shown. @param {Session} session @param {[id: string, label: string, make: () => HTMLElement][]} tabs */
function tabsView(session, tabs) {
  const buttons = tabs.map(([tab, label]) => button(label, () => session.choose({ tab }), { role: "tab" }));
  const pages = tabs.map(([tab]) => html("div", { role: "tabpanel", "data-tab": tab, hidden: true }));
  session.on(["tab"], () => {
    const chosen = Math.max(tabs.findIndex(([tab]) => tab === session.tab), 0);
    buttons.forEach((one, i) => (one.ariaSelected = `${i === chosen}`));
    pages.forEach((page, i) => (page.hidden = i !== chosen));
    if (!pages[chosen].firstChild) session.catchUp(() => pages[chosen].append(tabs[chosen][2]()));
  });
  /** @param {string} size @param {string} label @param {string} title */
  const resize = (size, label, title) => button(label, () => {
    const { dataset } = document.body;
    dataset.tabs = dataset.tabs === size ? "" : size;
  }, { title, "aria-label": title });
  return html("section", { class: "panel tabs" },
    html("div", { class: "bar" }, html("div", { class: "bar spacer", role: "tablist" }, ...buttons),
      resize("large", "▲", "Enlarge this pane, or restore it"), resize("small", "▼", "Fold this pane away, or restore it")),
    ...pages);
}

/** @param {Session} session @param {Player | undefined} player */
function deviceView(session, player) {
  if (!player) return html("div", { class: "device" }, html("p", { class: "hint" }, "The simulator needs the WebAssembly module, and there is none."));
  player.watchReactions(() => {
    const first = player.program.error ?? player.program.woken[0];
    session.marks = reactionMarks(player.program);
    session.focus = first && !player.playing ? placeOf(first) : undefined;
    session.announce("reaction");
  });
  return html("div", { class: "device" }, statusLine(player), inputsPanel(player), outputsPanel(player), printedPanel(player));
}

/** @param {Exploration} data */
async function showExplorer(data) {
  const { title, modules, outputs, messages, machines, memory } = data;
  const session = new Session(data);
  const player = modules ? new Player(await loadWithStubs(fromBase64(modules.probed))) : undefined;
  const follow = modules && player ? follower(player.recording, (await loadWithStubs(fromBase64(modules.plain))).program) : undefined;
  const isRejected = messages.some(({ severity }) => severity === "error");
  /** @type {Parameters<typeof tabsView>[1]} */
  const tabs = [
    ["rule", "Rule", () => ruleView(session)],
    ["c", "C", () => outputView(session, outputs.c, "c", "C")],
    ["wat", "WebAssembly", () => outputView(session, outputs.wat, "wat", "WebAssembly")],
    ["machine", "State machine", () => (machines.length > 0 ? machineView(session, player?.program) : notice("The program was rejected."))],
    ["memory", "Memory", () => (memory ? memoryView(session, memory, follow) : notice("The map needs the WebAssembly module, and there is none."))],
  ];
  if (player) tabs.push(["run", "Timeline", () => html("div", { class: "scroller run" }, timelinePanel(player), variablesPanel(player))]);
  if (messages.length > 0) tabs.push(["messages", `${isRejected ? "Errors" : "Warnings"} (${messages.length})`, () => messagesView(session)]);
  const back = player && button("Back", () => player.seek(player.recording.cursor - 1), { title: "The reaction before (B)" });
  document.body.append(html("div", { class: "explorer" },
    html("header", { class: "bar" }, html("h1", {}, title, html("small", {}, "← → step through the passes · click a line to follow it")), html("span", { class: "spacer" }),
      isRejected && html("span", { class: "problem", role: "alert" }, "The program was rejected"), back, ...(player ? timeControls(player) : []), themeButton()),
    pipelineView(session),
    html("div", { class: "program" }, sourceView(session), deviceView(session, player)),
    html("main", {}, changeView(session), tabsView(session, tabs))));
  session.announce("pass", "tab", "place", "reaction");
}

showExplorer(pageData());
