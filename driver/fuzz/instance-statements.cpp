// Generated codes, pools, handles and exceptions. A code invokes only earlier ones, and a pool
// loop counts its turns, so that spawning always ends.
#include "driver/fuzz/statements.hpp"

#include <array>
#include <utility>

namespace ceuc::fuzz {
namespace {

using Kind = Generator::Kind;
using Entity = Generator::Entity;

std::string codeOf(const Entity& entity) { return entity.call.substr(0, entity.call.find('(')); }

void requireExceptions(Generator& g) { g.require("data Exception.Sub;"); }

void declareCode(Generator& g) {
  const std::string name = g.fresh("Task");
  const std::string parameter = g.fresh("a");
  const std::string result = g.pick({"int", "int", "none", "NEVER"});
  const bool throws = g.favours("exceptions") && g.chance(60);
  if (throws) {
    requireExceptions(g);
  }
  Generator::Context inner{Power::Awaits, throws, true, g.context.codeDepth + 1};
  inner.hidden = g.context.hidden;
  if (result == "int") {
    inner.jumps = {"escape {int};"};
  }
  const std::string header =
      g.text("code/await {0} (var int {1}) -> (var int {2}) -> {3}{4} do",
             {name, parameter, "field" + name, result, throws ? " throws Exception, Exception.Sub" : ""});
  g.scope(header, inner, [&] {
    g.declare({Kind::Number, parameter});
    g.line("field{0} = {int};", {name});
    g.declare({Kind::Number, "field" + name});
    if (g.favours("methods")) {
      g.line("code/call Get{0} (none) -> int do escape outer.{1}; end", {name, parameter});
    }
    if (g.chance(40)) {
      g.line("do finalize with emit O({0}); end", {parameter});
    }
    if (g.chance(70)) {
      g.line("await {wait};");
    }
    g.statements();
    if (result != "none") {
      g.line(result == "int" ? "escape {int};" : "await FOREVER;");
    }
  });
  g.line("end");
  g.declare({Kind::Code, name, result, name + "({{mark}|{int}})", throws});
}

/// A code that is given an event and a variable by alias, and a few instances of it.
void codeWithAliases(Generator& g) {
  const auto aliasable = [&](Kind kind, std::string_view type) {
    const std::string name = g.find(kind, type).name;
    return name.find('[') == std::string::npos ? name : "";
  };
  const std::string type = g.pick({"none", "int"});
  const std::string name = g.fresh("Relay");
  Generator::Context inner{Power::Awaits, false, true, g.context.codeDepth + 1};
  inner.hidden = g.context.hidden;
  g.scope(g.text("code/await {0} (event& {1} e{0}, var& int r{0}, var int a{0}) -> none do", {name, type}), inner, [&] {
    g.declare({Kind::Event, "e" + name, type});
    g.declare({Kind::Number, "r" + name});
    g.declare({Kind::Counter, "a" + name});
    g.line("await {e{0}|e{0}|((a{0} & 63) + 1)ms}; r{0} = r{0} + a{0};", {name});
    g.statements();
  });
  g.line("end");
  for (unsigned count = 1 + g.below(3); count > 0; --count) {
    const std::string event = aliasable(Kind::Event, type);
    const std::string number = aliasable(Kind::Number, "int");
    if (!event.empty() && !number.empty()) {
      g.line("{spawn|spawn|await} {0}(&{1}, &{2}, {{#2}|{#999}|{int} & 7|{int}});", {name, event, number});
    }
  }
}

void declarePool(Generator& g) {
  const bool catches = std::exchange(g.context.catches, true);
  const Entity code = g.find(Kind::Code);
  g.context.catches = catches;
  if (code.name.empty()) {
    return;
  }
  const std::string name = g.fresh("p");
  g.line("pool[{1|2|3|3|40||}] {0} {1};", {code.name, name});
  g.declare({Kind::Pool, name, code.type, code.call, code.throws});
  if (g.chance(15)) {
    g.line("pool&[] {0} {1}r = &{1};", {code.name, name});
    g.declare({Kind::Pool, name + "r", code.type, code.call, code.throws});
  }
}

/// It spawns into a pool of its own, to a depth that its argument bounds.
void tree(Generator& g) {
  g.require("code/await Tree (var int depth) -> none;\n"
            "code/await Tree (var int depth) -> none do\n"
            "    do finalize with emit O(depth); end\n"
            "    pool[] Tree branches;\n"
            "    if depth > 0 then spawn Tree(depth - 1) in branches; spawn Tree(depth / 2) in branches; end\n"
            "    loop _ in [0 -> depth] do await A; emit O(10 + depth); end\n"
            "end");
  g.line("{spawn|await} Tree({#3});");
}

void dynamicCode(Generator& g) {
  requireShapes(g);
  g.require("code/await/dynamic Draw (var&/dynamic Shape s) -> int do await A; escape s.size; end");
  g.require("code/await/dynamic Draw (var&/dynamic Shape.Box s) -> int do await B; escape s.depth; end");
  if (const Entity shape = g.find(Kind::Shape); !shape.name.empty()) {
    g.line("var int {0} = await/{dynamic|dynamic|static} Draw(&{1}); emit O({0});", {g.fresh("x"), shape.name});
  } else {
    declareShape(g);
  }
}

void spawnWithHandle(Generator& g, const Entity& code, const std::string& where) {
  const std::string name = g.fresh("h");
  g.line("var&? {0} {1} = spawn " + code.call + where + ";", {codeOf(code), name});
  g.declare({Kind::Handle, name, code.type, codeOf(code)});
}

void invoke(Generator& g) {
  const Entity code = g.find(Kind::Code);
  if (code.name.empty()) {
    return;
  }
  if (g.chance(50)) {
    spawnWithHandle(g, code, "");
  } else if (code.type == "NEVER" || g.chance(30)) {
    g.line("spawn " + code.call + ";");
  } else if (g.chance(25)) {
    g.block("watching " + code.call + " do");
    g.line("end");
  } else if (code.type == "int") {
    g.line("var int {0} = await " + code.call + "; emit O({0});", {g.fresh("x")});
  } else {
    g.line("await " + code.call + ";");
  }
}

void nestedCode(Generator& g) {
  declareCode(g);
  invoke(g);
}

void spawnInPool(Generator& g) {
  const Entity pool = g.find(Kind::Pool);
  if (pool.name.empty()) {
    return;
  }
  if (g.context.allows >= Power::Owns && g.chance(40)) {
    spawnWithHandle(g, pool, " in " + pool.name);
  } else {
    for (unsigned count = 1 + g.below(2); count > 0; --count) {
      g.line("spawn " + pool.call + " in {0};", {pool.name});
    }
  }
}

void spawningCall(Generator& g) {
  if (const Entity pool = g.find(Kind::Pool); !pool.name.empty() && !pool.throws && !pool.name.starts_with("outer.")) {
    g.line("code/call {0} (var int n) -> int do spawn {1}(n) in outer.{2}; escape n; end emit O(call {0}({mark}));",
           {g.fresh("Add"), codeOf(pool), pool.name});
  }
}

void poolLoop(Generator& g) {
  const Entity pool = g.find(Kind::Pool);
  if (pool.name.empty()) {
    return;
  }
  const std::string name = g.fresh("each");
  const std::string turns = g.fresh("n");
  g.line("var&? {0} {1};", {codeOf(pool), name});
  g.line("var int {0} = 0;", {turns});
  g.scope("loop " + name + " in " + pool.name + " do", looping(g.context), [&] {
    g.line("emit O({0}!.field{1});", {name, codeOf(pool)});
    g.line("{0} = {0} + 1; if {0} > 4 then break; end", {turns});
    g.declare({Kind::Handle, name, pool.type, codeOf(pool)});
    if (pool.type != "NEVER" && g.chance(30)) {
      g.line("if {bool} then kill {0}; end", {name});
    }
    g.statements();
  });
  g.line("end");
}

void useHandle(Generator& g) {
  const Entity handle = g.find(Kind::Handle);
  if (handle.name.empty()) {
    return;
  }
  if (handle.type != "NEVER" && g.chance(50)) {
    g.line(handle.type == "int" ? "if {0}? then kill {0}{|({mark})}; end" : "if {0}? then kill {0}; end",
           {handle.name});
  } else if (g.favours("methods") && g.chance(50)) {
    g.line("if {0}? then emit O(call {0}!.Get{1}()); end", {handle.name, handle.call});
  } else {
    g.line("{emit O({0}? as int);|if {0}? then {emit O({0}!.field{1})|{0}!.field{1} = {mark}}; end}",
           {handle.name, handle.call});
  }
}

/// A second handle to an instance, or an old handle that names a new one.
void rebindHandle(Generator& g) {
  const Entity handle = g.find(Kind::Handle);
  const Entity pool = g.find(Kind::Pool);
  if (handle.name.empty() || handle.name.find("each") != std::string::npos) {
    return;
  }
  if (!pool.name.empty() && codeOf(pool) == handle.call && g.chance(60)) {
    g.line("{0} = spawn " + pool.call + " in {1};", {handle.name, pool.name});
    return;
  }
  const std::string name = g.fresh("h");
  g.line("var&? {0} {1} = &{2};", {handle.call, name, handle.name});
  g.declare({Kind::Handle, name, handle.type, handle.call});
}

void awaitHandle(Generator& g) {
  const Entity handle = g.find(Kind::Handle);
  if (handle.name.empty() || handle.type == "NEVER") {
    return;
  }
  if (g.chance(40)) {
    auto inner = g.context;
    inner.hidden.push_back(handle.name.substr(handle.name.find('.') + 1));
    g.block("watching " + handle.name + " do", inner);
    g.line("end");
  } else if (handle.type == "int") {
    const std::string name = g.fresh("o");
    g.line("var int? {0} = await {1};", {name, handle.name});
    g.line("if {0}? then emit O({0}!); end", {name});
  } else {
    g.line("await {0};", {handle.name});
  }
  g.line("emit O({mark});");
}

void catchBlock(Generator& g) {
  requireExceptions(g);
  const std::string sub = g.fresh("sub");
  const std::string any = g.fresh("any");
  g.line("var Exception.Sub? {0};", {sub});
  g.line("var Exception? {0};", {any});
  auto inner = g.context;
  inner.catches = true;
  const bool onlySub = g.context.catches && g.chance(50);
  g.block(g.text(onlySub ? "catch {0} do" : "catch {{0}, |}{1} do", {sub, any}), inner);
  g.line("end");
  g.line("emit O(({0}? as int) + 2 * ({1}? as int));", {sub, any});
}

void throwException(Generator& g) {
  if (g.context.catches) {
    g.line("if {bool} then var {0} {1} = val {0}(_); throw {1}; end",
           {g.pick({"Exception", "Exception.Sub"}), g.fresh("t")});
  }
}

constexpr std::array<StatementKind, 16> kinds{{
    {"events", 1, Power::Awaits, codeWithAliases},
    {"instances", 2, Power::Awaits, nestedCode},
    {"instances", 4, Power::Awaits, invoke},
    {"instances", 3, Power::Emits, useHandle},
    {"instances", 2, Power::Awaits, awaitHandle},
    {"instances", 1, Power::Owns, rebindHandle},
    {"methods", 1, Power::Emits, useHandle},
    {"data", 1, Power::Awaits, dynamicCode},
    {"calls", 1, Power::Awaits, spawningCall},
    {"trees", 1, Power::Awaits, tree},
    {"pools", 1, Power::Awaits, declarePool},
    {"pools", 5, Power::Emits, spawnInPool},
    {"pools", 2, Power::Owns, poolLoop},
    {"pools", 2, Power::Emits, useHandle},
    {"exceptions", 2, Power::Awaits, catchBlock},
    {"exceptions", 5, Power::Emits, throwException},
}};

void declareGlobal(Generator& g, Kind kind, const char* pattern, const char* prefix, const std::string& type = "int") {
  const std::string name = g.fresh(prefix);
  g.line(pattern, {name, type});
  g.declare({kind, name, type});
}

} // namespace

void declareGlobals(Generator& g) {
  for (unsigned count = 1 + g.below(3); count > 0; --count) {
    declareGlobal(g, Kind::Number, "var int {0} = {#10};", "x");
  }
  for (unsigned count = 1 + g.below(2); count > 0; --count) {
    declareGlobal(g, Kind::Event, "event {1} {0};", "e", g.pick({"none", "int"}));
  }
  if (g.favours("pauses") && g.chance(50)) {
    declareGlobal(g, Kind::Event, "event {1} {0};", "e", "bool");
  }
  if (g.favours("locks")) {
    declareGlobal(g, Kind::Lock, "var Lock {0} = _;", "l");
  }
  if (g.favours("vectors")) {
    declareGlobal(g, Kind::Vector, "var[{4|4*||*}] int {0} = [1, 2];", "v");
  }
  if (g.favours("calls")) {
    declareFunction(g);
  }
  const bool manyCodes = g.favours("instances") || g.favours("pools");
  for (unsigned count = manyCodes ? 1 + g.below(3) : g.below(2); count > 0; --count) {
    declareCode(g);
    if (g.favours("pools")) {
      declarePool(g);
      spawnInPool(g);
    } else if (g.chance(50)) {
      invoke(g);
    }
    if (g.chance(20)) {
      g.line("{0} = {#10};", {g.find(Kind::Number).name});
    }
  }
}

std::span<const StatementKind> instanceStatements() { return kinds; }

} // namespace ceuc::fuzz
