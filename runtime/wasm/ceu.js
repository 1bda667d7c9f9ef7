// The host library for modules that ceuc writes. ceu.d.ts documents it.
/** @import * as Ceu from "./ceu.js" */

const noDeadline = 0x7fffffff;
export const longestTick = noDeadline - 1;
const longestVectorShown = 4096;

export class RuntimeError extends Error {
  /** @param {string} text @param {Ceu.Position} [where] */
  constructor(text, where) {
    super(`${where?.line ? `${where.file}:${where.line}: ` : ""}runtime error: ${text}`);
    this.name = "RuntimeError";
    this.text = text;
    this.file = where?.file ?? "";
    this.line = where?.line ?? 0;
  }
}

/** `value * 10^power`, rounded exactly, with ties to even. @param {number} value @param {number} power */
function scaled(value, power) {
  let denominator = 1n;
  for (; !Number.isInteger(value); value *= 2) denominator *= 2n;
  const numerator = BigInt(value) * 10n ** BigInt(Math.max(power, 0));
  denominator *= 10n ** BigInt(Math.max(-power, 0));
  const [quotient, twice] = [numerator / denominator, 2n * (numerator % denominator)];
  return String(twice > denominator || (twice === denominator && quotient % 2n) ? quotient + 1n : quotient);
}

