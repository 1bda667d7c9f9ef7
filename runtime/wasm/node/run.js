// Runs a module for `ceuc --run --backend=wasm`: node run.js MODULE SETTINGS, with the settings in JSON.
/** @import * as Ceu from "../ceu.js" */
/** @import {Occurrence} from "../trace.js" */
/** @import {Streams} from "./streams.js" */
import { readScript, readStep, runScript, ScriptError } from "../script.js";
import { writeWaveform } from "../trace.js";
import { beginTrace, conclude, report, sinkOf, start } from "./streams.js";
import { openSync, readFileSync } from "node:fs";

/** Follows the wall clock, and takes steps from stdin as they come. @param {Ceu.Program} program @param {Streams} streams */
async function runInRealTime(program, streams) {
  const { createInterface } = await import("node:readline");
  /** @type {string[]} */
  const lines = [];
  let [taken, heldUntil, isOpen, clock] = [0, 0, program.description.inputs.length > 0, 0];
  let wake = () => {};
  const reader = isOpen ? createInterface({ input: process.stdin }) : undefined;
  reader?.on("line", (line) => (lines.push(line), wake())).on("close", () => ((isOpen = false), wake()));
  const began = performance.now();
  const elapsed = () => Math.floor((performance.now() - began) * 1000);
  program.boot();
  while (program.running) {
    const step = elapsed() - clock;
    clock += step;
    program.advance(step);
    if (lines.length > 0 && clock >= heldUntil) {
      try {
        const next = readStep(lines.shift() ?? "", ++taken, program.description.inputs);
        if (next && "time" in next) heldUntil = clock + next.time;
        else if (next) program.send(next.input, ...next.values);
      } catch (error) {
        if (!(error instanceof ScriptError)) throw error;
        report(error, "<stdin>", streams);
      }
    } else if (program.pending) {
      for (let rounds = 0; program.pending && rounds < 100; rounds++) program.round();
      await new Promise(setImmediate);
    } else {
      const wait = Math.min((program.deadline ?? Infinity) - program.now, lines.length > 0 ? heldUntil - clock : Infinity);
      if (!program.running || (wait === Infinity && !isOpen)) break;
      await new Promise((resolve) => {
        const timer = setTimeout(resolve, Math.min(wait / 1000, 60000));
        wake = () => resolve(clearTimeout(timer));
      });
    }
  }
}

/** @template T @param {string} verb @param {string} path @param {() => T} action */
function withFile(verb, path, action) {
  try {
    return action();
  } catch (error) {
    throw new Error(`cannot ${verb} ${path}: ${/^\w+: ([^,]*)/.exec(Object(error).message)?.[1] ?? error}`);
  }
}

/** @param {string} path @param {{isManual: boolean, inputs: string, trace: string, showResult: boolean}} settings */
async function runOnce(path, { isManual, inputs, trace, showResult }) {
  /** @type {Streams} */
  const streams = { out: sinkOf(1), err: sinkOf(2), showResult };
  try {
    const script = inputs && withFile("read", inputs, () => readFileSync(inputs === "-" ? 0 : inputs, "utf8"));
    if (trace === "-") streams.trace = streams.out;
    const program = await start(readFileSync(path), streams);
    const steps = readScript(script, program.description.inputs);
    const file = trace && trace !== "-" ? sinkOf(withFile("write", trace, () => openSync(trace, "w"))) : undefined;
    if (file && trace.endsWith(".vcd")) {
      /** @type {Occurrence[]} */
      const occurrences = [];
      program.observe((happening) => "name" in happening && occurrences.push(happening));
      process.on("exit", () => file(writeWaveform(occurrences, program.description))).on("SIGINT", () => process.exit(130));
    } else {
      streams.trace ??= file;
    }
    beginTrace(streams);
    if (isManual) runScript(program, steps);
    else await runInRealTime(program, streams);
    return conclude(program, streams);
  } catch (error) {
    return report(error, inputs === "-" ? "<stdin>" : inputs, streams);
  }
}

runOnce(process.argv[2], JSON.parse(process.argv[3])).then((status) => process.exit(status));
