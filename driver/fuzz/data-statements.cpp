// Generated statements that compute: variables, numeric loops, options, vectors, data and calls.
#include "driver/fuzz/statements.hpp"

#include <array>

namespace ceuc::fuzz {
namespace {

using Kind = Generator::Kind;

void observe(Generator& g) { g.line("emit O({{mark}|{int}});"); }

void declareNumber(Generator& g) {
  const std::string type =
      g.favours("arithmetic") ? g.pick({"int", "u8", "s8", "u16", "s16", "u32", "s64", "u64"}) : "int";
  const std::string name = g.fresh("x");
  g.line("var {0} {1} = {" + type + "};", {type, name});
  g.declare({Kind::Number, name, type});
}

void assign(Generator& g) {
  const auto target = g.find(Kind::Number);
  g.line("{0} = {{0} + 1|{" + target.type + "}};", {target.name});
}

void alias(Generator& g) {
  const auto source = g.find(Kind::Number);
  if (source.name.find('[') != std::string::npos) {
    return;
  }
  const std::string name = g.fresh("alias");
  g.line("var& {0} {1} = &{2};", {source.type, name, source.name});
  g.declare({Kind::Number, name, source.type});
}

void implementedOutput(Generator& g) {
  g.require("output (int value) TWICE do emit O(2 * value); end");
  g.line("emit TWICE({int});");
}

void reservedVector(Generator& g) {
  const std::string name = g.fresh("v");
  g.line("var int {0}n = 4 + {#3};", {name});
  g.line("var[{0}n] int {0} = [{int}];", {name});
  g.line("emit O($${0} as int);", {name});
  g.declare({Kind::Vector, name});
}

void conditional(Generator& g) {
  g.block("if {bool} then");
  if (g.chance(40)) {
    g.block("else");
  }
  g.line("end");
}

/// A few iterations, some of them at an end of the type, where the last step may overflow.
void numericLoop(Generator& g) {
  struct Start {
    const char* type;
    int from;
  };
  static constexpr std::array<Start, 6> edges{
      {{"u8", 250}, {"u8", 0}, {"s8", 122}, {"s8", -128}, {"u16", 65530}, {"int", 2147483642}}};
  const Start start = g.chance(25) ? edges.at(g.below(edges.size())) : Start{"int", 0};
  const int low = start.from + static_cast<int>(g.below(2));
  const std::string high = g.chance(30) && start.type == std::string_view("int") && start.from == 0
                               ? g.text("({int} & 3)")
                               : std::to_string(low + static_cast<int>(g.below(5)));
  const std::string name = g.fresh("i");
  g.line("var {0} {1} = 0;", {start.type, name});
  auto inner = looping(g.context);
  inner.jumps.push_back("{break|continue}/" + name + ";");
  const std::string header =
      g.text("loop{|||||||/4} {0} in {[|[|]}{1} {->|->|<-} {2}{]|[}{||, 2} do", {name, std::to_string(low), high});
  g.scope(header, inner, [&] {
    g.declare({Kind::Counter, name, start.type});
    g.line("emit O({0} as int);", {name});
    g.statements();
  });
  g.line("end");
  g.declare({Kind::Number, name, start.type});
}

void option(Generator& g) {
  if (const auto found = g.find(Kind::Option); !found.name.empty() && g.chance(75)) {
    g.line("{{0} = {int};|{0} = _;|if {0}? then emit O({0}!); end|emit O({0}? as int);}", {found.name});
    return;
  }
  const std::string name = g.fresh("o");
  g.line("var int? {0}{| = {int}};", {name});
  g.declare({Kind::Option, name});
}

void declareVector(Generator& g) {
  const std::string name = g.fresh("v");
  g.line("var[{4|4*||*}] int {0} = [{|{int}|{int}, {int}, {int}}];", {name});
  g.declare({Kind::Vector, name});
}

void useVector(Generator& g) {
  const auto vector = g.find(Kind::Vector);
  if (vector.name.empty()) {
    return;
  }
  g.line(g.pick({"if ${0} < 4 then {0} = {0} .. [{#99}]; end", "if ${0} < 3 then {0} = {0} .. [{mark}, {mark}]; end",
                 "if ${0} > 0 then ${0} = ${0} - 1; end", "if ${0} > 0 then {0}[${0} - 1] = {0}[0] + 1; end",
                 "if ${0} > 1 then emit O({0}[{#2}]); end",
                 "if ${0} > 0 then emit O({0}[{${0} - 1|({int} & 1) as usize}]); end", "emit O(${0} as int);"}),
         {vector.name});
}

void requirePoint(Generator& g) {
  g.require("data Point with\n    var int x;\n    var int y = 7;\n    event int moved;\nend");
}

void record(Generator& g) {
  requirePoint(g);
  const auto other = g.find(Kind::Record);
  if (!other.name.empty() && g.chance(50)) {
    const auto target = g.find(Kind::Record);
    g.line("{{0} = {1}|{0} = val Point({int}, _, _)|emit O({0}.x + {1}.y)};", {target.name, other.name});
    return;
  }
  const std::string name = g.fresh("d");
  g.line("var Point {0} = val Point({int}, {_|{int}}, _);", {name});
  g.declare({Kind::Record, name});
  g.declare({Kind::Number, name + ".x"});
  g.declare({Kind::Event, name + ".moved"});
}

void dispatch(Generator& g) {
  requireShapes(g);
  g.require("code/call/dynamic Area (var&/dynamic Shape s) -> int do\n    escape s.size;\nend");
  g.require("code/call/dynamic Area (var&/dynamic Shape.Box s) -> int do\n"
            "    escape s.size + s.depth;\nend");
  if (const auto shape = g.find(Kind::Shape); !shape.name.empty()) {
    g.line("emit O({call/dynamic Area(&{0})|({0} is Shape.Box) as int|{0} as int});", {shape.name});
  } else {
    declareShape(g);
  }
}

/// The events of its elements must keep their waiters as it grows.
void vectorOfRecords(Generator& g) {
  requirePoint(g);
  const std::string name = g.fresh("ds");
  g.line("var Point {0}_ = val Point({int}, _, _);", {name});
  g.line("var[{3||}] Point {0} = [{0}_];", {name});
  g.line("spawn do await {input}; {0} = {0} .. [{0}_, {0}_]; end", {name});
  g.declare({Kind::Number, name + "[0].x"});
  g.declare({Kind::Event, name + "[0].moved"});
}

void printNumber(Generator& g) {
  g.require("native _printf;");
  g.line("_printf(\"{mark} %d\\n\", {int});");
}

constexpr std::array<StatementKind, 16> kinds{{
    {"basics", 7, Power::Computes, observe},
    {"basics", 2, Power::Computes, declareNumber},
    {"basics", 4, Power::Computes, assign},
    {"basics", 2, Power::Computes, conditional},
    {"arithmetic", 1, Power::Computes, alias},
    {"loops", 3, Power::Computes, numericLoop},
    {"options", 2, Power::Computes, option},
    {"vectors", 1, Power::Owns, declareVector},
    {"vectors", 4, Power::Computes, useVector},
    {"data", 2, Power::Awaits, record},
    {"data", 1, Power::Computes, dispatch},
    {"data", 1, Power::Awaits, vectorOfRecords},
    {"arithmetic", 1, Power::Computes, printNumber},
    {"vectors", 1, Power::Owns, reservedVector},
    {"calls", 1, Power::Emits, implementedOutput},
    {"calls", 1, Power::Awaits, declareFunction},
}};

} // namespace

void requireShapes(Generator& g) {
  g.require("data Shape with var int size; end");
  g.require("data Shape.Box with var int depth; end");
}

void declareShape(Generator& g) {
  const std::string name = g.fresh("shape");
  g.line("{var Shape {0}_ = val Shape({int})|var Shape.Box {0}_ = val Shape.Box({int}, {mark})};", {name});
  g.line("var& Shape {0} = &{0}_;", {name});
  g.declare({Kind::Shape, name});
}

void declareFunction(Generator& g) {
  const std::string name = g.fresh("Fun");
  const std::string parameter = g.fresh("a");
  auto inner = sealed(g.context, Power::Computes);
  inner.jumps = {"escape {int};"};
  ++inner.codeDepth;
  g.scope("code/call " + name + " (var int " + parameter + ") -> int do", inner, [&] {
    g.declare({Kind::Number, parameter});
    g.statements();
    g.line("escape {int};");
  });
  g.line("end");
  g.declare({Kind::Function, name});
}

std::span<const StatementKind> dataStatements() { return kinds; }

} // namespace ceuc::fuzz
