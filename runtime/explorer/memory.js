// The memory map: frames, pool slots and their links, at the addresses of the WebAssembly module and with its values.
// The simulator runs a module with probes, whose frames differ, so a plain one follows it here.
/** @import {Member, MemoryMap, Shape} from "./data.js" */
/** @import {Session} from "./session.js" */
/** @import {Program} from "../wasm/ceu.js" */
/** @import {Recording} from "../wasm/simulator/recording.js" */
import { html } from "../page/dom.js";
import { showValue } from "../wasm/simulator/panels.js";
import { perform } from "../wasm/simulator/recording.js";

const mostMapped = { elements: 32, heapBlocks: 32, openRows: 60 };

/** Returns what brings the program to the recording's cursor. @param {Recording} recording @param {Program} program */
export function follower(recording, program) {
  const unbooted = program.snapshot();
  /** @type {Recording["reactions"]} */
  let done = [];
  return () => {
    if (done.length > recording.cursor + 1 || done.at(-1) !== recording.reactions[done.length - 1]) {
      program.restore(unbooted);
      done = [];
    }
    for (const reaction of recording.reactions.slice(done.length, recording.cursor + 1)) {
      perform(reaction, program);
      done.push(reaction);
    }
    return program;
  };
}

/** @param {MemoryMap} map @param {Shape} shape @param {number} most @returns {Member[]} */
function membersOf(map, shape, most = mostMapped.elements) {
  if ("record" in shape) return map.records[shape.record].members;
  if (!("element" in shape)) return [];
  const { element } = shape;
  const type = "record" in element ? map.records[element.record].name : "";
  return Array.from({ length: Math.min(shape.count, most) }, (_, i) => ({ name: `[${i}]`, place: "", offset: i * element.size, type, shape: element }));
}

/** What a pointer points at, as a path. @param {MemoryMap} map @param {Member[]} members @param {number} offset @param {number} [record] @returns {string} */
function pathTo(map, members, offset, record) {
  const member = members.find((one) => one.offset <= offset && offset < one.offset + one.shape.size);
  if (!member) return "";
  const [{ shape }, inside] = [member, offset - member.offset];
  if (inside === 0 && "record" in shape && (record ?? shape.record) === shape.record) return member.name;
  const inner = pathTo(map, membersOf(map, shape, Infinity), inside, record);
  return member.name + (inner && inner[0] !== "[" ? "." : "") + inner;
}

/** @param {Session} session @param {MemoryMap} map @param {() => Program} [follow] */
export function memoryView(session, map, follow) {
  /** The paths that the reader opened or closed. @type {Map<string, boolean>} */
  const opened = new Map();
  const view = html("div", { class: "scroller memory", tabindex: 0 });
  const draw = () => {
    if (session.tab !== "memory") return;
    const program = follow?.();
    /** Records on the heap join these as pointers lead to them. */
    const roots = [...map.statics];
    let count = 0;
    /** @param {Shape} shape @param {number} address */
    const valueAt = (shape, address) => {
      if (!program || !("scalar" in shape)) return "";
      if (shape.scalar !== "pointer" && shape.scalar !== "string") return showValue(program.read(address, shape.scalar), shape.scalar);
      const pointer = Number(program.read(address, "pointer"));
      const target = shape.target === undefined ? undefined : map.records[shape.target];
      const isOnHeap = target && pointer >= map.size && pointer + target.size <= program.memory.buffer.byteLength;
      if (isOnHeap && !pathTo(map, roots, pointer) && roots.length < map.statics.length + mostMapped.heapBlocks)
        roots.push({ name: `heap@${pointer}`, place: "", offset: pointer, type: target.name, shape: { size: target.size, record: Number(shape.target) } });
      return pointer ? `→ ${pathTo(map, roots, pointer, shape.target) || pointer}` : "null";
    };
    /** @param {Member} member @param {number} base @param {string} path @param {number} depth @param {Member} root @returns {HTMLElement[]} */
    const rowsOf = ({ name, place, offset, type, shape }, base, path, depth, root) => {
      const [address, key, members] = [base + offset, `${path}/${name}`, membersOf(map, shape)];
      const isOpen = opened.get(key) ?? (count++ < mostMapped.openRows && members.every((one) => one.name !== "[0]" || !("scalar" in one.shape)));
      const [start, span] = root.offset < map.size ? [0, map.size] : [root.offset, root.shape.size];
      const kind = "scalar" in shape ? (shape.scalar === "pointer" ? "link" : "scalar") : "record" in shape && map.records[shape.record].isUnion ? "union" : "frame";
      const onclick = (/** @type {Event} */ event) => {
        event.stopPropagation();
        opened.set(key, !isOpen);
        draw();
        [...view.querySelectorAll("button")].find((one) => one.value === key)?.focus();
      };
      const row = html("div", { class: `cell ${place && place === session.place ? "selected" : ""}`, "data-name": name, onclick: () => session.toggle(place) },
        html("span", { class: "gutter" }, `${address}`),
        html("span", { class: "label", style: `padding-left: ${depth}em`, title: `${name}: ${type}` },
          members.length > 0 ? html("button", { onclick, value: key, "aria-expanded": `${isOpen}`, "aria-label": name }, isOpen ? "▾" : "▸") : html("i"),
          name, html("span", { class: "hint" }, ` ${type}`)),
        html("span", { class: "extent" }, html("span", { class: kind, style: `left: ${(100 * (address - start)) / span}%; width: ${(100 * shape.size) / span}%` })),
        html("span", { class: "gutter" }, `${shape.size} B`),
        html("span", { class: `label ${kind}` }, valueAt(shape, address)));
      return [row, ...(isOpen ? members.flatMap((member) => rowsOf(member, address, key, depth + 1, root)) : [])];
    };
    const rows = [];
    for (const root of roots) rows.push(...rowsOf(root, 0, "", 0, root));
    const legend = Object.entries({ frame: "frame or array", union: "union: its parts overlap", scalar: "value", link: "pointer" });
    view.replaceChildren(html("div", { class: "bar" }, html("span", { class: "hint spacer" }, `${map.size} bytes of static memory in WebAssembly`),
      ...legend.map(([kind, text]) => html("span", { class: `key ${kind}` }, text))), ...rows);
  };
  session.on(["reaction", "place", "tab"], draw);
  session.on(["place", "tab"], () => view.querySelector(".selected")?.scrollIntoView({ block: "nearest" }));
  return view;
}
