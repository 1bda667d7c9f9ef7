// Runs a module for `ceuc --run --target=wasi`, with Node's WASI: node wasi.js MODULE SETTINGS.
import { openSync, readFileSync } from "node:fs";
import { devNull } from "node:os";
import { WASI } from "node:wasi";

/** @type {{isManual: boolean, inputs: string}} */
const { isManual, inputs } = JSON.parse(process.argv[3]);
try {
  const stdin = inputs === "-" || !isManual ? 0 : openSync(inputs || devNull, "r");
  const wasi = new WASI({ version: "preview1", stdin, returnOnExit: true });
  const module = new WebAssembly.Module(readFileSync(process.argv[2]));
  process.exitCode = wasi.start(new WebAssembly.Instance(module, { wasi_snapshot_preview1: wasi.wasiImport }));
} catch (error) {
  const isOverflow = error instanceof RangeError;
  console.error(isOverflow ? "runtime error: stack overflow" : `ceuc: error: ${Object(error).message}`);
  process.exitCode = isOverflow ? 134 : 2;
}
