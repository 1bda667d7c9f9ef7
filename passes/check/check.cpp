#include "passes/check/check.hpp"

#include <llvm/ADT/StringExtras.h>

namespace ceuc {
inline namespace checks {

bool StatementCheck::hasErrors() const {
  const auto promotes = [](llvm::StringRef flag) { return flag.startswith("error"); };
  return compilation.diagnostics.hasErrors() &&
         (holds<ErrorType>(&program()) || llvm::none_of(compilation.options.values("W"), promotes));
}

Loc StatementCheck::headOf(const Node& statement) const {
  const llvm::StringRef line = compilation.sources.text(statement.loc).split('\n').first.rtrim();
  return {statement.loc.begin, statement.loc.begin + static_cast<uint32_t>(line.size())};
}

std::string StatementCheck::wordFor(const Stmt& statement) const {
  llvm::StringRef text = statement.form->format;
  if (statement.form->has(Repeats) && statement.loc) {
    text = compilation.sources.text(statement.loc);
    text = text.split('\n').first.take_while([](char c) { return llvm::isAlpha(c); });
    text = text == "every" || text == "for" || text == "while" ? text : "loop";
  }
  text.consume_front("{targets=}");
  text = is<Finalize>(&statement) ? "finalize" : text;
  return "`" + text.take_while([](char c) { return llvm::isAlpha(c) || c == '/'; }).str() + "`";
}

std::string quoted(const Symbol* symbol) { return "`" + symbol->name.str() + "`"; }

Symbol* labelOf(const Stmt& statement) {
  for (const FieldInfo& field : statement.form->fields) {
    if ((field.shape == Shape::Def || field.shape == Shape::Use) && llvm::StringRef(field.name) == "label") {
      return valueOf<Def>(statement, field);
    }
  }
  return nullptr;
}

const Symbol* rootVariable(const Exp* exp) {
  const auto* name = as<Name>(rootOf(exp));
  return name != nullptr ? name->symbol : nullptr;
}

const Exp* asWritten(const Exp* exp) {
  while (is<Some>(exp) || (is<Cast>(exp) && the<Cast>(exp).implicit)) {
    exp = baseOf(exp);
  }
  return exp;
}

bool needsInitialization(const Type* type) {
  if (const auto* vector = as<VectorType>(type)) {
    return is<NativeType>(vector->element);
  }
  if (const auto* handle = as<HandleType>(type)) {
    return !handle->optional;
  }
  return !is<OptionType, EventType, PoolType, ErrorType>(type);
}

} // namespace checks
} // namespace ceuc