/** @type {typeof Ceu.formatReal} */
export function formatReal(value, conversion, precision = 6, keepZeros = false) {
  if (value < 0 || Object.is(value, -0)) return `-${formatReal(-value, conversion, precision, keepZeros)}`;
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "nan";
  /** @param {number} decimals @param {number} exponent */
  const decimal = (decimals, exponent) => {
    const digits = scaled(value, decimals - exponent).padStart(decimals + 1, "0");
    const text = `${digits.slice(0, digits.length - decimals)}.${digits.slice(digits.length - decimals)}`;
    return keepZeros ? text : text.replace(conversion === "g" ? /\.?0*$/ : /\.$/, "");
  };
  if (conversion === "f") return decimal(precision, 0);
  const decimals = conversion === "g" ? Math.max(precision, 1) - 1 : precision;
  const exponent = Number(value.toExponential(Math.min(decimals, 100)).split("e")[1]);
  if (conversion === "g" && exponent >= -4 && exponent <= decimals) return decimal(decimals - exponent, 0);
  return `${decimal(decimals, exponent)}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

/** One character for each byte. @param {Uint8Array} bytes */
const asCharacters = (bytes) => Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");

/** C's `printf`, whose arguments are 8 bytes each from `slot` on. @param {Ceu.Program} program @param {number} format @param {number} slot */
function printed(program, format, slot) {
  /** @param {Ceu.Scalar} type */
  const next = (type) => program.read((slot += 8) - 8, type);
  const directive = /%([-+ #0]*)(\*|\d*)(?:\.(\*|\d*))?(hh|ll|[hlzjtL]?)([diuxXocspfFeEgG%])/g;
  const text = asCharacters(program.bytesAt(format)).replace(directive, (_, flags, wide, precise, size, letter) => {
    if (letter === "%") return "%";
    const width = Number(wide === "*" ? next("s32") : wide);
    const asked = precise === undefined ? -1 : Number(precise === "*" ? next("s32") : precise);
    const precision = asked < 0 ? undefined : asked;
    let prefix = /[difeg]/i.test(letter) ? (flags.match(/\+/) ?? flags.match(/ /) ?? [""])[0] : "";
    let zeros = flags.includes("0");
    let body;
    if (letter === "c") {
      [body, zeros] = [String.fromCharCode(Number(next("u8"))), false];
    } else if (letter === "s") {
      const address = Number(next("pointer"));
      [body, zeros] = [address ? asCharacters(program.bytesAt(address).subarray(0, precision)) : "(null)", false];
    } else if (letter === "p") {
      const address = Number(next("pointer"));
      body = address ? `0x${address.toString(16)}` : "(nil)";
    } else if (/[feg]/i.test(letter)) {
      body = formatReal(Number(next("r64")), letter.toLowerCase(), precision, flags.includes("#"));
      zeros &&= /\d/.test(body);
    } else {
      const bits = size === "hh" ? 8 : size === "h" ? 16 : size ? 64 : 32;
      const value = BigInt[/[di]/.test(letter) ? "asIntN" : "asUintN"](bits, /** @type {bigint} */ (next("u64")));
      const digits = (value < 0 ? -value : value).toString(letter === "o" ? 8 : /x/i.test(letter) ? 16 : 10);
      body = (value < 0 ? "-" : "") + (value ? digits : "").padStart(precision ?? 1, "0");
      if (flags.includes("#") && /x/i.test(letter) && value) prefix = "0x";
      if (flags.includes("#") && letter === "o" && body[0] !== "0") prefix = "0";
      zeros &&= precision === undefined;
    }
    if (!/[cs]/.test(letter) && body[0] === "-") [prefix, body] = ["-", body.slice(1)];
    if (/[XFEG]/.test(letter)) [prefix, body] = [prefix.toUpperCase(), body.toUpperCase()];
    if (width < 0 || flags.includes("-")) return (prefix + body).padEnd(Math.abs(width));
    return zeros ? prefix + body.padStart(width - prefix.length, "0") : (prefix + body).padStart(width);
  });
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

/** @type {Record<Ceu.Scalar, string>} */
const accessors = {
  bool: "Uint8", u8: "Uint8", s8: "Int8", u16: "Uint16", s16: "Int16", u32: "Uint32", s32: "Int32",
  u64: "BigUint64", s64: "BigInt64", r32: "Float32", r64: "Float64", string: "Uint32", pointer: "Uint32",
};

/** @param {Ceu.Type} type */
const sizeOf = (type) => (typeof type === "string" ? Number(accessors[type].replace(/\D/g, "")) / 8 : type.size);

/** Throws unless an input's field can take the value. @param {Ceu.Type} type @param {Ceu.Value} value @param {string} input */
function checkValue(type, value, input) {
  if (typeof type !== "string") {
    if (type.kind === "option") return void (value === null || checkValue(type.fields[1].type, value, input));
    if (type.element || typeof value !== "object" || !value) throw new TypeError(`${input} takes a ${type.name}`);
    for (const field of type.fields) checkValue(field.type, Reflect.get(value, field.name), `${input}.${field.name}`);
    return;
  }
  let fits;
  if (type === "bool") fits = typeof value === "boolean" || value === 0 || value === 1;
  else if (type === "string") fits = typeof value === "string" || value instanceof Uint8Array || value === null;
  else if (type[0] === "r") fits = typeof value === "number";
  else if (type === "pointer" && (value === null || value instanceof Uint8Array)) fits = true;
  else if (typeof value === "bigint" || (typeof value === "number" && Number.isInteger(value)))
    fits = BigInt[type[0] === "s" ? "asIntN" : "asUintN"](8 * sizeOf(type), BigInt(value)) === BigInt(value);
  if (!fits) throw new TypeError(`${input} takes a value of type ${type}, not ${String(value)}`);
}

/** @param {WebAssembly.Module} module @returns {Ceu.Description} */
function describe(module) {
  /** @param {string} name */
  const section = (name) => {
    const [bytes] = WebAssembly.Module.customSections(module, name);
    return bytes && JSON.parse(new TextDecoder().decode(bytes));
  };
  const events = section("ceu.interface");
  if (!events) throw new TypeError("the module has no section ceu.interface: ceuc did not write it, or it was stripped");
  if (events.version !== 1) throw new TypeError(`the module has interface version ${events.version}; this library reads 1`);
  return { file: "", errors: [], awaits: [], variables: [], ...section("ceu.debug"), ...events };
}

/** All that the host knows of a run; the rest is in the module's memory. */
const initialState = () => ({
  booted: false,
  now: 0,
  /** The time that happenings carry: in a reaction to timers, their deadline. */
  stamp: 0,
  deadline: /** @type {number | null} */ (null),
  pending: false,
  result: /** @type {number | null} */ (null),
  /** How many trails wait at each await. @type {number[]} */
  waiting: [],
  /** @type {number[]} */
  woken: [],
  /** @type {Map<string, [site: number, address: number]>} */
  variables: new Map(),
});

/** @implements {Ceu.Program} */
class Instance {
  /** @type {RuntimeError | null} */
  error = null;
  #state = initialState();
  /** @type {Record<string, (...values: unknown[]) => number>} */
  #exports = {};
  /** @type {Map<string, Set<(...values: never[]) => unknown>>} */
  #listeners = new Map();
  /** @type {Set<(happening: Ceu.Happening) => void>} */
  #observers = new Set();
  /** Calls made from inside a reaction; null outside one. @type {(() => void)[] | null} */
  #queue = null;
  #module;
  #options;

  /** @param {WebAssembly.Module} module @param {Ceu.Options} options */
  constructor(module, options) {
    this.#module = module;
    this.#options = options;
    this.description = describe(module);
    for (const output of this.description.outputs) this.#listeners.set(output.name, new Set());
  }

  async instantiate() {
    /** @type {Record<string, Record<string, Function>>} */
    const imports = { ceu: this.#requests(), probe: this.#probes(), input: {}, output: {}, native: Object.create(null) };
    for (const event of this.description.inputs)
      imports.input[event.name] = (/** @type {unknown[]} */ ...raw) => {
        this.#state.stamp = this.now;
        this.#announce("input", event, raw);
      };
    for (const event of this.description.outputs)
      imports.output[event.name] = (/** @type {unknown[]} */ ...raw) => {
        const values = /** @type {never[]} */ (this.#announce("output", event, raw));
        let result = 1;
        for (const listener of [...(this.#listeners.get(event.name) ?? [])]) {
          const answer = listener(...values);
          result = typeof answer === "number" ? answer : 0;
        }
        return result;
      };
    for (const { module, name } of WebAssembly.Module.imports(this.#module)) {
      if (module === "native") imports.native[name] = this.#native(name.split(".")[0]);
      else if (!imports[module]) throw new TypeError(`the module imports ${module}; was it built with --target=wasi?`);
    }
    const { exports } = await WebAssembly.instantiate(this.#module, imports);
    this.#exports = /** @type {never} */ (exports);
    return this;
  }

  /** What the module imports from `ceu`. */
  #requests() {
    /** @type {bigint[]} */
    const details = [];
    /** @param {string} _ @param {Ceu.Scalar} type */
    const detail = (_, type) => {
      const value = details.shift() ?? 0n;
      return type === "string" ? new TextDecoder().decode(this.bytesAt(Number(value))) : `${this.#decode(type, value)}`;
    };
    /** @type {Record<string, (value: number) => void>} */
    const requests = {
      timer: (time) => void (this.#state.deadline = time === noDeadline ? null : this.now + time),
      elapse: (time) => this.#pass(Number(time)),
      pending: () => void (this.#state.pending = true),
      end: (result) => void (this.#state.result = result),
      detail: (value) => void details.push(BigInt(value)),
      error: (site) => {
        const where = this.description.errors[site];
        throw new RuntimeError(where?.text.replace(/\{(s64|u64|string)\}/g, detail) ?? `check ${site} failed`, where);
      },
    };
    return requests;
  }

  /** What a module built with `--probes` imports from `probe`. */
  #probes() {
    /** @type {Record<string, (site: number, address: number) => void>} */
    const probes = {
      wait: (site) => void (this.#state.waiting[site] = (this.#state.waiting[site] ?? 0) + 1),
      wake: (site) => void this.#state.woken.push(site),
      leave: (site) => void this.#state.waiting[site]--,
      declare: (site, address) => void this.#state.variables.set(`${site}@${address}`, [site, address]),
      forget: (site, address) => void this.#state.variables.delete(`${site}@${address}`),
    };
    return probes;
  }

  /** @param {string} name */
  #native(name) {
    const natives = this.#options.natives ?? {};
    if (Object.hasOwn(natives, name)) return natives[name].bind(this);
    if (name !== "printf") throw new TypeError(`the program calls the native _${name}, which this host does not provide`);
    const decoder = new TextDecoder();
    return (/** @type {number} */ format, /** @type {number} */ slots) => {
      const bytes = printed(this, format, slots);
      this.#tell({ kind: "print", time: this.#state.stamp, text: decoder.decode(bytes, { stream: true }), bytes });
      return bytes.length;
    };
  }

  /** @param {Ceu.Happening} happening */
  #tell(happening) {
    for (const observer of [...this.#observers]) observer(happening);
  }

  /** @param {"input" | "output"} kind @param {Ceu.EventDeclaration} event @param {unknown[]} raw */
  #announce(kind, event, raw) {
    const values = event.payload.map((type, i) => this.#decode(type, /** @type {number | bigint} */ (raw[i])));
    this.#tell({ kind, time: this.#state.stamp, name: event.name, values });
    return values;
  }

  /** @param {Ceu.Type} type @param {number | bigint} raw @returns {Ceu.Value} */
  #decode(type, raw) {
    if (typeof raw === "bigint") return type === "u64" ? BigInt.asUintN(64, raw) : raw;
    if (typeof type !== "string") return this.read(raw >>> 0, type);
    if (type === "bool") return raw !== 0;
    if (type !== "string") return type === "u32" || type === "pointer" ? raw >>> 0 : raw;
    if (raw === 0) return null;
    return this.#options.rawStrings ? this.bytesAt(raw >>> 0) : new TextDecoder().decode(this.bytesAt(raw >>> 0));
  }

  /** @param {Ceu.Type} type @param {Ceu.Value} value @param {number[]} borrowed @returns {number | bigint} */
  #encode(type, value, borrowed) {
    /** @param {number} size */
    const borrow = (size) => {
      const address = this.#exports.alloc(size) >>> 0;
      if (!address) throw new RuntimeError("out of memory");
      borrowed.push(address);
      new Uint8Array(this.memory.buffer, address, size).fill(0);
      return address;
    };
    /** @param {number} address @param {Ceu.Type} part @param {Ceu.Value} content */
    const write = (address, part, content) => {
      if (typeof part === "string") {
        const raw = this.#encode(part, content, borrowed);
        Reflect.get(DataView.prototype, `set${accessors[part]}`).call(new DataView(this.memory.buffer), address, raw, true);
      } else if (content !== null) {
        part.fields.forEach((field, i) => {
          const inner = part.kind === "option" ? [true, content][i] : Reflect.get(Object(content), field.name);
          write(address + field.offset, field.type, inner);
        });
      }
      return address;
    };
    if (typeof type !== "string") return write(borrow(type.size), type, value);
    const bytes = typeof value === "string" ? new TextEncoder().encode(value) : value;
    if (!(bytes instanceof Uint8Array)) return /[us]64/.test(type) ? BigInt(/** @type {number} */ (value)) : Number(value);
    const address = borrow(bytes.length + 1);
    new Uint8Array(this.memory.buffer).set(bytes, address);
    return address;
  }

  /** Runs an action, and then those that its listeners asked for. @param {() => void} action */
  #enter(action) {
    if (this.#queue) return void this.#queue.push(action);
    if (!this.#state.booted) throw new Error("the program has not booted");
    this.#queue = [action];
    try {
      for (const next of this.#queue) {
        if (!this.running) break;
        this.#state.woken = [];
        next();
        if (this.result !== null) this.#tell({ kind: "end", time: this.#state.stamp, result: this.result });
      }
    } catch (thrown) {
      // Whatever was thrown, it cut a reaction short, so the program cannot go on.
      const overflow = thrown instanceof Error && /call stack|too much recursion/.test(thrown.message);
      if (thrown instanceof RuntimeError) this.error = thrown;
      else this.error = new RuntimeError(overflow ? "stack overflow" : thrown instanceof Error ? thrown.message : `${thrown}`);
      throw overflow || thrown instanceof WebAssembly.RuntimeError ? this.error : thrown;
    } finally {
      this.#queue = null;
    }
  }

  /** Moves the clock, and dates the reaction that comes next. @param {number} time */
  #pass(time) {
    const state = this.#state;
    state.now += time;
    state.stamp = state.deadline !== null && state.deadline <= state.now ? Math.max(state.stamp, state.deadline) : state.now;
  }

  /** @param {number} time */
  #tick(time) {
    this.#pass(time);
    this.#exports.tick?.(time);
  }

  /** @param {number} time @param {number} most */
  static #checkTime(time, most) {
    if (!Number.isInteger(time) || time < 0 || time > most)
      throw new RangeError(`a time is a whole number of microseconds from 0 to ${most}, not ${time}`);
  }

  get memory() { return /** @type {WebAssembly.Memory} */ (/** @type {unknown} */ (this.#exports.memory)); }
  get now() { return this.#state.now; }
  get deadline() { return this.running ? this.#state.deadline : null; }
  get pending() { return this.running && this.#state.pending; }
  get result() { return this.#state.result; }
  get running() { return this.#state.booted && this.#state.result === null && !this.error; }
  get woken() { return this.#state.woken.map((site) => this.description.awaits[site]); }
  get waiting() {
    return this.#state.waiting.flatMap((count, site) => (count > 0 ? [{ ...this.description.awaits[site], count }] : []));
  }
  get variables() {
    return Array.from(this.#state.variables.values(), ([site, address]) => {
      const variable = this.description.variables[site];
      return { ...variable, value: this.read(address, variable.type) };
    });
  }

  boot() {
    if (this.#state.booted) throw new Error("the program has booted already");
    this.#state.booted = true;
    this.#enter(() => this.#exports.boot());
  }

  /** @param {string} input @param {Ceu.Value[]} values */
  send(input, ...values) {
    const event = this.description.inputs.find(({ name }) => name === input);
    if (!event) throw new TypeError(`the program has no input ${input}`);
    if (values.length !== event.payload.length)
      throw new TypeError(`${input} takes ${event.payload.length} value(s), not ${values.length}`);
    event.payload.forEach((type, i) => checkValue(type, values[i], input));
    this.#enter(() => {
      /** @type {number[]} */
      const borrowed = [];
      const raw = event.payload.map((type, i) => this.#encode(type, values[i], borrowed));
      this.#state.stamp = this.now;
      this.#announce("input", event, raw.map((value, i) => (event.payload[i] === "r32" ? Math.fround(Number(value)) : value)));
      this.#exports[input](...raw);
      for (const address of borrowed) this.#exports.free(address);
    });
  }

  /** @param {number} time */
  tick(time) {
    Instance.#checkTime(time, longestTick);
    this.#enter(() => this.#tick(time));
  }

  /** @param {number} time */
  advance(time) {
    Instance.#checkTime(time, Number.MAX_SAFE_INTEGER - this.now);
    this.#enter(() => {
      do {
        const part = this.deadline === null ? time : Math.min(time, longestTick);
        this.#state.now += part - Math.min(part, longestTick);
        this.#tick(Math.min(part, longestTick));
        time -= part;
        while (this.deadline !== null && this.deadline <= this.now) this.#tick(0);
      } while (time > 0 && this.running);
    });
  }

  round() {
    this.#enter(() => {
      this.#state.pending = false;
      this.#pass(0);
      this.#exports.round?.();
    });
  }

  /** @param {string} output @param {(...values: never[]) => unknown} listener */
  on(output, listener) {
    const listeners = this.#listeners.get(output);
    if (!listeners) throw new TypeError(`the program has no output ${output}`);
    listeners.add(listener);
    return () => void listeners.delete(listener);
  }

  /** @param {(happening: Ceu.Happening) => void} listener */
  observe(listener) {
    this.#observers.add(listener);
    return () => void this.#observers.delete(listener);
  }

  /** @param {number} address @param {Ceu.Type} type @returns {Ceu.Value} */
  read(address, type) {
    if (typeof type === "string") {
      const get = Reflect.get(DataView.prototype, `get${accessors[type]}`);
      return this.#decode(type, get.call(new DataView(this.memory.buffer), address, true));
    }
    /** @param {Ceu.Aggregate["fields"][number]} field */
    const part = (field) => this.read(address + field.offset, field.type);
    if (type.kind === "option") return part(type.fields[0]) ? part(type.fields[1]) : null;
    const { element } = type;
    const items = type.fields.find(({ name }) => element && name === "items");
    const fields = Object.fromEntries(type.fields.map((field) => [field.name, field === items ? null : part(field)]));
    if (!element) return fields;
    // The elements lie in an array, or else where `items` points.
    const array = items?.type ?? type;
    const start = items && array === "pointer" ? Number(part(items)) : address + (items?.offset ?? 0);
    const room = array === "pointer" ? Number(fields.max) : sizeOf(array) / sizeOf(element);
    return Array.from({ length: Math.min(Number(fields.len ?? room), longestVectorShown) }, (_, i) =>
      this.read(start + ((Number(fields.ini ?? 0) + i) % room) * sizeOf(element), element));
  }

  /** @param {number} address */
  bytesAt(address) {
    const bytes = new Uint8Array(this.memory.buffer);
    return bytes.slice(address, Math.max(bytes.indexOf(0, address), address));
  }

  #checkIdle() {
    if (this.#queue) throw new Error("a snapshot is taken or restored between reactions, not inside one");
  }

  snapshot() {
    this.#checkIdle();
    const memory = new Uint8Array(this.memory.buffer).slice();
    const of = JSON.stringify(this.description);
    return /** @type {Ceu.Snapshot} */ ({ of, memory, state: structuredClone(this.#state), error: this.error });
  }

  /** @param {Ceu.Snapshot} snapshot */
  restore(snapshot) {
    this.#checkIdle();
    const { of, memory, state, error } =
      /** @type {{of: string, memory: Uint8Array, state: ReturnType<typeof initialState>, error: RuntimeError}} */ (snapshot);
    if (of !== JSON.stringify(this.description)) throw new TypeError("the snapshot is of another program");
    this.memory.grow(Math.max(memory.length - this.memory.buffer.byteLength, 0) / 65536);
    new Uint8Array(this.memory.buffer).fill(0, memory.length).set(memory);
    this.#state = structuredClone(state);
    this.error = error;
  }
}

/** @type {typeof Ceu.load} */
export async function load(module, options = {}) {
  const compiled = module instanceof WebAssembly.Module ? module : await WebAssembly.compile(module);
  return new Instance(compiled, options).instantiate();
}
