// The pipeline down the side, the chosen pass's before and after, and its rule.
/** @import {Form, Pass} from "./data.js" */
/** @import {Row} from "../page/listing.js" */
/** @import {Session} from "./session.js" */
import { button, html, isTyping, setText } from "../page/dom.js";
import { tellsOf } from "../page/listing.js";
import { sideBySide } from "./diff.js";

/** @param {Pass} pass */
const languagesOf = ({ from, to }) => (from === to ? from : `${from} → ${to}`);
/** @param {Pass} pass */
const figuresOf = ({ seconds, nodes }) => `${(seconds * 1000).toFixed(2)} ms · ${nodes.toLocaleString("en")} nodes`;
/** @param {Pass} pass */
const isIdle = ({ before, after, failed }) => before === after && !failed;

/** @param {Session} session */
export function pipelineView(session) {
  const { passes } = session.data;
  const entries = passes.map((pass, index) =>
    html("button", {
      class: `pass ${isIdle(pass) ? "idle" : ""} ${pass.failed ? "failed" : ""}`, "data-pass": pass.name,
      title: `${pass.summary}\n${languagesOf(pass)}\n${figuresOf(pass)}`, onclick: () => session.choose({ pass: index }),
    }, html("b", {}, pass.name), html("small", {}, languagesOf(pass)), html("small", {}, figuresOf(pass))));
  const nav = html("nav", { class: "panel pipeline", "aria-label": "Passes" },
    ...entries.flatMap((entry, i) => [passes[i].stage !== passes[i - 1]?.stage && html("h2", {}, passes[i].stage), entry]));
  session.on(["pass"], () => {
    entries.forEach((entry, i) => Object.assign(entry, { ariaCurrent: i === session.pass ? "step" : null, tabIndex: i === session.pass ? 0 : -1 }));
    if (nav.contains(document.activeElement)) entries[session.pass].focus();
    entries[session.pass].scrollIntoView({ block: "nearest" });
  });
  document.addEventListener("keydown", (event) => {
    const scrolls = event.target instanceof Element && event.target.matches(".listing, .scroller");
    const direction = { ArrowRight: 1, ArrowLeft: -1, ...(scrolls ? {} : { ArrowDown: 1, ArrowUp: -1 }) }[event.key];
    if (!direction || isTyping(event)) return;
    event.preventDefault();
    let pass = session.pass + direction;
    while (event.shiftKey && passes[pass] && isIdle(passes[pass])) pass += direction;
    if (passes[pass]) session.choose({ pass });
  });
  return nav;
}

/** @param {Row} row */
const isChange = ({ kind }) => kind !== undefined;

/** @param {Session} session */
export function changeView(session) {
  const listings = [session.listing("Before"), session.listing("After")];
  const [before, after] = listings;
  const [name, summary, count] = [html("h3"), html("span", { class: "summary" }), html("span", { class: "hint" })];
  const captions = [html("h2"), html("h2")];
  /** Where each stretch of changed rows starts. @type {number[]} */
  let changes = [];
  let current = 0;
  const next = button("Next change", () => after.revealRow(changes[(current = (current + 1) % changes.length)], true));
  for (const [one, other] of [listings, [after, before]])
    one.element.addEventListener("scroll", () => (other.element.scrollTop = one.element.scrollTop));
  const follow = () => (before.element.scrollTop = after.element.scrollTop);
  /** @param {string | undefined} place */
  const reveal = (place) => {
    if (place) after.reveal((row, i) => tellsOf(row, place) || tellsOf(before.rows[i], place));
    follow();
  };

  session.on(["pass"], () => {
    const pass = session.data.passes[session.pass];
    const isParser = session.pass === 0;
    const sides = sideBySide(session.rows(pass.before), session.rows(pass.after));
    listings.forEach((listing, i) => listing.show(isParser ? sides[i].map((row) => ({ ...row, kind: row.kind === "gap" ? "gap" : undefined })) : sides[i], "ceu"));
    changes = after.rows.flatMap((row, i) => (isChange(row) && (i === 0 || !isChange(after.rows[i - 1])) ? [i] : []));
    const [removed, added] = sides.map((rows) => rows.filter((row) => isChange(row) && row.kind !== "gap").length);
    setText(name, pass.name);
    setText(summary, pass.summary);
    setText(count, pass.failed ? "rejects the program" : isIdle(pass) ? "changes nothing here" : changes.length === 0 ? "changes nothing that the text shows" : `−${removed} +${added} lines`);
    captions.forEach((caption, i) => caption.replaceChildren(i ? "After " : "Before ", html("code", {}, i ? pass.to : pass.from)));
    next.disabled = changes.length === 0;
    if (!session.place) after.revealRow(changes[(current = 0)] ?? -1, true);
    reveal(session.place);
  });
  session.on(["place"], () => reveal(session.place));
  session.on(["reaction"], () => reveal(session.place ? undefined : session.focus));
  return html("section", { class: "panel change", "aria-label": "The change" },
    html("div", { class: "bar" }, name, summary, count, next),
    html("div", { class: "sides" }, ...listings.map((listing, i) => html("div", { class: i ? "after" : "before" }, captions[i], listing.element))));
}

/** @param {Session} session */
export function ruleView(session) {
  const view = html("div", { class: "scroller rule", tabindex: 0 });
  /** @param {Form} form @param {string} kind */
  const formRow = ({ name, syntax, meaning }, kind) =>
    html("div", { class: `form ${kind}` }, html("b", {}, `${kind === "added" ? "+" : "−"} ${name}`), html("code", {}, syntax), html("span", { class: "hint" }, meaning));
  session.on(["pass"], () => {
    const pass = session.data.passes[session.pass];
    const forms = [...pass.removed.map((form) => formRow(form, "removed")), ...pass.added.map((form) => formRow(form, "added"))];
    view.replaceChildren(html("pre", {}, pass.rule || pass.summary), html("h2", {}, "Grammar ", html("code", {}, languagesOf(pass))),
      ...(forms.length > 0 ? forms : [html("p", { class: "hint" }, "No form is added or removed.")]));
    view.scrollTop = 0;
  });
  return view;
}
