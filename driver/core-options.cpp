// The options of the driver itself. Backends, commands and plugins add their own.
#include "ceuc/registry.hpp"

namespace ceuc {

void addCoreOptions(Registry& registry) {
  const char* group = "Build and run";
  const auto add = [&](const char* name, const char* value, const char* help) {
    registry.option({name, value, help, group});
  };
  add("o", "OUT", "Write OUT: .c, .wasm, .wat, .html or .ir, and otherwise the backend's usual product");
  add("check", "", "Report errors and warnings, and build nothing");
  add("run", "", "Build and run; the exit status is the program's result modulo 256");
  add("backend", "NAME", "c (the default), wasm, interp, or a plugin's");
  add("target", "wasi", "Give a WebAssembly module for a standalone runtime");
  add("clock", "real|manual", "Follow the wall clock (the default), or move time only by asyncs and the input script");
  add("inputs", "FILE", "Run this input script, on the manual clock");
  add("trace", "FILE", "Write each input and output with its time; - is stdout, and .vcd gives a waveform");
  add("show-result", "", "Print the program's result on stderr when it ends");
  add("O", "0|1|2|3|s", "-O0 leaves out the tuning passes; the other levels all run them");

  group = "Preprocessor";
  add("I", "DIR", "Search DIR for included files");
  add("D", "NAME[=VALUE]", "Define a macro");
  add("pre", "", "Run the C preprocessor even if the program has no directive");

  group = "Messages";
  add("W", "WHAT", "-Werror, -Werror=NAME, -Wno-error=NAME or -Wno-NAME");
  add("w", "", "Turn all warnings off");

  group = "Look inside";
  add("list-passes", "", "List the passes that this command line would run");
  add("dump-after", "PASS,...", "Print the program after these passes, after `parse`, or after `all`");
  add("dump-before", "PASS,...", "Print the program before these passes");
  add("dump-format", "FORMAT", "text (the default), diff, ir (which reads back) or dot");
  add("dump-only", "CODE", "Narrow a text dump to one code, and what was made from it");
  add("dump-show", "WHAT,...", "Add types, lines or prelude to a text dump");
  add("passes", "PASS,...", "Run just these passes, and print the result");
  add("describe-language", "NAME", "Print a language's delta from its parent, and its grammar");
  add("describe-pass", "PASS", "Print a pass's rule, and what it changes in the grammar; `all` gives a table");
  add("verify-each", "", "Check scopes and types after each pass, and not only the forms");
  add("compact-each", "", "Free the old nodes after each pass, to test that no pass keeps one for a later pass");
  add("time-passes", "", "Print the time of each pass on stderr");
  add("stats", "text|json", "Print each pass's time, node counts and counters");

  group = "Extend";
  add("ext", "NAME,...", "Turn on a language extension that ships with ceuc");
  add("load-plugin", "FILE", "Load a plugin");
  add("replace-pass", "OLD=NEW", "Run the pass NEW in the place of OLD");
  add("insert-pass", "NEW:after=OLD", "Run the pass NEW after OLD, or with before=, before it");
  add("disable-pass", "PASS,...", "Leave these passes out");

  group = "General";
  add("help", "", "Print this summary; after a command, that command's");
  add("version", "", "Print the version");
}

} // namespace ceuc
