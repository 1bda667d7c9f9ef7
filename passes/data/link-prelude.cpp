// Compiles a file of the prelude to low forms, and copies into a program just the declarations that it needs.
#include "ceuc/languages/understand.hpp"
#include "ceuc/pass.hpp"
#include "ceuc/prelude.hpp"
#include "ceuc/registry.hpp"

#include <llvm/ADT/SetVector.h>
#include <llvm/ADT/StringSwitch.h>
#include <llvm/Support/ErrorHandling.h>

#include <optional>

namespace ceuc {

CEU_LANGUAGE(Linkable, "a file of the prelude", Extends<Typed, Minus<Code, CallCode, Data, DataType>, PreludeForms>);

namespace {

/// The prelude uses so little of Céu that one pass lowers it.
struct LowerPrelude : Pass<Typed, Linkable> {
  using Pass::Pass;

  const Type* rewrite(const DataType& type) { return make<RecordType>(type.data); }
  const Stmt* rewrite(const Data& data) {
    data.name->kind = SymbolKind::Record;
    const bool foreign = data.name->name.startswith("Tceu_");
    return make<Record>(data.name, RecordKind::Struct, data.fields, foreign ? data.name->name.lower() : "", foreign);
  }
  const Stmt* rewrite(const Code& code) {
    code.name->kind = SymbolKind::Function;
    return make<Function>(code.name, code.parameters, code.type, code.body);
  }
  const Stmt* rewrite(const Escape& escape) { return make<Return>(escape.value); }
  const Exp* rewrite(const CallCode& call) { return typed<Call>(call.type, call.code, call.arguments); }
  const Exp* rewrite(const Outer& outer) { return outer.value; }

  const Exp* rewrite(const NativeCall& call) {
    const auto* callee = as<NativeName>(call.callee);
    const auto op = llvm::StringSwitch<std::optional<HostOp>>(callee != nullptr ? callee->name : "")
                        .Case("ceu_reallocate", HostOp::Reallocate)
                        .Case("ceu_free", HostOp::Free)
                        .Case("ceu_move", HostOp::Move)
                        .Default(std::nullopt);
    if (!op) {
      return &call;
    }
    Exps arguments;
    for (const Exp* argument : call.arguments) {
      arguments.push_back(cast(argument, is<PointerType>(argument->type) ? pointerTo(noneType()) : usizeType()));
    }
    return make<HostCall>(*op, arguments);
  }
};

/// The declarations of the files that have been compiled, by file and name.
struct CompiledFiles {
  static constexpr const char* key = "prelude";
  llvm::StringMap<llvm::StringMap<const Stmt*>> files;
};

const llvm::StringMap<const Stmt*>& compiled(Compilation& compilation, llvm::StringRef file) {
  auto [entry, isNew] = compilation.caches.get<CompiledFiles>().files.try_emplace(file);
  if (isNew) {
    const Program* tree =
        compilation.registry.hooks<PreludeHooks>().understand(compilation, ("prelude/" + file + ".ceu").str());
    for (const Stmt* statement : statementsOf(detail::runPass<LowerPrelude>(compilation, *tree)->body)) {
      if (is<Function, Record, Var>(statement)) {
        declaredBy(statement)->internal = true;
        entry->second[declaredBy(statement)->name] = statement;
      }
    }
  }
  return entry->second;
}

} // namespace

const Stmt* Prelude::declaration(llvm::StringRef name) {
  if (const Stmt* known = linked.lookup(name)) {
    return known;
  }
  const auto& source = compiled(pass.compilation, fileName);
  if (!std::exchange(searched, true)) {
    for (const Stmt* statement : statementsOf(pass.program().body)) {
      const Symbol* declared = declaredBy(statement);
      if (declared != nullptr && declared->internal && source.count(declared->name) != 0) {
        linked[declared->name] = statement;
      }
    }
    return declaration(name);
  }
  if (source.count(name) == 0) {
    llvm::report_fatal_error("the prelude's file `" + fileName + "` has no `" + name + "`");
  }

  // What the program has already keeps its symbols. The rest is copied in one go, as it may be recursive.
  Renaming renaming;
  llvm::SetVector<const Stmt*> missing;
  missing.insert(source.lookup(name));
  const auto need = [&](Symbol* used, Shape /*shape*/) {
    const Stmt* wanted = source.lookup(used->name);
    if (declaredBy(wanted) != used || renaming.count(used) != 0) {
      return;
    }
    const Stmt* present = linked.lookup(used->name);
    if (present == nullptr) {
      missing.insert(wanted);
      return;
    }
    renaming[used] = declaredBy(present);
    if (const auto* record = as<Record>(wanted)) {
      for (const Stmt* member : record->fields) {
        renaming[declaredBy(member)] = field(used->name, declaredBy(member)->name);
      }
    }
  };
  for (size_t i = 0; i < missing.size(); ++i) { // NOLINT(modernize-loop-convert): it grows meanwhile
    walk(missing[i], [&](const Node& node) {
      forEachSymbol(node, need);
      if (node.form->sort == Sort::Exp) {
        forEach<RecordType>(static_cast<const Exp&>(node).type,
                            [&](const RecordType& type) { need(type.record, Shape::Use); });
      }
      return true;
    });
  }
  const Stmt* copies = clone(pass, pass.block(missing.getArrayRef()), renaming);
  for (const Stmt* copy : llvm::reverse(statementsOf(copies))) {
    linked[declaredBy(copy)->name] = copy;
    pass.addGlobal(copy);
  }
  return linked.lookup(name);
}

Symbol* Prelude::symbol(llvm::StringRef name) { return declaredBy(declaration(name)); }

const Exp* Prelude::call(llvm::StringRef function, List<Exp> arguments) {
  const auto& callee = the<Function>(declaration(function));
  assert(callee.parameters.size() == arguments.size());
  Exps converted;
  for (const auto& [argument, parameter] : llvm::zip(arguments, callee.parameters)) {
    converted.push_back(pass.cast(argument, the<Parameter>(parameter).type));
  }
  return pass.typed<Call>(callee.type, callee.name, converted);
}

const Type* Prelude::type(llvm::StringRef record) { return pass.make<RecordType>(symbol(record)); }

Symbol* Prelude::field(llvm::StringRef record, llvm::StringRef name) {
  for (const Stmt* member : the<Record>(declaration(record)).fields) {
    if (declaredBy(member)->name == name) {
      return declaredBy(member);
    }
  }
  llvm::report_fatal_error("the prelude's record `" + record + "` has no field `" + name + "`");
}

} // namespace ceuc
