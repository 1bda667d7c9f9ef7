// Writes inputs and outputs as the lines of a trace, and as a Value Change Dump.
/** @import * as Ceu from "./ceu.js" */
import { formatReal } from "./ceu.js";

/** @typedef {Extract<Ceu.Happening, {name: string}>} Occurrence */

export const traceHeader = "# ceuc trace 1\n";
/** @type {Record<number, string>} */
const escaped = { 9: "\\t", 10: "\\n", 13: "\\r", 34: '\\"', 92: "\\\\" };

/** @param {string | Uint8Array} text */
export function quoteString(text) {
  /** @param {number} byte */
  const spell = (byte) =>
    escaped[byte] ?? (byte < 32 || byte > 126 ? `\\x${byte.toString(16).padStart(2, "0").toUpperCase()}` : String.fromCharCode(byte));
  return `"${Array.from(typeof text === "string" ? new TextEncoder().encode(text) : text, spell).join("")}"`;
}

/** @param {Ceu.Value} value @param {Ceu.Type} type @returns {string} */
export function traceValue(value, type) {
  if (typeof type !== "string") return type.kind !== "option" ? "?" : value === null ? "_" : traceValue(value, type.fields[1].type);
  if (type === "string") return value === null ? "null" : quoteString(/** @type {string} */ (value));
  if (type[0] === "r") return formatReal(Number(value), "g", type === "r32" ? 7 : 15);
  return type === "pointer" ? "?" : `${value}`;
}

/** Microseconds as seconds, with six decimals. @param {number} time */
export const seconds = (time) => `${Math.floor(time / 1e6)}.${String(time % 1e6).padStart(6, "0")}`;

/** @param {Occurrence} occurrence @param {Ceu.Description} description */
export const payloadOf = ({ kind, name }, description) =>
  description[kind === "input" ? "inputs" : "outputs"].find((event) => event.name === name)?.payload ?? [];

/** As in `MOVE 1 -2`. @param {Occurrence} occurrence @param {Ceu.Description} description */
export function spellOccurrence(occurrence, description) {
  const payload = payloadOf(occurrence, description);
  return [occurrence.name, ...occurrence.values.map((value, i) => traceValue(value, payload[i]))].join(" ");
}

/** @param {Occurrence} occurrence @param {Ceu.Description} description */
export const traceLine = (occurrence, description) =>
  `${seconds(occurrence.time)} ${occurrence.kind === "input" ? "in" : "out"} ${spellOccurrence(occurrence, description)}\n`;

/** The short code by which a dump names its nth signal. @param {number} n @returns {string} */
const signalCode = (n) => String.fromCharCode(33 + (n % 94)) + (n >= 94 ? signalCode(Math.floor(n / 94)) : "");

/** The declaration of a field's signal, and what spells a change of it. @param {Ceu.Type} type */
function signalFor(type) {
  const scalar = typeof type !== "string" && type.kind === "option" ? type.fields[1].type : type;
  if (typeof scalar !== "string" || scalar === "string" || scalar === "pointer") return undefined;
  const bits = scalar === "bool" ? 1 : Number(scalar.slice(1));
  /** @param {Ceu.Value} value */
  const spell = (value) => {
    if (scalar[0] === "r") return `r${value === null ? "nan" : traceValue(value, scalar)} `;
    if (scalar === "bool") return value === null ? "x" : `${Number(value)}`;
    return `b${value === null ? "x" : BigInt.asUintN(bits, BigInt(`${value}`)).toString(2)} `;
  };
  return { declaration: `${scalar[0] === "r" ? "real" : "wire"} ${bits}`, spell };
}

/** @param {Occurrence[]} occurrences @param {Ceu.Description} description */
export function writeWaveform(occurrences, description) {
  const lines = ["$version ceuc trace 1 $end", "$timescale 1us $end"];
  /** For each event, its first code and the signals of its fields. @type {Map<string, [number, ReturnType<typeof signalFor>[]]>} */
  const events = new Map();
  let count = 0;
  for (const scope of /** @type {const} */ (["inputs", "outputs"])) {
    lines.push(`$scope module ${scope} $end`);
    for (const { name, payload } of description[scope]) {
      const signals = payload.map(signalFor);
      events.set(name, [count, signals]);
      lines.push(`$var event 1 ${signalCode(count)} ${name} $end`);
      signals.forEach((signal, i) => signal && lines.push(`$var ${signal.declaration} ${signalCode(count + 1 + i)} ${name}_${i + 1} $end`));
      count += 1 + signals.length;
    }
    lines.push("$upscope $end");
  }
  lines.push("$enddefinitions $end", "#0");
  let last = 0;
  for (const { name, time, values } of occurrences) {
    if (time !== last) lines.push(`#${(last = time)}`);
    const [first, signals] = events.get(name) ?? [0, []];
    lines.push(`1${signalCode(first)}`);
    signals.forEach((signal, i) => signal && lines.push(signal.spell(values[i]) + signalCode(first + 1 + i)));
  }
  return `${lines.join("\n")}\n`;
}
