// Random expressions. Each is a name, a literal or in parentheses, so it can be any operand.
#include "ceuc/generator.hpp"

namespace ceuc {

std::string Generator::operand(std::string_view type) {
  const Entity variable = find(chance(25) ? Kind::Counter : Kind::Number);
  if (!variable.name.empty() && chance(75)) {
    return variable.type == type ? variable.name : text("({0} as {1})", {variable.name, type});
  }
  if (const Entity function = find(Kind::Function); !function.name.empty() && chance(30)) {
    return text("((call {0}({#9})) as {1})", {function.name, type});
  }
  const std::string literal = favours("arithmetic") && chance(40)
                                  ? pick({"127", "128", "255", "32767", "65535", "2147483647", "(-1)", "(-128)"})
                                  : text("{#10}");
  return type == "int" ? literal : text("({0} as {1})", {literal, type});
}

std::string Generator::number(std::string_view type, unsigned depth) {
  if (depth == 0 || chance(40)) {
    return operand(type);
  }
  const std::string left = number(type, depth - 1);
  if (!favours("arithmetic")) {
    return text("({0} {+|+|-|*} {1})", {left, operand(type)});
  }
  const std::string right = number(type, depth - 1);
  switch (below(8)) {
  case 0: return text("({0} {/|%} (({1} & 7) + 1))", {left, right});
  case 1: return text("({0} {<<|>>} {1})", {left, right});
  case 2: return text("(({0} as {u8|s8|u16|s16|u32|s64|u64}) as {1})", {left, type});
  case 3: return text("{({-|~}{0})|((({0} as real) * 1.5) as {1})}", {left, type});
  default: return text("({0} {1} {2})", {left, pick({"+", "-", "*", "&", "|", "^"}), right});
  }
}

std::string Generator::condition(unsigned depth) {
  if (depth > 0 && chance(20)) {
    return text("{({0} and {1})|({0} or {1})|(not {0})}", {condition(0), condition(0)});
  }
  if (chance(40)) {
    return text("(({0} & 1) == {#2})", {operand("int")});
  }
  return text("({0} {<|<=|>|>=|!=|==} {1})", {number("int", depth), operand("int")});
}

} // namespace ceuc
