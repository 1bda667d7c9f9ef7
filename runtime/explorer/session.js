// What the views of the explorer share: the data, the chosen pass, line and tab, and the simulator's marks.
// The choices are kept in the page's address, so that a link or a reload opens at the same place.
/** @import {Exploration} from "./data.js" */
/** @import {Mark, Row} from "../page/listing.js" */
import { Listing, tellsOf } from "../page/listing.js";

/** @typedef {"pass" | "place" | "tab" | "reaction"} Change */

export class Session {
  pass = 0;
  place = "";
  tab = "rule";
  /** @type {Map<string | undefined, Mark>} */
  marks = new Map();
  /** The line that the last reaction woke first, while the simulator is paused. @type {string | undefined} */
  focus;
  /** @type {[Change[], () => void][]} */
  #views = [];

  /** @param {Exploration} data */
  constructor(data) {
    this.data = data;
    this.#readAddress();
    addEventListener("hashchange", () => {
      this.#readAddress();
      this.announce("pass", "tab", "place");
    });
  }

  /** Calls the view on those changes. @param {Change[]} changes @param {() => void} view */
  on(changes, view) {
    this.#views.push([changes, view]);
  }

  /** @param {Change[]} changes */
  announce(...changes) {
    for (const [wanted, view] of [...this.#views]) if (wanted.some((change) => changes.includes(change))) view();
  }

  /** Makes views late, and brings them up to date. @param {() => void} make */
  catchUp(make) {
    const known = this.#views.length;
    make();
    for (const [, view] of this.#views.slice(known)) view();
  }

  /** @param {{pass?: number, place?: string, tab?: string}} choice */
  choose(choice) {
    Object.assign(this, choice);
    const address = new URLSearchParams({ pass: this.data.passes[this.pass].name });
    const [, file, line] = /^(.*):(\d+)$/.exec(this.place) ?? [];
    if (line && file !== this.data.sources[0].name) address.set("file", file);
    if (line) address.set("line", line);
    address.set("tab", this.tab);
    history.replaceState(null, "", `#${address}`);
    this.announce(.../** @type {Change[]} */ (Object.keys(choice)));
  }

  /** Selects a source line, or lets go of the selected one. @param {string | undefined} place */
  toggle(place) {
    this.choose({ place: place === this.place ? "" : (place ?? "") });
  }

  /** @param {number} listing @returns {Row[]} */
  rows(listing) {
    const { listings, lines, texts, places } = this.data;
    /** @type {Row[]} */
    const rows = [];
    let line = 0;
    for (const entry of listings[listing]) {
      for (let i = 0; i < Math.max(-entry, 1); i++) {
        line = entry < 0 ? line + 1 : entry;
        const [indentation, text, place] = lines.slice(3 * line, 3 * line + 3);
        rows.push({ text: " ".repeat(indentation) + texts[text], number: rows.length + 1, place: places[place] || undefined });
      }
    }
    return rows;
  }

  /** A listing that shows the selection and the reaction. @param {string} label */
  listing(label) {
    const listing = new Listing(label, ({ place }) => this.toggle(place));
    this.on(["place", "reaction"], () => listing.mark((row) => {
      const { place } = row;
      const { kind = "", badge } = (tellsOf(row, place) && this.marks.get(place)) || {};
      return { kind: place === this.place ? `${kind} selected` : kind, badge: kind === "failed" ? badge : badge?.match(/#\d+/g)?.join(" ") };
    }));
    return listing;
  }

  #readAddress() {
    const address = new URLSearchParams(location.hash.slice(1));
    const { passes, sources, messages } = this.data;
    const candidates = [
      passes.findIndex(({ name }) => name === address.get("pass")),
      passes.findIndex(({ failed }) => failed),
      passes.findIndex(({ name, before, after }) => name.startsWith("desugar-") && before !== after),
    ];
    this.pass = candidates.find((index) => index >= 0) ?? 0;
    const error = messages.find(({ severity }) => severity === "error");
    this.place = address.has("line") ? `${address.get("file") ?? sources[0].name}:${address.get("line")}` : (error?.place ?? "");
    this.tab = address.get("tab") ?? (error ? "messages" : "rule");
  }
}
