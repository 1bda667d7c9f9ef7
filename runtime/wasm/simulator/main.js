// The simulator page. It starts to play at once, unless its address ends in #paused.
import { fromBase64, html, pageData, themeButton } from "../../page/dom.js";
import { Listing, placeOf, sourceRows } from "../../page/listing.js";
import { fileControls, markLegend, reactionMarks, statusLine, timeControls } from "./controls.js";
import { inputsPanel, outputsPanel, printedPanel, variablesPanel } from "./panels.js";
import { loadWithStubs, Player } from "./player.js";
import { timelinePanel } from "./timeline.js";

/** @param {Player} player @param {{name: string, text: string}[]} sources */
function sourcePanel(player, sources) {
  const listing = new Listing("Source");
  listing.show(sourceRows(sources), "ceu");
  player.watchReactions(() => {
    const marks = reactionMarks(player.program);
    listing.mark(({ place }) => marks.get(place) ?? {});
    const focus = player.program.error ?? (player.playing ? undefined : player.program.woken[0]);
    if (focus) queueMicrotask(() => listing.reveal(({ place }) => place === placeOf(focus)));
  });
  const bar = html("div", { class: "bar" }, html("h2", { class: "spacer" }, "Source"), ...markLegend());
  return html("section", { class: "panel source" }, bar, listing.element);
}

/** @param {{title: string, module: string, sources: {name: string, text: string}[]}} data */
async function showSimulator({ title, module, sources }) {
  const player = new Player(await loadWithStubs(fromBase64(module)));
  const problem = html("p", { class: "problem", role: "alert", hidden: true });
  document.body.append(html("div", { class: "simulator" },
    html("header", { class: "bar" }, html("h1", {}, title), ...timeControls(player), html("span", { class: "spacer" }),
      ...fileControls(player, title.replace(/\.ceu$/, ""), problem), themeButton()),
    problem,
    statusLine(player),
    html("main", {},
      html("div", { class: "device" }, inputsPanel(player), outputsPanel(player), variablesPanel(player), printedPanel(player)),
      sourcePanel(player, sources)),
    timelinePanel(player)));
  if (location.hash !== "#paused") player.play();
}

showSimulator(pageData());
