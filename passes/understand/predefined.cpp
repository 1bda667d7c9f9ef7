#include "passes/understand/predefined.hpp"

#include "ceuc/languages/understand.hpp"
#include "ceuc/registry.hpp"
#include "ceuc/typing.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringSet.h>

namespace ceuc::understand {
namespace {

using Table = decltype(TypingHooks::predefined);

const Stmt* data(Builder& builder, llvm::StringRef name, List<Stmt> fields = {}, List<Stmt> defaults = {}) {
  return builder.make<Data>(builder.symbol(name, SymbolKind::Data), nullptr, false, nullptr, fields, defaults);
}

const Stmt* exception(Builder& builder) {
  Symbol* message = builder.symbol("message", SymbolKind::Field, builder.pointerTo(builder.make<NativeType>("char")));
  const Stmt* preset = builder.make<FieldDefault>(message, builder.make<StringLiteral>("unspecified message"));
  return data(builder, "Exception", {builder.declare(message)}, {preset});
}

const Stmt* lock(Builder& builder) {
  Symbol* locked = builder.symbol("is_locked", SymbolKind::Field, builder.boolType());
  Symbol* unlocked = builder.symbol("ok_unlocked", SymbolKind::Field, builder.make<EventType>());
  const Stmt* preset = builder.make<FieldDefault>(locked, builder.make<BoolLiteral>(false));
  return data(builder, "Lock", {builder.declare(locked), builder.declare(unlocked)}, {preset});
}

Table::value_type native(const char* name) {
  return {name, {[name](Builder& builder) {
            return builder.make<NativeDeclaration>(builder.symbol(name, SymbolKind::Native), NativeMode::Nohold);
          }}};
}

Table coreTable() {
  const std::vector<const Form*> lua = {&LuaStatement::info, &LuaExpression::info, &LuaBlock::info};
  return {
      {"Exception", {exception, lua}},
      {"Exception.Lua", {[](Builder& builder) { return data(builder, "Exception.Lua"); }, lua}},
      {"Lock", {lock, {&Lock::info}}},
      native("_char"),
      native("_printf"),
      native("_ceu_assert"),
      native("_ceu_dbg_assert"),
  };
}

/// The names of types and natives that the program spells, and for `A.B` also `A`.
llvm::StringSet<> namesIn(const Program& program) {
  llvm::StringSet<> names;
  walk(&program, formSet<TypeName, Identifier, Data>(), [&](const Node& node) {
    llvm::StringRef name;
    if (const auto* type = as<TypeName>(&node)) {
      name = type->name;
    } else if (const auto* declaration = as<Data>(&node); declaration != nullptr) {
      name = declaration->name->name.substr(0, declaration->name->name.rfind('.') + 1);
    } else if (is<Identifier>(&node) && the<Identifier>(&node).name.startswith("_")) {
      name = the<Identifier>(&node).name;
    }
    for (; !name.empty() && names.insert(name).second && name.contains('.');) {
      name = name.rsplit('.').first;
    }
    return true;
  });
  return names;
}

} // namespace

Stmts predefinedFor(Builder& builder, const Program& program) {
  Table table = coreTable();
  llvm::append_range(table, builder.compilation.registry.hooks<TypingHooks>().predefined);
  const llvm::StringSet<> names = namesIn(program);
  const At nowhere(builder, {});
  Stmts declarations;
  for (const auto& [name, entry] : table) {
    const auto isHeld = [&](const Form* form) { return program.forms().contains(*form); };
    if (!names.contains(name) && llvm::none_of(entry.neededBy, isHeld)) {
      continue;
    }
    declarations.push_back(entry.declare(builder));
    declaredBy(declarations.back())->internal = true;
  }
  return declarations;
}

} // namespace ceuc::understand
