// Drives a module as docs/webassembly.md says, with nothing of ours.
import { readFileSync } from "node:fs";

const module = new WebAssembly.Module(readFileSync(process.argv[2]));
/** @param {string} name */
const section = (name) => new TextDecoder().decode(WebAssembly.Module.customSections(module, name)[0]);
console.log(section("ceu.interface"));

/** @param {number} answer What the output gives back. */
function run(answer) {
  let [deadline, pending] = [0x7fffffff, false];
  /** @type {number[]} */
  const details = [];
  const instance = new WebAssembly.Instance(module, {
    ceu: {
      timer: (/** @type {number} */ time) => (deadline = time),
      pending: () => (pending = true),
      end: (/** @type {number} */ result) => console.log("ended with", result),
      detail: (/** @type {number} */ value) => details.push(value),
      error: (/** @type {number} */ site) => {
        const { line, text } = JSON.parse(section("ceu.debug")).errors[site];
        throw new Error(`error at line ${line}: ${text.replace(/\{[su]64\}/g, () => details.shift())}`);
      },
    },
    output: {
      SAID: (/** @type {number} */ text, /** @type {bigint} */ code) => {
        console.log(`SAID ${new TextDecoder().decode(bytes().subarray(text, bytes().indexOf(0, text)))} ${code}`);
        return answer;
      },
    },
  });
  const { boot, tick, round, alloc, free, KEY } = /** @type {Record<string, Function>} */ (instance.exports);
  const bytes = () => new Uint8Array(/** @type {WebAssembly.Memory} */ (instance.exports.memory).buffer);
  const report = () => console.log(`deadline ${deadline === 0x7fffffff ? "none" : deadline} pending ${pending}`);
  boot();
  if (answer === 0) report();
  const text = alloc(3);
  bytes().set([104, 105, 0], text);
  KEY(7, text);
  free(text);
  for (const time of [1500000, 500000]) {
    tick(time);
    report();
  }
  while (pending) {
    pending = false;
    round();
  }
}

run(0);
try {
  run(5);
} catch (error) {
  console.log(Object(error).message);
}
