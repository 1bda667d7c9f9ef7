// Generated statements that react: events, compositions, jumps, finalizers, pauses and asyncs.
// An endless loop always begins by awaiting an input or a timer, so every reaction ends.
#include "driver/fuzz/statements.hpp"

#include <array>

namespace ceuc::fuzz {
namespace {

using Kind = Generator::Kind;

void await(Generator& g) {
  g.line("await {wait};");
  g.line("emit O({mark});");
}

void awaitValue(Generator& g) {
  const std::string name = g.fresh("x");
  const auto event = g.find(Kind::Event, "int");
  const std::string source = !event.name.empty() && g.chance(50) ? event.name : g.pick({"K", "K", "20ms"});
  g.line(source != "20ms" && g.chance(30) ? "var int {0} = await {1} until {0} > 2;" : "var int {0} = await {1};",
         {name, source});
  g.line("emit O({0});", {name});
  g.declare({Kind::Number, name});
}

void declareEvent(Generator& g) {
  const std::string name = g.fresh("e");
  const std::string type = g.pick({"none", "int"});
  if (const auto other = g.find(Kind::Event, type);
      g.chance(30) && !other.name.empty() && other.name.find('[') == std::string::npos) {
    g.line("event& {0} {1} = &{2};", {type, name, other.name});
  } else {
    g.line("event {0} {1};", {type, name});
  }
  g.declare({Kind::Event, name, type});
}

void emit(Generator& g) {
  const auto event = g.find(Kind::Event);
  g.line(event.type == "none" ? "emit {0};" : "emit {0}({" + event.type + "});", {event.name});
  if (g.chance(50)) {
    g.line("emit O({mark});");
  }
}

void endlessLoop(Generator& g) {
  auto inner = looping(g.context);
  inner.repeats = true;
  g.scope("loop do", inner, [&] {
    g.line("await {input};");
    g.statements();
  });
  g.line("end");
}

void every(Generator& g) {
  auto inner = looping(g.context);
  inner.allows = Power::Owns;
  inner.repeats = true;
  g.scope("{spawn do|watching {wait} do}", sealed(g.context, Power::Awaits), [&] {
    inner.jumps = {"{break|continue};"};
    g.block("every {wait} do", inner);
    g.line("end");
  });
  g.line("end");
}

void parallel(Generator& g) {
  g.block("{par/or|par/or|par/and} do");
  for (unsigned more = g.chance(25) ? 2 : 1; more > 0; --more) {
    g.block("with");
  }
  g.line("end");
  g.line("emit O({mark});");
}

/// A `par` never ends, so only a jump leaves it.
void plainPar(Generator& g) {
  const std::string label = g.fresh("b");
  auto inner = g.context;
  inner.jumps.push_back("escape/" + label + ";");
  g.scope("do/" + label, inner, [&] {
    g.block("par do");
    g.scope("with", inner, [&] {
      g.statements();
      g.line("escape/{0};", {label});
    });
    g.line("end");
  });
  g.line("end");
}

void watchingValue(Generator& g) {
  const std::string name = g.fresh("o");
  g.block("var int? " + name + " = watching {K|20ms} do");
  g.line("end;");
  g.line("if {0}? then emit O({0}!); end", {name});
}

void watching(Generator& g) {
  g.block("watching {wait}{|||, {wait}} do");
  g.line("end");
}

void spawnBlock(Generator& g) {
  g.block("spawn do", sealed(g.context, Power::Awaits));
  g.line("end");
}

void finalize(Generator& g) {
  g.scope("do finalize with", sealed(g.context, Power::Emits), [&] {
    g.line("emit O({mark});");
    if (g.chance(50)) {
      g.statements();
    }
  });
  g.line("end");
}

void labelledBlock(Generator& g) {
  const std::string label = g.fresh("b");
  auto inner = g.context;
  if (g.chance(60)) {
    inner.jumps.push_back("escape/" + label + ";");
    g.block("do/" + label, inner);
    g.line("end");
    return;
  }
  const std::string name = g.fresh("x");
  inner.jumps.push_back("escape/" + label + " {int};");
  g.scope("var int " + name + " = do/" + label, inner, [&] {
    g.statements();
    g.line("escape/{0} {int};", {label});
  });
  g.line("end;");
  g.declare({Kind::Number, name});
}

void jump(Generator& g) {
  const auto& jumps = g.context.jumps;
  if (!jumps.empty()) {
    g.line("if {bool} then " + jumps[g.below(jumps.size())] + " end");
  }
}

void pause(Generator& g) {
  const auto event = g.find(Kind::Event, "bool");
  const std::string toggle = !event.name.empty() && g.chance(40) ? event.name : "P";
  g.scope("pause/if " + toggle + " do", g.context, [&] {
    if (g.chance(25)) {
      g.line("do finalize with pause with emit O({mark}); resume with emit O({mark}); end");
    }
    if (g.chance(20)) {
      g.line("spawn do await {pause|resume}; emit O({mark}); end");
    }
    if (g.chance(25)) {
      g.line("spawn do every {10|20|30}ms do emit O({mark}); end end");
    }
    g.statements();
    await(g);
  });
  g.line("end");
}

void lock(Generator& g) {
  if (const auto found = g.find(Kind::Lock); !found.name.empty()) {
    g.block("lock " + found.name + " do");
    g.line("end");
  }
}

/// Only an async that runs once simulates inputs, or two could wake each other for ever.
void async(Generator& g) {
  const bool simulates = !g.context.repeats;
  if (simulates && g.chance(25)) {
    g.line("par/or do every {10|20}ms do emit O({mark}); end with await async do emit 45ms; end end");
    return;
  }
  g.scope("await async do", g.context, [&] {
    for (unsigned count = g.below(4); count > 0; --count) {
      g.line(simulates && g.chance(70) ? "emit {A|B|K({#9})|P({true|false})|10ms|45ms};"
                                       : "{emit O({mark});|loop _ in [1 -> {#3}] do emit O({mark}); end}");
    }
  });
  g.line("end");
}

constexpr std::array<StatementKind, 17> kinds{{
    {"basics", 5, Power::Awaits, await},
    {"basics", 2, Power::Awaits, endlessLoop},
    {"basics", 2, Power::Awaits, parallel},
    {"timers", 2, Power::Awaits, awaitValue},
    {"events", 1, Power::Awaits, declareEvent},
    {"events", 5, Power::Emits, emit},
    {"events", 2, Power::Awaits, every},
    {"abortion", 1, Power::Awaits, plainPar},
    {"options", 1, Power::Awaits, watchingValue},
    {"abortion", 3, Power::Awaits, watching},
    {"abortion", 2, Power::Awaits, spawnBlock},
    {"finalizers", 5, Power::Awaits, finalize},
    {"jumps", 2, Power::Awaits, labelledBlock},
    {"jumps", 3, Power::Computes, jump},
    {"pauses", 3, Power::Awaits, pause},
    {"locks", 2, Power::Awaits, lock},
    {"asyncs", 2, Power::Awaits, async},
}};

} // namespace

std::span<const StatementKind> controlStatements() { return kinds; }

} // namespace ceuc::fuzz
