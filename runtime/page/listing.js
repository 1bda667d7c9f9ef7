// Numbered, coloured lines of code. Only those near the viewport are in the document, so any length stays quick.
import { html } from "./dom.js";
import { endsInComment, highlight } from "./highlight.js";

/** @typedef {{text: string, number?: number, kind?: string, place?: string}} Row `place` is the source line, as FILE:LINE. */
/** @typedef {{kind?: string, badge?: string}} Mark */

const rowHeightInEm = 1.5;
const rowsAroundViewport = 60;

/** @param {{file: string, line: number}} position */
export const placeOf = ({ file, line }) => `${file}:${line}`;

/** @param {{name: string, text: string}[]} files @returns {Row[]} */
export const sourceRows = (files) => files.flatMap(({ name, text }) => [
  ...(files.length > 1 ? [{ text: `// ${name}`, kind: "heading" }] : []),
  ...text.replace(/\r?\n$/, "").split(/\r?\n/).map((line, i) => ({ text: line, number: i + 1, place: `${name}:${i + 1}` })),
]);

/** Whether the row came from a source line, and does more than close a block. @param {Row} row @param {string | undefined} place */
export const tellsOf = (row, place) => row.place === place && !/^\s*(end|\})$/.test(row.text);

export class Listing {
  /** @type {Row[]} */
  rows = [];
  /** @type {boolean[]} */
  #inComment = [];
  /** @type {import("./highlight.js").Syntax} */
  #syntax = "plain";
  /** @type {(row: Row) => Mark} */
  #markOf = () => ({});
  #first = -1;
  #cursor = -1;
  #window = html("div", { class: "rows" });

  /** @param {string} label @param {(row: Row) => void} [onSelect] By a click, or by J and K while it has the focus. */
  constructor(label, onSelect) {
    /** @param {number} index */
    const select = (index) => onSelect?.(this.rows[(this.#cursor = index)]);
    const onclick = (/** @type {MouseEvent} */ event) => {
      const row = event.target instanceof Element ? event.target.closest(".row") : null;
      if (row && getSelection()?.isCollapsed) select(Number(row.getAttribute("data-index")));
    };
    const onkeydown = (/** @type {KeyboardEvent} */ event) => {
      const direction = { j: 1, k: -1 }[event.key];
      if (!direction || !onSelect) return;
      let index = this.#cursor + direction;
      while (this.rows[index] && !this.rows[index].place) index += direction;
      if (!this.rows[index]) return;
      select(index);
      this.revealRow(index);
    };
    const attributes = { class: `listing ${onSelect ? "selectable" : ""}`, tabindex: 0, role: "group", "aria-label": label };
    this.element = html("div", { ...attributes, onclick, onkeydown, onscroll: () => this.#draw() }, this.#window);
    new ResizeObserver(() => this.#draw(true)).observe(this.element);
  }

  /** @param {Row[]} rows @param {import("./highlight.js").Syntax} syntax */
  show(rows, syntax) {
    [this.rows, this.#syntax, this.#cursor] = [rows, syntax, -1];
    let open = false;
    this.#inComment = rows.map(({ text }) => [open, (open = syntax !== "wat" && endsInComment(text, open))][0]);
    this.#window.style.height = `${rows.length * rowHeightInEm}em`;
    this.#draw(true);
  }

  /** @param {(row: Row) => Mark} markOf */
  mark(markOf) {
    this.#markOf = markOf;
    for (const element of this.#window.children) this.#decorate(element);
  }

  /** Scrolls to the first row that passes the test, unless one is in view. @param {(row: Row, index: number) => unknown} test */
  reveal(test) {
    const [top, bottom] = this.#viewport();
    const first = Math.ceil(top);
    if (!this.rows.slice(first, Math.floor(bottom)).some((row, i) => test(row, first + i))) this.revealRow(this.rows.findIndex(test));
  }

  /** @param {number} index @param {boolean} always Also if it is in view. */
  revealRow(index, always = false) {
    const [top, bottom] = this.#viewport();
    if (index < 0 || (!always && index >= top && index + 1 <= bottom)) return;
    this.element.scrollTop = (index - Math.floor((bottom - top) / 4)) * this.#rowHeight();
    this.#draw();
  }

  #rowHeight() {
    return (parseFloat(getComputedStyle(this.element).fontSize) || 14) * rowHeightInEm;
  }

  #viewport() {
    const [{ scrollTop, clientHeight }, height] = [this.element, this.#rowHeight()];
    return [scrollTop / height, (scrollTop + clientHeight) / height];
  }

  #draw(always = false) {
    const [top, bottom] = this.#viewport();
    const first = Math.max(Math.floor(top / rowsAroundViewport) - 1, 0) * rowsAroundViewport;
    if (first === this.#first && !always) return;
    this.#first = first;
    this.#window.style.paddingTop = `${first * rowHeightInEm}em`;
    const rows = this.rows.slice(first, first + Math.ceil(bottom - top) + 3 * rowsAroundViewport);
    this.#window.replaceChildren(...rows.map(({ text, number }, i) => this.#decorate(
      html("div", { "data-index": first + i },
        html("span", { class: "gutter" }, `${number ?? ""}`),
        html("code", {}, ...highlight(text, this.#syntax, this.#inComment[first + i]))))));
  }

  /** @param {Element} element */
  #decorate(element) {
    const row = this.rows[Number(element.getAttribute("data-index"))];
    const { kind, badge } = this.#markOf(row);
    element.className = `row ${row.kind ?? ""} ${kind ?? ""}`;
    if (badge) element.setAttribute("data-badge", badge);
    else element.removeAttribute("data-badge");
    return element;
  }
}
