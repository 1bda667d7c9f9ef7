// warn-unused: Typed
//
//   event none done;     // warning: `done` is never used
//
// Warns of each declaration that nothing names. An assignment counts as a use, even the first.
//
// An included file is a library, and no program uses all of one: there only variables are reported.
#include "passes/check/check.hpp"

#include <llvm/ADT/BitVector.h>
#include <llvm/ADT/StringSet.h>

namespace ceuc {
namespace {

struct WarnUnused : StatementCheck {
  using StatementCheck::StatementCheck;

  const Stmt* replace(const Program& program) {
    if (hasErrors()) {
      return &program;
    }
    used.resize(compilation.symbolCount);
    walk(&program, [this](const Node& node) { return note(node); });
    for (const Node* declaration : declarations) {
      check(*declaration, declaredBy(declaration));
    }
    return &program;
  }

private:
  bool note(const Node& node) {
    if (const auto* name = as<NativeName>(&node)) {
      usedNatives.insert(name->name);
    } else if (const auto* type = as<NativeType>(&node)) {
      usedNatives.insert(type->name);
    } else if (declaredBy(&node) != nullptr) {
      declarations.push_back(&node);
    }
    forEachSymbol(node, [this](const Symbol* symbol, Shape shape) {
      if (shape == Shape::Use && symbol != nullptr) {
        used.set(symbol->id);
      }
    });
    return true;
  }

  /// Dispatch uses a variant of a code, and its dynamic parameters.
  bool isUsed(const Node& declaration, const Symbol* symbol) const {
    return used.test(symbol->id) || symbol->kind == SymbolKind::Field ||
           (is<NativeDeclaration>(&declaration) && usedNatives.contains(symbol->name.drop_front())) ||
           (is<Code>(&declaration) && the<Code>(&declaration).variantOf != nullptr) ||
           (is<Parameter>(&declaration) && the<Parameter>(&declaration).dynamic);
  }

  void check(const Node& declaration, const Symbol* symbol) {
    if (!isUsers(symbol) || isUsed(declaration, symbol)) {
      return;
    }
    const SourceFile* file = compilation.sources.fileOf(symbol->loc);
    const bool isLibrary = file == nullptr || file->name != compilation.sources.files().front().name;
    if (!isLibrary || (is<Var, Parameter>(&declaration) && file != nullptr && !file->internal)) {
      const char* name = is<Code>(&declaration)                ? "unused-code"
                         : is<NativeDeclaration>(&declaration) ? "unused-native"
                                                               : "unused";
      warning(symbol->loc, name, quoted(symbol) + " is declared, but never used");
    }
  }

  std::vector<const Node*> declarations;
  llvm::BitVector used;
  llvm::StringSet<> usedNatives;
};

} // namespace

CEU_PASS(WarnUnused, "warn-unused", "Warns of declarations that are never used.");

} // namespace ceuc
