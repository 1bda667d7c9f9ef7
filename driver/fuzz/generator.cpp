// The frame of a generated program: its choices, scopes, patterns and input script.
#include "ceuc/generator.hpp"

#include "driver/fuzz/statements.hpp"

#include <algorithm>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <map>
#include <utility>

namespace ceuc {
namespace {

constexpr unsigned maxIndent = 6;

/// The place of the first `wanted` outside nested braces, or the end.
size_t findUnnested(std::string_view text, char wanted) {
  unsigned depth = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    if (depth == 0 && text[at] == wanted) {
      return at;
    }
    depth += text[at] == '{' ? 1 : 0;
    depth -= text[at] == '}' ? 1 : 0;
  }
  return text.size();
}

} // namespace

Generator::Generator(uint64_t seed, std::span<const StatementKind> extraKinds) : state(seed) {
  for (auto table : {fuzz::dataStatements(), fuzz::controlStatements(), fuzz::instanceStatements(), extraKinds}) {
    kinds.insert(kinds.end(), table.begin(), table.end());
  }

  std::map<std::string_view, unsigned> factors{{"basics", 2}};
  for (StatementKind& kind : kinds) {
    auto [entry, isNew] = factors.try_emplace(kind.feature, 0);
    if (isNew) {
      const unsigned roll = below(10);
      entry->second = roll < 3 ? 5 : static_cast<unsigned>(roll < 6);
      if (roll < 3) {
        favoured.insert(kind.feature);
      }
    }
    kind.weight *= entry->second;
  }
}

// SplitMix64, since the standard distributions differ between libraries.
unsigned Generator::below(unsigned limit) {
  uint64_t bits = state += 0x9e3779b97f4a7c15U;
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
  return static_cast<unsigned>((bits ^ (bits >> 31U)) % limit);
}

std::string Generator::pick(Arguments choices) { return std::string(choices.begin()[below(choices.size())]); }

std::string Generator::fresh(std::string_view prefix) { return std::string(prefix) + std::to_string(++names); }

bool Generator::favours(std::string_view feature) const { return favoured.contains(feature); }

std::string Generator::text(std::string_view pattern, Arguments arguments) {
  std::string result;
  for (size_t open = pattern.find('{'); open != std::string_view::npos; open = pattern.find('{')) {
    result += pattern.substr(0, open);
    pattern.remove_prefix(open + 1);
    const size_t close = findUnnested(pattern, '}');
    result += fill(pattern.substr(0, close), arguments);
    pattern.remove_prefix(std::min(close + 1, pattern.size()));
  }
  return result.append(pattern);
}

std::string Generator::fill(std::string_view hole, Arguments arguments) {
  std::vector<std::string_view> choices;
  for (size_t bar = findUnnested(hole, '|'); bar < hole.size(); bar = findUnnested(hole, '|')) {
    choices.push_back(hole.substr(0, bar));
    hole.remove_prefix(bar + 1);
  }
  if (!choices.empty()) {
    choices.push_back(hole);
    return text(choices[below(choices.size())], arguments);
  }
  if (llvm::isDigit(hole.front())) {
    return std::string(arguments.begin()[hole.front() - '0']);
  }
  if (hole.front() == '#') {
    return std::to_string(below(std::stoi(std::string(hole.substr(1)))));
  }
  if (hole == "mark") {
    return std::to_string(100 + ++marks);
  }
  if (hole == "bool") {
    return condition(1);
  }
  if (hole == "input") {
    if (chance(favours("timers") ? 60 : 10)) {
      return text("{10|20|20|30|50|(({int} & 3) * 10 + 10)}ms");
    }
    return pick({"A", "A", "B", "K"});
  }
  if (hole == "wait") {
    const Entity event = find(Kind::Event);
    return !event.name.empty() && chance(favours("events") ? 65 : 25) ? event.name : text("{input}");
  }
  return number(hole, favours("arithmetic") ? 3 : 1);
}

