// Moves a recording through time: by itself at some speed, or a step at a time.
/** @import * as Ceu from "../ceu.js" */
import { load, longestTick } from "../ceu.js";
import { Recording } from "./recording.js";

const longestFrame = 250; // In milliseconds. A page that was hidden goes on where it was.
const reactionsPerFrame = 2000;

/** Natives do nothing in the simulator, and give 0. @param {BufferSource} bytes */
export async function loadWithStubs(bytes) {
  const module = await WebAssembly.compile(bytes);
  const names = WebAssembly.Module.imports(module).filter((one) => one.module === "native").map(({ name }) => name.split(".")[0]);
  const stubs = [...new Set(names)].filter((name) => name !== "printf");
  const natives = Object.fromEntries(stubs.map((name) => [name, () => false]));
  return { program: await load(module, { natives }), stubs };
}

export class Player {
  playing = false;
  speed = 1;
  /** Runs ahead of the program's clock between reactions. */
  clock = 0;
  /** @type {(() => void)[]} */
  #views = [];
  #frame = 0;

  /** @param {Awaited<ReturnType<typeof loadWithStubs>>} loaded */
  constructor({ program, stubs }) {
    this.recording = new Recording(program);
    this.program = program;
    this.stubs = stubs;
    this.clock = this.program.now;
  }

  /** Calls the view now, and after every change. @param {() => void} view */
  watch(view) {
    this.#views.push(view);
    view();
  }

  /** As `watch`, but not while only the clock moves. @param {() => void} view */
  watchReactions(view) {
    /** @type {unknown} */
    let shown;
    this.watch(() => {
      const reaction = this.recording.reactions[this.recording.cursor];
      if (reaction !== shown) view();
      shown = reaction;
    });
  }

  play() {
    this.playing = true;
    let last = performance.now();
    const frame = () => {
      const now = performance.now();
      this.#runUntil(this.clock + Math.round(Math.min(now - last, longestFrame) * 1000 * this.speed));
      last = now;
      this.#frame = requestAnimationFrame(frame);
      this.#changed();
    };
    cancelAnimationFrame(this.#frame);
    frame();
  }

  pause() {
    this.playing = false;
    this.#changed();
  }

  /** @param {string} input @param {Ceu.Value[]} values */
  send(input, values) {
    this.recording.send(this.clock - this.program.now, input, values);
    this.#arrive(this.playing);
  }

  nextTimer() {
    const { program, recording } = this;
    for (let isFar = true; isFar; ) {
      const time = Math.max((program.deadline ?? 0) - program.now, 0);
      recording.pass(time);
      isFar = time >= longestTick && program.woken.length === 0;
    }
    this.#arrive(false);
  }

  /** @param {number} reaction */
  seek(reaction) {
    this.recording.seek(reaction);
    this.#arrive(false);
  }

  /** Starts again, with the steps of a script. @param {import("../script.js").Step[]} steps */
  replay(steps) {
    this.recording.replay(steps);
    this.#arrive(this.playing && steps.length === 0);
  }

  /** After a rewind, time first replays what was recorded. @param {number} time */
  #runUntil(time) {
    const { program, recording } = this;
    for (let count = 0; count < reactionsPerFrame; count++) {
      const next = recording.reactions[recording.cursor + 1]?.now ?? program.deadline ?? Infinity;
      if (next > time) return void (this.clock = program.running ? Math.max(time, program.now) : program.now);
      if (recording.isAtEnd) recording.pass(Math.max(next - program.now, 0));
      else recording.seek(recording.cursor + 1);
    }
    this.clock = program.now;
  }

  /** @param {boolean} playing */
  #arrive(playing) {
    [this.clock, this.playing] = [this.program.now, playing];
    this.#changed();
  }

  #changed() {
    this.playing &&= this.program.running;
    if (!this.playing) cancelAnimationFrame(this.#frame);
    for (const view of this.#views) view();
  }
}
