"""Puts each deed in each place, and has --check-passes judge the program: pairs.py FOLDER CEUC [FLAG...]."""

import itertools
import subprocess
import sys
from pathlib import Path

# Every instance and finalizer shows on O, so a change of order is seen. `@` is `outer.` inside a code.
PROGRAM = """
input none A;
input bool P;
output int O;
event none stop;
event bool freeze;
data Shape;
data Shape.Box;
var Shape.Box box = val Shape.Box();
var Exception? caught;
code/await/dynamic Task (var&/dynamic Shape s, var int id) -> int do escape 0; end
code/await/dynamic Task (var&/dynamic Shape.Box s, var int id) -> int do
    do finalize with emit O(-id); end
    await A;
    emit O(id);
    await 10ms;
    escape id;
end
catch caught do
    watching stop do
        pause/if freeze do
            var&? Task first;
            spawn do every 15ms do emit O(first? as int); end end
            pool[BOUND] Task tasks;
            first = spawn/dynamic Task(&box, 1) in tasks;
            var&? Task second = spawn/dynamic Task(&box, 2) in tasks;
            spawn do var int? result = await second; emit O(100 + result!); end
            do finalize with emit O(50); end
            PLACE
            emit O(60);
            await A;
            await A;
        end
    end
end
escape caught? as int;
"""
ACTOR = "code/await Actor (none) -> none throws Exception do"
PLACES = {
    "pool-loop": "var&? Task each; var int n = 0;"
    " loop each in tasks do DEED await A; n = n + 1; if n == 3 then break; end end",
    "finalizer": "do do finalize with DEED emit O(51); end await A; end",
    "aborted-finalizer": "watching 5ms do do finalize with DEED emit O(51); end await FOREVER; end",
    "every": "watching 25ms do every A do DEED end end",
    "waiter": "par/and do await first; DEED with await first; emit O(52); end",
    "timer": "await A; await 10ms; DEED",
    "pause-handler": "pause/if P do do finalize with pause with DEED end await 1s; end",
    "instance": f"{ACTOR} await A; DEED emit O(53); end await Actor();",
    "pooled-instance": f"{ACTOR} await A; DEED emit O(53); end pool[] Actor actors; spawn Actor() in actors;",
    "dying-instance": f"{ACTOR} do finalize with DEED end await FOREVER; end"
    " pool[2] Actor actors; var&? Actor actor = spawn Actor() in actors; await A; kill actor;",
}
DEEDS = {
    "kill": "if @first? then kill @first; end if @second? then kill @second(7); end",
    "spawn": "spawn/dynamic Task(&@box, 3) in @tasks; spawn/dynamic Task(&@box, 4) in @tasks;",
    "replace": "if @first? then kill @first; end @first = spawn/dynamic Task(&@box, 5) in @tasks;",
    "abort": "emit @stop;",
    "pause": "emit @freeze(true); if @first? then kill @first; end emit @freeze(false);",
    "throw": "if not @caught? then var Exception failure = val Exception(_); throw failure; end",
}
SCRIPT = "5ms\nA\nP true\n10ms\nA\nP false\n20ms\nA\n1s\nA\nA\nA\nA\n"


def main() -> int:
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    script = folder / "script"
    script.write_text(SCRIPT)
    pairs = list(itertools.product(PLACES, DEEDS))
    failed = 0
    for index, (place, deed) in enumerate(pairs):
        text = PLACES[place].replace("DEED", DEEDS[deed].replace("@", "outer." if ACTOR in PLACES[place] else ""))
        bound = ["2", "", "40", "3", "2"][index % 5]
        program = folder / f"{deed}-in-{place}.ceu"
        program.write_text(PROGRAM.replace("BOUND", bound).replace("PLACE", text))
        command = [*sys.argv[2:], str(program), "-w", "--run", "--check-passes", "--verify-each", f"--inputs={script}"]
        run = subprocess.run(command, input="", capture_output=True, text=True, check=False)
        if run.returncode not in (0, 1) or "passes keep what the program does" not in run.stderr:
            failed += 1
            print(f"{program}:\n{run.stderr}")
    print(f"{len(pairs)} pairs, {failed} failed")
    return int(failed != 0)


if __name__ == "__main__":
    sys.exit(main())
