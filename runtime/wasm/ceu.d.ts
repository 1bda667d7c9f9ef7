/** The host library for modules that `ceuc` writes. Times are in microseconds. */

export type Scalar =
  | "bool" | "u8" | "s8" | "u16" | "s16" | "u32" | "s32" | "u64" | "s64" | "r32" | "r64" | "string" | "pointer";

/** A value that lives in memory, and crosses the interface as its address. */
export interface Aggregate {
  kind: "data" | "option" | "vector" | "array";
  name: string;
  size: number;
  fields: { name: string; offset: number; type: Type }[];
  /** Of a vector or an array. */
  element?: Type;
}

export type Type = Scalar | Aggregate;

/** 64-bit integers are `bigint`, pointers are addresses, and an unset option or a null string is `null`. */
export type Value = boolean | number | bigint | string | Uint8Array | null | Value[] | { [field: string]: Value };

export interface Position {
  file: string;
  line: number;
  column: number;
}

export interface EventDeclaration {
  name: string;
  payload: Type[];
  /** Of an output that the program implements itself. */
  body?: true;
}

export interface Variable extends Position {
  name: string;
  type: Type;
}

/** The custom sections `ceu.interface` and `ceu.debug`, merged. */
export interface Description {
  version: 1;
  /** The program's own source file. */
  file: string;
  inputs: EventDeclaration[];
  outputs: EventDeclaration[];
  errors: (Position & { text: string })[];
  awaits: Position[];
  variables: Variable[];
}

export type Happening =
  | { kind: "input" | "output"; time: number; name: string; values: Value[] }
  | { kind: "print"; time: number; text: string; bytes: Uint8Array }
  | { kind: "end"; time: number; result: number };

export interface Options {
  /** By C name, without the underscore. Arguments are WebAssembly values; `this` is the program. */
  natives?: Record<string, (this: Program, ...values: never[]) => number | bigint | boolean | void>;
  /** Give strings as `Uint8Array`, where they need not be UTF-8. */
  rawStrings?: boolean;
}

declare const opaque: unique symbol;
export interface Snapshot {
  readonly [opaque]?: never;
}

/** A failed check of the program. `line` is 0 where the engine stopped it, as on a stack overflow. */
export class RuntimeError extends Error {
  constructor(text: string, where?: Position);
  readonly text: string;
  readonly file: string;
  readonly line: number;
}

/**
 * One instance, which shares no state with any other. A call that runs the program throws a `RuntimeError` if it
 * fails, does nothing once it has ended or failed, and waits for the reaction to end if made from a listener.
 */
export interface Program {
  readonly description: Description;
  readonly memory: WebAssembly.Memory;
  /** The time since boot. */
  readonly now: number;
  /** When to call `advance` next, on the scale of `now`; `null` if no timer runs. */
  readonly deadline: number | null;
  /** Whether an `async` waits for a `round`. */
  readonly pending: boolean;
  /** The value of the top-level `escape`, or `null` before it. */
  readonly result: number | null;
  readonly error: RuntimeError | null;
  /** Booted, and neither ended nor failed. */
  readonly running: boolean;
  /** With `--probes`: the awaits now waiting, and how many trails wait at each. */
  readonly waiting: (Position & { count: number })[];
  /** With `--probes`: the awaits that the last reaction woke, in order. */
  readonly woken: Position[];
  /** With `--probes`: the variables now alive, oldest first. */
  readonly variables: (Variable & { value: Value })[];

  boot(): void;
  send(input: string, ...values: Value[]): void;
  /** Moves the clock, and runs every timer that falls due. */
  advance(time: number): void;
  /** Moves the clock by at most `longestTick`, and runs only the earliest timers that fall due. */
  tick(time: number): void;
  /** Gives each pending `async` one slice. */
  round(): void;
  /** A number that the listener returns is the value of the `emit`. Returns a function that unsubscribes. */
  on(output: string, listener: (...values: never[]) => unknown): () => void;
  /** Hears every input, output and printed text, and the end. Returns a function that unsubscribes. */
  observe(listener: (happening: Happening) => void): () => void;
  /** The value at an address, such as a pointer payload. Of a vector, the first 4,096 elements. */
  read(address: number, type: Type): Value;
  /** The bytes of the NUL-terminated string at an address. */
  bytesAt(address: number): Uint8Array;
  snapshot(): Snapshot;
  /** Takes a snapshot of any instance of the same module. */
  restore(snapshot: Snapshot): void;
}

export const longestTick: number;

/** Makes an instance, which has not booted yet. */
export function load(module: BufferSource | WebAssembly.Module, options?: Options): Promise<Program>;

/** Formats a number as C does for `%f`, `%e` or `%g`. */
export function formatReal(value: number, conversion: string, precision?: number, keepZeros?: boolean): string;
