// Builds elements. Strings become text nodes, so a program's text is never read as markup.

/** @typedef {Node | string | null | undefined | false} Child */
/** @typedef {Record<string, string | number | boolean | undefined | ((event: never) => unknown)>} Attributes */

/** @template {Element} E @param {E} element @param {Attributes} attributes @param {Child[]} children */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), /** @type {EventListener} */ (value));
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : `${value}`);
  }
  for (const child of children) if (child) element.append(child);
  return element;
}

/**
 * An attribute such as `onclick` takes a listener.
 * @template {keyof HTMLElementTagNameMap} Tag @param {Tag} tag @param {Attributes} attributes @param {Child[]} children
 */
export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

/** @template {keyof SVGElementTagNameMap} Tag @param {Tag} tag @param {Attributes} attributes @param {Child[]} children */
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {string} label @param {() => unknown} onclick @param {Attributes} attributes */
export const button = (label, onclick, attributes = {}) => html("button", { type: "button", onclick, ...attributes }, label);

/** @param {string} title @param {string} name @param {Child[]} children */
export const panel = (title, name, ...children) =>
  html("section", { class: `panel ${name}`, "aria-label": title }, html("h2", {}, title), ...children);

/** Leaves an unchanged text alone, and so its selection. @param {Element} element @param {string} text */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Offers a text as a file. @param {string} name @param {string} text */
export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** Whether a key press is meant for a field, or for the browser. @param {KeyboardEvent} event */
export const isTyping = (event) =>
  event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey ||
  (event.target instanceof Element && event.target.matches("input, select"));

/** Switches between light and dark. The page starts as the system prefers. */
export function themeButton() {
  const { dataset } = document.documentElement;
  const isDark = () => (dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches);
  const label = "Switch between light and dark";
  return button("◐", () => (dataset.theme = isDark() ? "light" : "dark"), { title: label, "aria-label": label });
}

/** What ceuc wrote into the page. */
export const pageData = () => JSON.parse(document.getElementById("ceuc-data")?.textContent ?? "null");

/** @param {string} text */
export const fromBase64 = (text) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
