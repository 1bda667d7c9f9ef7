// A run as a list of reactions, with a cursor that can go back to any of them.
// It drives the program exactly as the script that it saves would, so that the script replays the run.
/** @import * as Ceu from "../ceu.js" */
/** @import {Step} from "../script.js" */
/** @import {Occurrence} from "../trace.js" */
import { longestTick, RuntimeError } from "../ceu.js";
import { roundsBeforeStep } from "../script.js";

/** @typedef {(program: Ceu.Program) => void} Action */

/**
 * @typedef {object} Reaction
 * @property {"boot" | "input" | "time" | "async"} cause
 * @property {Action} run Makes it happen again.
 * @property {Step[]} steps What a script says for it; nothing if it follows by itself.
 * @property {number} repeats Rounds in which nothing is seen count as one reaction.
 * @property {number} now The clock after it.
 * @property {Ceu.Happening[]} happenings
 */

const mostSnapshots = 32;
/** @type {Record<string, Action>} */
const followUps = { overdue: (program) => program.tick(0), round: (program) => program.round() };

/** The program keeps a runtime error, for the page to show. @param {Pick<Reaction, "run" | "repeats">} reaction @param {Ceu.Program} program */
export function perform({ run, repeats }, program) {
  try {
    for (let i = 0; i < repeats; i++) run(program);
  } catch (error) {
    if (!(error instanceof RuntimeError)) throw error;
  }
}

export class Recording {
  /** @type {Reaction[]} */
  reactions = [];
  /** The reaction that the program has just finished. */
  cursor = -1;
  /** Happenings by output name, or under "print", each with its reaction. @type {Map<string, [number, Ceu.Happening][]>} */
  #history = new Map();
  /** The state before every `#spacing`th reaction. A long run thins them out. @type {Ceu.Snapshot[]} */
  #snapshots = [];
  #spacing = 250;
  /** @type {Ceu.Happening[]} */
  #heard = [];

  /** @param {Ceu.Program} program */
  constructor(program) {
    this.program = program;
    program.observe((happening) => this.#heard.push(happening));
    this.#record("boot", [], (target) => target.boot());
    this.#settle();
  }

  get isAtEnd() {
    return this.cursor === this.reactions.length - 1;
  }

  /** @param {number} index */
  seek(index) {
    const target = Math.max(0, Math.min(index, this.reactions.length - 1));
    const snapshot = Math.floor(target / this.#spacing);
    if (target < this.cursor || snapshot * this.#spacing > this.cursor + 1) {
      this.program.restore(this.#snapshots[snapshot]);
      this.cursor = snapshot * this.#spacing - 1;
    }
    while (this.cursor < target) {
      this.#heard = [];
      perform(this.reactions[++this.cursor], this.program);
    }
  }

  /** Sends an input after a delay in which no timer is due. @param {number} delay @param {string} input @param {Ceu.Value[]} values */
  send(delay, input, values) {
    if (this.#branch()) delay = 0;
    if (this.program.pending && delay > 0) return void (this.pass(delay), this.send(0, input, values));
    this.#record("input", [...(delay > 0 ? [{ time: delay }] : []), { input, values }], (program) => {
      if (delay > 0) program.advance(delay);
      program.send(input, ...values);
    });
    this.#settle();
  }

  /** Moves the clock in one step. @param {number} time */
  pass(time) {
    this.#branch();
    do {
      const part = Math.min(time, longestTick);
      time -= part;
      this.#record("time", [{ time: part }], (program) => program.tick(part));
      this.#settle();
    } while (time > 0 && this.program.running);
  }

  /** Starts again, and takes the steps of a script. @param {Step[]} steps */
  replay(steps) {
    this.seek(0);
    this.#branch();
    for (const step of steps) {
      if ("time" in step) this.pass(step.time);
      else this.send(0, step.input, step.values);
    }
  }

  /** The steps that lead to the cursor. */
  steps() {
    return this.reactions.slice(0, this.cursor + 1).flatMap((reaction) => reaction.steps);
  }

  /** The inputs and outputs up to the cursor. @returns {Occurrence[]} */
  occurrences() {
    return this.reactions.slice(0, this.cursor + 1).flatMap(({ happenings }) => happenings.filter((one) => "name" in one));
  }

  /** How often an event or "print" had happened by a reaction, and the last few times. @param {string} name @param {number} most */
  latest(name, most, reaction = this.cursor) {
    const all = this.#history.get(name) ?? [];
    let [low, high] = [0, all.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (all[middle][0] <= reaction) low = middle + 1;
      else high = middle;
    }
    return { count: low, last: all.slice(Math.max(low - most, 0), low).map(([, happening]) => happening) };
  }

  /** Forgets the future, apart from what follows by itself. True if the cursor had to move on for that. */
  #branch() {
    const from = this.cursor;
    while (this.reactions[this.cursor + 1]?.steps.length === 0) this.seek(this.cursor + 1);
    if (!this.isAtEnd) {
      for (const [name, all] of this.#history) all.length = this.latest(name, 0).count;
      this.reactions.length = this.cursor + 1;
    }
    return this.cursor !== from;
  }

  /** Runs the timers that are overdue, and then the asyncs. */
  #settle() {
    const { program } = this;
    const { overdue, round } = followUps;
    for (let i = 0; (program.deadline ?? Infinity) <= program.now && i < roundsBeforeStep; i++) this.#record("time", [], overdue);
    for (let i = 0; program.pending && i < roundsBeforeStep; i++) this.#record("async", [], round);
  }

  /** @param {Reaction["cause"]} cause @param {Step[]} steps @param {Action} run */
  #record(cause, steps, run) {
    const { program, reactions } = this;
    if (cause !== "boot" && !program.running) return;
    if (reactions.length === mostSnapshots * this.#spacing) {
      this.#snapshots = this.#snapshots.filter((_, i) => i % 2 === 0);
      this.#spacing *= 2;
    }
    if (reactions.length % this.#spacing === 0) this.#snapshots[reactions.length / this.#spacing] = program.snapshot();
    this.#heard = [];
    perform({ run, repeats: 1 }, program);
    const happenings = this.#heard;
    const last = reactions.at(-1);
    if (last?.run === run && cause === "async" && happenings.length + last.happenings.length === 0 && last.now === program.now) {
      last.repeats++;
      return;
    }
    this.cursor = reactions.push({ cause, run, steps, repeats: 1, now: program.now, happenings }) - 1;
    for (const happening of happenings) {
      const name = "name" in happening ? happening.name : happening.kind;
      if (!this.#history.has(name)) this.#history.set(name, []);
      this.#history.get(name)?.push([this.cursor, happening]);
    }
  }
}
