// Connects a program to what a run under Node writes: printed text, logs, traces and the exit status.
/** @import * as Ceu from "../ceu.js" */
import { load, RuntimeError } from "../ceu.js";
import { ScriptError } from "../script.js";
import { seconds, spellOccurrence, traceHeader, traceLine } from "../trace.js";
import { writeSync } from "node:fs";

/** @typedef {(data: string | Uint8Array) => void} Sink */
/** @typedef {{out: Sink, err: Sink, trace?: Sink, showResult: boolean}} Streams */

export const exitStatus = { usage: 2, outOfTime: 124, runtimeError: 134, brokenPipe: 141 };

/** @param {BufferSource} bytes @param {Streams} streams */
export async function start(bytes, streams) {
  const program = await load(new WebAssembly.Module(bytes), { rawStrings: true });
  const { description } = program;
  const logged = new Set(streams.trace === streams.out ? [] : description.outputs.filter(({ body }) => !body).map(({ name }) => name));
  program.observe((happening) => {
    if (happening.kind === "print") streams.out(happening.bytes);
    if (happening.kind !== "input" && happening.kind !== "output") return;
    streams.trace?.(traceLine(happening, description));
    if (happening.kind === "output" && logged.has(happening.name))
      streams.err(`[${seconds(happening.time)}s] ${spellOccurrence(happening, description)}\n`);
  });
  return program;
}

/** Writes what comes before the first line of a trace. @param {Streams} streams */
export const beginTrace = (streams) => streams.trace?.(traceHeader);

/** The exit status of a run that nothing stopped. @param {Ceu.Program} program @param {Streams} streams */
export function conclude({ result }, streams) {
  if (result === null) streams.err("ceuc: nothing can wake the program any more\n");
  else if (streams.showResult) streams.err(`result: ${result}\n`);
  return (result ?? 0) & 0xff;
}

/** Reports what stopped a run, and gives the exit status. @param {unknown} error @param {string} script @param {Streams} streams */
export function report(error, script, streams) {
  if (error instanceof ScriptError) streams.err(`${script}:${error.line}:${error.column}: error: ${error.message}\n`);
  else if (error instanceof RuntimeError) streams.err(`${error.message}\n`);
  else streams.err(`ceuc: error: ${error instanceof Error ? error.message : error}\n`);
  return error instanceof RuntimeError ? exitStatus.runtimeError : exitStatus.usage;
}

/** Writes at once, so that what two streams get stays in order. @param {number} file @returns {Sink} */
export const sinkOf = (file) => (data) => {
  for (let bytes = Buffer.from(data); bytes.length > 0; ) {
    try {
      bytes = bytes.subarray(writeSync(file, bytes));
    } catch (error) {
      const { code } = /** @type {NodeJS.ErrnoException} */ (error);
      if (code === "EPIPE") process.exit(exitStatus.brokenPipe);
      if (code !== "EAGAIN") throw error;
    }
  }
};