void Generator::line(std::string_view pattern, Arguments arguments) {
  const std::string filled = text(pattern, arguments);
  body.append(size_t{4} * indent, ' ').append(filled).push_back('\n');
  ++lines;
}

void Generator::scope(std::string_view header, Context inner, const Action& contents) {
  line(header);
  const auto visible = static_cast<ptrdiff_t>(entities.size());
  std::swap(context, inner);
  ++indent;
  contents();
  --indent;
  context = std::move(inner);
  entities.erase(entities.begin() + visible, entities.end());
}

void Generator::block(std::string_view header, Context inner) {
  scope(header, std::move(inner), [&] {
    statements();
    if (!context.jumps.empty() && chance(12)) {
      line(std::string(context.jumps[below(context.jumps.size())]));
    }
  });
}

void Generator::statements() {
  for (unsigned count = 1 + below(indent < 3 ? 4 : 3); count > 0; --count) {
    statement();
  }
}

void Generator::statement() {
  const unsigned before = lines;
  const auto weightOf = [&](const StatementKind& kind) { return kind.needs <= context.allows ? kind.weight : 0; };
  unsigned total = 0;
  for (const StatementKind& kind : kinds) {
    total += weightOf(kind);
  }
  while (lines == before && lines < budget && indent <= maxIndent) {
    unsigned roll = below(total);
    const StatementKind* kind = kinds.data();
    for (; roll >= weightOf(*kind); ++kind) {
      roll -= weightOf(*kind);
    }
    kind->write(*this);
  }
  if (lines == before) {
    line(context.allows == Power::Awaits ? "{await {wait}|emit O({mark})};" : "emit O({mark});");
  }
}

void Generator::require(std::string_view declaration) {
  if (!llvm::is_contained(required, declaration)) {
    required.emplace_back(declaration);
  }
}

void Generator::declare(Entity entity) {
  entity.codeDepth = context.codeDepth;
  entities.push_back(std::move(entity));
}

Generator::Entity Generator::find(Kind kind, std::string_view type) {
  Entity found{kind, ""};
  unsigned seen = 0;
  for (const Entity& entity : entities) {
    if (entity.kind != kind || (!type.empty() && entity.type != type) || (entity.throws && !context.catches) ||
        llvm::is_contained(context.hidden, entity.name)) {
      continue;
    }
    if (below(++seen) == 0) {
      found = entity;
    }
  }
  const bool isStorage = kind != Kind::Function && kind != Kind::Code;
  if (seen > 0 && isStorage && found.codeDepth < context.codeDepth) {
    found.name.insert(0, "outer.");
  }
  return found;
}

std::string Generator::script() {
  std::string steps;
  for (unsigned count = 6 + below(14); count > 0; --count) {
    if (chance(favours("pauses") ? 25 : 3)) {
      steps += text("P {true|false}\n");
    }
    if (chance(favours("timers") ? 50 : 20)) {
      steps += text("{5|10|10|15|20|35|70}ms\n");
    } else {
      steps += text("{A|A|B|K {#9}}\n");
    }
  }
  return steps + "END\n";
}

TestCase Generator::generate() {
  for (const char* event :
       {"input none A;", "input none B;", "input int K;", "input bool P;", "input none END;", "output int O;"}) {
    require(event);
  }
  budget = 25 + below(25);
  fuzz::declareGlobals(*this);
  const unsigned branches = 1 + below(3);
  for (unsigned branch = 0; branch < branches; ++branch) {
    budget = lines + 8 + below(50 / branches);
    scope(branch == 0 ? "par/or do" : "with", context, [&] {
      statements();
      statements();
      line("await FOREVER;");
    });
  }
  scope("with", context, [&] { line("await END;"); });
  line("end");
  for (const Entity& entity : entities) {
    if (entity.kind == Kind::Number) {
      line("emit O({0} as int);", {entity.name});
    }
  }
  line("escape {int} & 63;");
  return {llvm::join(required, "\n") + "\n" + body, script()};
}

} // namespace ceuc
