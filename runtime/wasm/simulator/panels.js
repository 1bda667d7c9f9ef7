// The simulator's panels for inputs, outputs, variables and printed text, made from the program's declarations.
/** @import * as Ceu from "../ceu.js" */
/** @import {Player} from "./player.js" */
import { html, panel, setText } from "../../page/dom.js";
import { formatReal } from "../ceu.js";
import { expectation, readValue } from "../script.js";

const mostShown = { variables: 200, elements: 32, prints: 2000 };

/** @param {Ceu.Type} type @returns {string} */
function typeLabel(type) {
  if (typeof type === "string") return type === "s32" ? "int" : type;
  return type.kind === "option" ? `${typeLabel(type.fields[1].type)}?` : type.name;
}

/** @param {Ceu.Value} value @param {Ceu.Type} type @returns {string} */
export function showValue(value, type) {
  if (typeof type === "string") {
    if (type === "pointer") return value ? `0x${Number(value).toString(16)}` : "null";
    if (type === "string") return JSON.stringify(value);
    return type[0] === "r" ? formatReal(Number(value), "g", type === "r32" ? 7 : 15) : `${value}`;
  }
  if (type.kind === "option") return value === null ? "unset" : showValue(value, type.fields[1].type);
  if (!Array.isArray(value))
    return `${type.name}(${type.fields.map((field) => `${field.name}: ${showValue(Object(value)[field.name], field.type)}`).join(", ")})`;
  const shown = value.slice(0, mostShown.elements).map((element) => showValue(element, type.element ?? "u8"));
  return `[${shown.join(", ")}${value.length > shown.length ? ", …" : ""}]`;
}

/** The payload of an input or output. @param {Ceu.Happening} happening @param {Ceu.EventDeclaration} event */
export const showPayload = (happening, { payload }) =>
  "values" in happening ? happening.values.map((value, i) => showValue(value, payload[i])).join(", ") : "";

/** The controls for a value, and what reads them. @param {Ceu.Type} type @param {string} label @returns {[HTMLElement, () => Ceu.Value]} */
function fieldFor(type, label) {
  if (typeof type !== "string" && type.kind === "option") {
    const isSet = html("input", { type: "checkbox", checked: true, "aria-label": `${label} is set`, title: "Set" });
    const [control, read] = fieldFor(type.fields[1].type, label);
    return [html("span", { class: "bar" }, isSet, control), () => (isSet.checked ? read() : null)];
  }
  if (typeof type !== "string") {
    const parts = type.fields.map(({ name, type: inner }) => /** @type {const} */ ([name, ...fieldFor(inner, `${label}.${name}`)]));
    return [html("span", { class: "bar" }, ...parts.map(([name, control]) => html("label", {}, `${name} `, control))),
      () => Object.fromEntries(parts.map(([name, , read]) => [name, read()]))];
  }
  if (type === "bool") {
    const choice = html("select", { "aria-label": label }, html("option", {}, "true"), html("option", {}, "false"));
    return [choice, () => choice.value === "true"];
  }
  if (type === "string") {
    const text = html("input", { type: "text", "aria-label": label, placeholder: "text" });
    return [text, () => text.value];
  }
  const scalar = type === "pointer" ? "u32" : type;
  const input = html("input", { type: "number", step: "any", value: 0, "aria-label": label, title: expectation(scalar) });
  const read = () => readValue(input.value, scalar);
  input.oninput = () => input.setCustomValidity(read() === undefined ? `Enter ${expectation(scalar)}.` : "");
  return [input, () => read() ?? 0];
}

/** @param {Player} player */
export function inputsPanel(player) {
  const forms = player.program.description.inputs.map(({ name, payload }) => {
    const fields = payload.map((type, i) => fieldFor(type, `${name} value ${i + 1}`));
    const onsubmit = (/** @type {Event} */ event) => {
      event.preventDefault();
      player.send(name, fields.map(([, read]) => read()));
    };
    const send = html("button", { class: "send", title: `Send ${name}` }, name);
    player.watch(() => (send.disabled = !player.program.running));
    return html("form", { class: "bar", onsubmit }, send, ...fields.map(([control]) => control),
      html("span", { class: "hint" }, payload.map(typeLabel).join(", ")));
  });
  return panel("Inputs", "inputs", html("div", { class: "body" }, ...forms,
    forms.length === 0 && html("p", { class: "hint" }, "None: only time moves this program.")));
}

/** @param {Player} player */
export function outputsPanel(player) {
  const { recording } = player;
  const rows = player.program.description.outputs.map((event) => {
    const [lamp, value, times] = [html("span", { class: "lamp" }), html("output", { "aria-live": "off" }), html("span", { class: "hint" })];
    player.watchReactions(() => {
      const { count, last: [last] } = recording.latest(event.name, 1);
      const isFresh = recording.reactions[recording.cursor].happenings.includes(last);
      // A lamp shows a value that is on or off, and otherwise that the last reaction emitted the output.
      const level = last && "values" in last && last.values.length === 1 ? `${last.values[0]}` : "";
      lamp.classList.toggle("lit", /^(true|1)$/.test(level) || (isFresh && !/^(false|0)$/.test(level)));
      setText(value, last ? showPayload(last, event) : "–");
      setText(times, count === 0 ? "not yet" : count === 1 ? "once" : `${count} times`);
    });
    return html("div", { class: "bar", "data-output": event.name }, lamp, html("code", { class: "event" }, event.name), value,
      html("span", { class: "spacer" }), times);
  });
  return panel("Outputs", "outputs", html("div", { class: "body" }, ...rows, rows.length === 0 && html("p", { class: "hint" }, "None.")));
}

/** @param {Player} player */
export function variablesPanel(player) {
  const body = html("div", { class: "body" });
  player.watchReactions(() => {
    const { variables } = player.program;
    const rows = variables.slice(0, mostShown.variables).map(({ name, line, type, value }) =>
      html("div", { class: "variable", "data-variable": name }, html("code", {}, name),
        html("output", { "aria-live": "off" }, showValue(value, type)), html("span", { class: "hint" }, `line ${line}`)));
    const note = variables.length === 0 ? "None is alive." : variables.length > rows.length ? `and ${variables.length - rows.length} more` : "";
    body.replaceChildren(...rows, ...(note ? [html("p", { class: "hint" }, note)] : []));
  });
  return panel("Variables", "variables", body);
}

/** @param {Player} player */
export function printedPanel(player) {
  const text = html("pre", { class: "body", tabindex: 0 });
  const section = panel("Printed text", "printed", text);
  player.watchReactions(() => {
    const { count, last } = player.recording.latest("print", mostShown.prints);
    section.hidden &&= count === 0;
    setText(text, (count > last.length ? "…\n" : "") + last.map((one) => ("text" in one ? one.text : "")).join(""));
    text.scrollTop = text.scrollHeight;
  });
  section.hidden = text.textContent === "";
  return section;
}
