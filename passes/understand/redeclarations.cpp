#include "passes/understand/redeclarations.hpp"

#include "ceuc/forms/surface.hpp"
#include "ceuc/typing.hpp"
#include "passes/understand/signatures.hpp"

namespace ceuc::understand {
namespace {

std::string differenceOf(const Code& code, const Code& earlier) {
  return understand::differenceOf(code, earlier, [](const Type*, const Type*) { return false; });
}

/// `none` and `(none)` both spell an event with no values.
List<Type> payloadOf(const Type* event) {
  const List<Type> payload = is<EventType>(event) ? the<EventType>(event).payload : List<Type>();
  return payload.size() == 1 && is<NoneType>(payload.front()) ? List<Type>() : payload;
}

} // namespace

void Redeclarations::addCode(const Code& code) {
  families[code.variantOf != nullptr ? code.variantOf : code.name].push_back(code);
  if (code.body != nullptr) {
    withBody[code.name] = code.name->loc;
  }
}

bool Redeclarations::joinCode(Code& code, Symbol* first) {
  const std::vector<Code>& family = families[first];
  for (const Code& earlier : family) {
    if (!differenceOf(code, earlier).empty()) {
      continue;
    }
    if (code.body == nullptr) {
      return false;
    }
    if (!withBody.try_emplace(earlier.name, code.name->loc).second) {
      reportMismatch(code, earlier);
      return true;
    }
    code.name = earlier.name;
    code.variantOf = earlier.variantOf;
    return true;
  }
  if (isDynamic(code) && isDynamic(family.front())) {
    code.variantOf = first;
    addCode(code);
  } else {
    reportMismatch(code, family.front());
  }
  return true;
}

void Redeclarations::reportMismatch(const Code& code, const Code& earlier) {
  const llvm::StringRef name = code.name->name;
  if (hasBody(earlier.name) && code.body != nullptr) {
    builder.error(code.name->loc, "redeclared", "`" + name + "` has a body already")
        .note(withBody.lookup(earlier.name), "the first body is here");
    return;
  }
  builder
      .error(code.name->loc, "prototype-mismatch",
             "`" + name + "` differs from its earlier declaration in " + differenceOf(code, earlier))
      .note(earlier.name->loc, "the earlier declaration is here");
}

bool Redeclarations::isNewEvent(const Symbol& event, const Type* type, const Symbol* earlier) {
  if (earlier == nullptr) {
    return true;
  }
  const List<Type> mine = payloadOf(type);
  const List<Type> theirs = payloadOf(earlier->type);
  const bool matches = std::equal(mine.begin(), mine.end(), theirs.begin(), theirs.end(), same);
  if (earlier->kind != SymbolKind::Output || event.kind != SymbolKind::Output ||
      !(matches || holds<ErrorType>(type) || holds<ErrorType>(earlier->type))) {
    const char* kind = earlier->kind == SymbolKind::Input ? "input" : "output";
    builder
        .error(event.loc, "redeclared",
               "`" + event.name + "` is declared already, as an " + kind + " of " + quoted(earlier->type))
        .note(earlier->loc, "the host knows just one `" + event.name + "`, which is declared here");
  }
  return false;
}

void Redeclarations::addBody(const Symbol& output, Loc loc) {
  if (!withBody.try_emplace(&output, loc).second) {
    builder.error(loc, "redeclared", "`" + output.name + "` has a body already")
        .note(withBody.lookup(&output), "the first body is here");
  }
}

Symbol* Redeclarations::findField(const Symbol* data, llvm::StringRef name) const {
  for (; data != nullptr; data = parents.lookup(data)) {
    if (Symbol* field = fields.lookup({data, name})) {
      return field;
    }
  }
  return nullptr;
}

const Stmt* Redeclarations::joinFields(const Data& data) {
  parents[data.name] = data.parent;
  Stmts own;
  for (const Stmt* statement : data.fields) {
    const auto& field = the<Var>(statement);
    const llvm::StringRef name = field.name->name;
    const Symbol* earlier = findField(data.name, name);
    if (earlier == nullptr) {
      fields[{data.name, name}] = field.name;
      own.push_back(statement);
    } else if (fields.count({data.name, name}) != 0 || !same(field.type, earlier->type)) {
      builder.error(field.name->loc, "redeclared", "`" + data.name->name + "` has a field `" + name + "` already")
          .note(earlier->loc, "it is declared here; a subtype may repeat it with the same type, for a new default");
    }
  }
  Stmts defaults;
  for (const Stmt* statement : data.defaults) {
    const auto& preset = the<FieldDefault>(statement);
    defaults.push_back(builder.with(preset, &FieldDefault::field, findField(data.name, preset.field->name)));
  }
  return builder.make<Data>(data.name, data.parent, data.abstract, data.number, own, defaults);
}

} // namespace ceuc::understand
