// Structs and unions.
#include "backends/c/interface.hpp"

#include "ceuc/traverse.hpp"

namespace ceuc::c {

std::string forwardDeclaration(const Unit& unit, const Record& record) {
  const llvm::StringRef name = unit.names.of(record.name);
  return record.foreign ? "" : ("typedef " + spelling(record.kind) + " " + name + " " + name + ";\n").str();
}

void Records::require(const Node* tree, std::string& text) {
  if (const auto* record = as<RecordType>(tree)) {
    define(*unit.recordOf.lookup(record->record), text);
  } else if (const auto* pointer = as<PointerType>(tree)) {
    if (is<ArrayType>(pointer->target)) { // C wants the elements' size, even there
      require(pointer->target, text);
    }
  } else if (!is<FunctionType>(tree)) {
    forEachChild(*tree, [&](const Node& child) { require(&child, text); });
  }
}

void Records::define(const Record& record, std::string& text) {
  if (record.foreign || !seen.insert(&record).second) {
    return;
  }
  std::string fields;
  for (const Stmt* declaration : record.fields) {
    const auto& field = the<Var>(declaration);
    require(field.type, text);
    fields += "  " + exps.declaration(field.type, unit.names.of(field.name).str()) + ";\n";
  }
  // A value in a `data` hierarchy is reached through pointers to its supertypes.
  const bool hasTag = !record.fields.empty() && declaredBy(record.fields.front())->name == "_enum";
  text += (spelling(record.kind) + (hasTag ? " CEU_MAY_ALIAS " : " ") + unit.names.of(record.name) + " {\n" +
           (fields.empty() ? "  char nothing;\n" : fields) + "};\n")
              .str();
}

} // namespace ceuc::c
