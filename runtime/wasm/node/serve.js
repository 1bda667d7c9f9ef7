// Runs many modules in one process, for backends/wasm/server.hpp. A request on stdin is a module, a script and a time
// limit; its answer is a status and two streams. Each part is its length, in four bytes, and then its bytes.
/** @import {Sink} from "./streams.js" */
import { readScript, runScript } from "../script.js";
import { beginTrace, conclude, exitStatus, report, sinkOf, start } from "./streams.js";
import { readSync } from "node:fs";
import { createContext, Script } from "node:vm";

/** Ends the process if there are no more requests. @param {number} size */
function take(size) {
  const bytes = Buffer.alloc(size);
  for (let done = 0; done < size; ) done += readSync(0, bytes, done, size - done, null) || process.exit(0);
  return bytes;
}
const receive = () => take(take(4).readUInt32LE());

/** @param {Uint8Array} part */
function send(part) {
  const length = Buffer.alloc(4);
  length.writeUInt32LE(part.length);
  sinkOf(1)(Buffer.concat([length, part]));
}

async function serve() {
  // Only a script of `vm` can be stopped by a timeout.
  const [context, script] = [createContext({}), new Script("run()")];
  for (;;) {
    const [module, inputs, seconds] = [receive(), receive().toString(), Number(receive())];
    /** @type {Buffer[][]} */
    const texts = [[], []];
    const [out, err] = texts.map((parts) => /** @type {Sink} */ ((data) => void parts.push(Buffer.from(data))));
    const streams = { out, err, trace: out, showResult: true };
    let status;
    try {
      const program = await start(module, streams);
      const steps = readScript(inputs, program.description.inputs);
      beginTrace(streams);
      context.run = () => runScript(program, steps);
      script.runInContext(context, seconds > 0 ? { timeout: seconds * 1000 } : {});
      status = conclude(program, streams);
    } catch (error) {
      status = Object(error).code === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? exitStatus.outOfTime : report(error, "<inputs>", streams);
    }
    for (const parts of [[Buffer.from(`${status}`)], ...texts]) send(Buffer.concat(parts));
  }
}

serve();
