// Compares the backend `wasm` with ceuc's C built by `clang -Os`, behind one interface: bytes without custom sections,
// and processor time under Node for the same random inputs and ticks.
//
//   node bench/wasm.js [--compiler CEUC] [PROGRAM.ceu...]
/** @import {Description, Type} from "../runtime/wasm/ceu.js" */
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { setFlagsFromString } from "node:v8";

// Otherwise the figures depend on when a background thread gets round to optimising each function.
setFlagsFromString("--no-liftoff");
setFlagsFromString("--no-wasm-dynamic-tiering");

const here = dirname(fileURLToPath(import.meta.url));
const [stepsPerRun, runs] = [20000, 30];
const { values: { compiler = join(here, "../build/bin/ceuc") }, positionals } =
  parseArgs({ allowPositionals: true, options: { compiler: { type: "string" } } });

/** @param {string} program @param {string[]} words */
const run = (program, ...words) => execFileSync(program, words, { stdio: ["ignore", "ignore", "inherit"] });

/** A C host that gives the program the exports and imports of docs/webassembly.md. @param {Description} description */
function hostFor({ inputs, outputs }) {
  /** @param {Type[]} payload @param {(type: Type, number: number) => string} spell */
  const list = (payload, spell) => payload.map((type, i) => spell(type, i + 1)).join(", ");
  /** @param {Type[]} payload */
  const parameters = (payload) => list(payload, (type, i) => `${type} v${i}`) || "void";
  const unused = ["start(t)", "step(t)", "stop(t)", "terminating(t)", "log_str(s, t)", "log_num(n, t)", "log_flush(t)"];
  return [
    "#include <stdlib.h>",
    '#define IMPORT(from, name) __attribute__((import_module(from), import_name(name)))',
    '#define EXPORT(name) __attribute__((export_name(name)))',
    'IMPORT("ceu", "timer") void host_timer(s32);',
    'EXPORT("boot") void host_boot(void) { ceu_start(0, NULL); }',
    'EXPORT("tick") void host_tick(s32 time) { ceu_input(CEU_INPUT__WCLOCK, &time); }',
    ...inputs.map(({ name, payload }) => `EXPORT("${name}") void host_${name}(${parameters(payload)}) { ` +
      (payload.length > 0 ? `struct { ${payload.map((type, i) => `${type} _${i};`).join(" ")} } p = {${list(payload, (_, i) => `v${i}`)}}; ` : "") +
      `ceu_input(CEU_INPUT_${name}, ${payload.length > 0 ? "&p" : "NULL"}); }`),
    ...outputs.flatMap(({ name, payload }) => [
      `IMPORT("output", "${name}") int host_${name}(${parameters(payload)});`,
      `#define ceu_callback_output_${name}(p, t) host_${name}(${list(payload, (_, i) => `((tceu_output_${name}*)(p))->_${i}`)})`]),
    "#define ceu_callback_abort(error, t) abort()",
    "#define ceu_callback_wclock_dt(t) CEU_WCLOCK_INACTIVE",
    "#define ceu_callback_wclock_min(time, t) host_timer(time)",
    ...unused.map((callback) => `#define ceu_callback_${callback}`),
    "",
  ].join("\n");
}

/** Gives what runs the same steps once more, and then says how long that took. @param {Buffer<ArrayBuffer>} bytes @param {Description} description */
function driverOf(bytes, { inputs, outputs }) {
  const state = new Int32Array(2);
  const record = (/** @type {number} */ value) => ((state[0] = Math.imul(state[0], 33) + (value | 0) + 1), 0);
  const module = new WebAssembly.Module(bytes);
  const ceu = { timer() {}, end() {}, detail() {}, error() {} };
  const { exports } = new WebAssembly.Instance(module, { ceu, output: Object.fromEntries(outputs.map(({ name }) => [name, record])) });
  const { boot, tick = () => {}, ...named } = /** @type {Record<string, Function>} */ (exports);
  const entries = [tick, ...inputs.map(({ name }) => named[name])];
  const masks = [0x3ff, ...inputs.map(({ payload: [type] }) => (type === "bool" ? 1 : `${type}`.endsWith("8") ? 0x7f : 0x7fff))];
  boot();
  const step = () => {
    const random = (state[1] = Math.imul(state[1], 1664525) + 1013904223) >>> 8;
    const entry = (random >> 15) % entries.length;
    entries[entry](random & masks[entry]);
  };
  return () => {
    const start = process.cpuUsage();
    for (let i = 0; i < stepsPerRun; i++) step();
    const { user, system } = process.cpuUsage(start);
    return { nanoseconds: ((user + system) * 1e3) / stepsPerRun, checksum: state[0] };
  };
}

/** @param {string} source @param {string} work */
function compare(source, work) {
  const [ours, theirs, host, c] = ["ours.wasm", "theirs.wasm", "host.h", "program.c"].map((name) => join(work, name));
  run(compiler, source, "-w", "-o", ours);
  const [section] = WebAssembly.Module.customSections(new WebAssembly.Module(readFileSync(ours)), "ceu.interface");
  const description = JSON.parse(new TextDecoder().decode(section));
  run("wasm-strip", ours);
  writeFileSync(host, hostFor(description));
  run(compiler, "--ceu", `--ceu-input=${source}`, "--ceu-features-pool=true", "--ceu-err-unused=pass",
    "--env", `--env-types=${join(here, "types.h")}`, `--env-main=${host}`, `--env-output=${c}`);
  run("clang", "--target=wasm32-wasi", "-Os", "-w", "-nostartfiles", "-Wl,--no-entry,--strip-all", c, "-o", theirs);
  const modules = [ours, theirs].map((path) => readFileSync(path));
  const drivers = modules.map((bytes) => driverOf(bytes, description));
  const times = [Infinity, Infinity];
  for (let i = 0; i < runs; i++) {
    const results = drivers.map((drive) => drive());
    if (results[0].checksum !== results[1].checksum) throw new Error(`the two builds of ${source} give different outputs`);
    results.forEach(({ nanoseconds }, which) => (times[which] = Math.min(times[which], nanoseconds)));
  }
  return [modules.map(({ length }) => length), times].map(([a, b]) => `${Math.round(a)} / ${Math.round(b)} | ${(a / b).toFixed(2)}`);
}

const workloads = readdirSync(join(here, "workloads")).filter((name) => name.endsWith(".ceu")).map((name) => join(here, "workloads", name));
const work = mkdtempSync(join(tmpdir(), "ceuc-bench-"));
try {
  console.log("| Workload | Bytes, ours / clang's | Ratio | Nanoseconds a step | Ratio |\n|---|---|---|---|---|");
  for (const source of positionals.length > 0 ? positionals : workloads)
    console.log(`| \`${basename(source, ".ceu")}\` | ${compare(source, work).join(" | ")} |`);
} finally {
  rmSync(work, { recursive: true });
}
