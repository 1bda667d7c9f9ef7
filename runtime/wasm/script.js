// Reads and writes input scripts, and runs a program on one under the manual clock.
/** @import * as Ceu from "./ceu.js" */
import { quoteString } from "./trace.js";

/** @typedef {{time: number} | {input: string, values: Ceu.Value[]}} Step */

export const roundsBeforeStep = 10000;
const timeUnits = Object.entries({ h: 3600e6, min: 60e6, s: 1e6, ms: 1e3, us: 1 });
const timePattern = new RegExp(`^${timeUnits.map(([unit]) => `(?:(\\d+)${unit})?`).join("")}$`);
/** @type {Record<string, number>} */
const escapes = { n: 10, r: 13, t: 9, "\\": 92, '"': 34, "'": 39 };

export class ScriptError extends Error {
  /** @param {string} message @param {number} line @param {number} column */
  constructor(message, line, column) {
    super(message);
    this.line = line;
    this.column = column;
  }
}

/** The bytes of a quoted word, or undefined if it is malformed. @param {string} word @param {string} quote */
function unquote(word, quote) {
  if (!new RegExp(`^${quote}([^${quote}\\\\]|\\\\[nrt\\\\"']|\\\\x[0-9a-fA-F]{2})*${quote}$`).test(word)) return undefined;
  return Uint8Array.from((word.slice(1, -1).match(/\\x..|\\.|[^\\]+/g) ?? []).flatMap((part) => {
    if (part[0] !== "\\") return [...new TextEncoder().encode(part)];
    return [part[1] === "x" ? parseInt(part.slice(2), 16) : escapes[part[1]]];
  }));
}

/** Whether a script can spell a value of the type. @param {Ceu.Type} type @returns {boolean} */
export const isScriptable = (type) =>
  typeof type === "string" ? type !== "pointer" : type.kind === "option" && isScriptable(type.fields[1].type);

/** The least and greatest value of an integer type. @param {Ceu.Scalar} type */
export function integerRange(type) {
  const span = 1n << BigInt(type.slice(1));
  return type[0] === "s" ? [-span / 2n, span / 2n - 1n] : [0n, span - 1n];
}

/** What a field takes, for messages. @param {Ceu.Type} type @returns {string} */
export function expectation(type) {
  if (typeof type !== "string") return `${expectation(type.fields[1].type)}, or _`;
  if (type === "bool") return "true or false";
  if (type === "string") return "a string in double quotes";
  return type[0] === "r" ? "a number" : `an integer from ${integerRange(type).join(" to ")}`;
}

/** Undefined if the word is no value of the type. @param {string} word @param {Ceu.Type} type @returns {Ceu.Value | undefined} */
export function readValue(word, type) {
  if (typeof type !== "string") return word === "_" ? null : readValue(word, type.fields[1].type);
  if (type === "string") return unquote(word, '"');
  if (type === "bool") return /^(true|on|yes|high|1)$/.test(word) || (/^(false|off|no|low|0)$/.test(word) ? false : undefined);
  if (type[0] === "r") return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(word) && isFinite(+word) ? +word : undefined;
  const character = unquote(word, "'");
  const [, sign, digits] = /^([-+]?)(\d+|0x[0-9a-f]+)$/i.exec(character?.length === 1 ? `${character[0]}` : word) ?? [];
  if (!digits) return undefined;
  const value = sign === "-" ? -BigInt(digits) : BigInt(digits);
  const [least, greatest] = integerRange(type);
  if (value < least || value > greatest) return undefined;
  return type.endsWith("64") ? value : Number(value);
}

/** Null for a line with no step. @param {string} text @param {number} line @param {Ceu.EventDeclaration[]} inputs @returns {Step | null} */
export function readStep(text, line, inputs) {
  text = text.replace(/^\uFEFF|\r$/g, "");
  const version = /^\s*#\s*ceuc inputs\s+(\S+)/.exec(text)?.[1] ?? "1";
  if (version !== "1") throw new ScriptError(`this script has version ${version}, and only version 1 is known`, line, 1);
  const words = [...text.matchAll(/(#|\/\/).*|"(\\.|[^"\\])*"|'(\\.|[^'\\])*'|[^ \t#]+/g)].filter((word) => !word[1]);
  if (words.length === 0) return null;
  const [first, ...rest] = words;
  /** @param {string} message @param {RegExpExecArray} word */
  const wrong = (message, word = first) => new ScriptError(message, line, word.index + 1);
  if (/^\d/.test(first[0])) {
    const parts = timePattern.exec(first[0]);
    if (!parts) throw wrong(`'${first[0]}' is not a time such as 500ms or 1min30s`);
    if (rest.length > 0) throw wrong("a time stands alone on its line", rest[0]);
    const time = timeUnits.reduce((sum, [, unit], i) => sum + unit * Number(parts[i + 1] ?? 0), 0);
    if (!Number.isSafeInteger(time)) throw wrong("this time is too long");
    return { time };
  }
  const event = inputs.find(({ name }) => name === first[0]);
  if (!event) throw wrong(`the program has no input '${first[0]}'`);
  const { name, payload } = event;
  if (!payload.every(isScriptable)) throw wrong(`a script cannot spell the payload of ${name}`);
  if (rest.length !== payload.length) throw wrong(`${name} takes ${payload.length} value(s), not ${rest.length}`);
  const values = rest.map((word, i) => {
    const value = readValue(word[0], payload[i]);
    if (value === undefined) throw wrong(`expected ${expectation(payload[i])}, not '${word[0]}'`, word);
    return value;
  });
  return { input: name, values };
}

/** @param {string} text @param {Ceu.EventDeclaration[]} inputs @returns {Step[]} */
export const readScript = (text, inputs) => text.split("\n").flatMap((line, i) => readStep(line, i + 1, inputs) ?? []);

/** As in `1s500ms`. @param {number} time */
export function writeTime(time) {
  let text = "";
  for (const [name, unit] of timeUnits) {
    if (time >= unit) text += Math.floor(time / unit) + name;
    time %= unit;
  }
  return text || "0us";
}

/** @param {Step} step */
export function writeStep(step) {
  /** @param {Ceu.Value} value */
  const word = (value) => (typeof value === "string" || value instanceof Uint8Array ? quoteString(value) : `${value ?? "_"}`);
  return "time" in step ? writeTime(step.time) : [step.input, ...step.values.map(word)].join(" ");
}

/** @param {Step[]} steps */
export const writeScript = (steps) => ["# ceuc inputs 1", ...steps.map(writeStep), ""].join("\n");

/** Boots the program, and runs it until nothing is left to do. @param {Ceu.Program} program @param {Step[]} steps */
export function runScript(program, steps) {
  program.boot();
  for (const step of steps) {
    for (let rounds = 0; program.pending && rounds < roundsBeforeStep; rounds++) program.round();
    if ("time" in step) program.advance(step.time);
    else program.send(step.input, ...step.values);
  }
  while (program.pending) program.round();
}
