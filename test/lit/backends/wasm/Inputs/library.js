import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { load, RuntimeError } from "../../../../../runtime/wasm/ceu.js";
import { Recording } from "../../../../../runtime/wasm/simulator/recording.js";

const bytes = readFileSync(process.argv[2]);

async function booted() {
  const program = await load(bytes, { natives: { scale: (/** @type {number} */ n, /** @type {number} */ by) => n * by } });
  /** @type {number[]} */
  const totals = [];
  program.on("TOTAL", (/** @type {number} */ total) => void totals.push(total));
  program.boot();
  return { program, totals };
}

test("inputs, time and natives reach the program, until it ends", async () => {
  const { program, totals } = await booted();
  program.send("ADD", 25);
  program.send("IGNORED");
  assert.equal(program.deadline, 1e6);
  program.advance(2.5e6);
  assert.deepEqual([program.now, program.deadline, program.result], [2.5e6, 3e6, null]);
  program.send("STOP");
  program.send("ADD", 1);
  assert.deepEqual([totals, program.result, program.running], [[4], 9, false]);
});

test("two instances share no state, and a snapshot moves between them", async () => {
  const [one, other] = [await booted(), await booted()];
  one.program.send("ADD", 10);
  const snapshot = one.program.snapshot();
  one.program.send("ADD", 50);
  other.program.send("ADD", 100);
  other.program.restore(snapshot);
  other.program.send("ADD", 20);
  assert.deepEqual([one.totals, other.totals], [[10, 12], [1, 15]]);
});

test("strings, wide integers, data and options cross both ways, and their memory is reused", async () => {
  const { program } = await booted();
  /** @type {unknown[]} */
  let heard = [];
  program.on("ECHO", (...values) => void (heard = values));
  for (const values of [["héllo", 2n ** 64n - 1n, { x: -3, y: 0.5 }, 7], [null, 0n, { x: 0, y: 0 }, null]]) {
    program.send("MIXED", ...values);
    assert.deepEqual(heard, values);
  }
  const size = program.memory.buffer.byteLength;
  for (let i = 0; i < 1000; i++) program.send("MIXED", "x".repeat(1000), 0, { x: 0, y: 0 }, null);
  assert.equal(program.memory.buffer.byteLength, size);
});

test("an input sent from inside an output waits for the reaction to end", async () => {
  const { program, totals } = await booted();
  const unsubscribe = program.on("TOTAL", () => {
    unsubscribe();
    program.send("ADD", 100);
    assert.deepEqual(totals, [2]);
  });
  program.send("ADD", 50);
  assert.deepEqual(totals, [2, 3]);
});

test("probes show the awaits and the variables", async () => {
  const { program } = await booted();
  program.send("ADD", 50);
  assert.deepEqual(program.woken.map(({ line }) => line), [16]);
  assert.deepEqual(program.waiting.map(({ line }) => line).sort(), [13, 16, 21, 30]);
  assert.equal(program.variables.find(({ name }) => name === "total")?.value, 2);
  program.send("STOP");
  assert.deepEqual([program.waiting, program.variables], [[], []]);
});

test("a runtime error has its line, and a snapshot undoes it", async () => {
  const { program, totals } = await booted();
  const snapshot = program.snapshot();
  assert.throws(() => program.send("ADD", 0), (error) => error instanceof RuntimeError && error.line === 17 && /zero/.test(error.text));
  program.send("ADD", 1);
  program.restore(snapshot);
  program.send("ADD", 2);
  assert.deepEqual(totals, [50]);
});

test("the simulator's recording rewinds to any reaction of a long run", async () => {
  const program = await load(bytes, { natives: { scale: (/** @type {number} */ n) => n + 1 } });
  const recording = new Recording(program);
  for (let i = 0; i < 20000; i++) recording.pass(1e6);
  for (const reaction of [19999, 0, 8001, 7999, 16500, 20000]) {
    recording.seek(reaction);
    assert.deepEqual([program.now, program.variables[0].value], [reaction * 1e6, reaction]);
  }
});

test("misuse is refused before it reaches the program", async () => {
  const { program } = await booted();
  assert.throws(() => program.send("NOPE"), /no input NOPE/);
  assert.throws(() => program.send("ADD"), /takes 1 value/);
  assert.throws(() => program.send("ADD", 2 ** 31), /type s32/);
  assert.throws(() => program.advance(-1), RangeError);
  assert.ok(program.running);
  await assert.rejects(load(bytes), /native _scale/);
});
