// `--ext=pascalscript-loops`: what it registers, and how its forms are written.
#include "ceuc/builder.hpp"
#include "ceuc/printer.hpp"
#include "ceuc/reflect.hpp"
#include "extensions/pascalscript/forms.hpp"

#include <llvm/ADT/StringExtras.h>

namespace ceuc {

extern const PassInfo passLowerHeaderLoops;
extern const PassInfo passLowerInclusiveRanges;
extern const PassInfo passProveIndependence;
extern const PassInfo passOutlineChunks;
extern const PassInfo passLinkParallelRuntime;

namespace pascalscript {
namespace {

std::string withoutSemicolon(const Stmt* statement, Printer& out) {
  return llvm::StringRef(out.toString(statement)).rtrim(';').str();
}

void printList(List<Stmt> statements, Printer& out) {
  llvm::ListSeparator comma;
  for (const Stmt* statement : statements) {
    out.text(llvm::StringRef(comma) + withoutSemicolon(statement, out));
  }
}

} // namespace

const Type* typeOf(const LoopIndex& /*node*/, Builder& builder) { return builder.intType(); }

void print(const HeaderLoop& node, Printer& out) {
  out.format(node, "{testsLast?do/}loop{turns}{label} (");
  printList(node.declarations, out);
  out.format(node, "{declarations?; }{test}{steps?; }");
  printList(node.steps, out);
  out.format(node, ") do{body}end");
}

void print(const SourceLoop& node, Printer& out) {
  out.format(node, "loop{label} (");
  printList(node.declarations, out);
  out.format(node, "{declarations?; }");
  for (size_t i = 0; i < node.sources.size(); ++i) {
    out.text((i == 0 ? "" : ", ") + withoutSemicolon(node.variables[i], out) + " in ");
    out.child(node.sources[i]);
  }
  out.format(node, ") do{body}end");
}

void print(const Parallel& node, Printer& out) {
  out.childAs(node.loop, "loop", "loop/parallel(" + (node.threads != nullptr ? out.toString(node.threads) : "") + ")");
}

} // namespace pascalscript

void installPascalScriptLoops(Registry& registry) {
  using namespace pascalscript;
  registry.language<WithHeaders>();
  registry.language<WithInclusiveRanges>();
  registry.language<WithSplits>();
  registry.language<WithChunks>();
  addSyntax(registry);
  addTypes(registry);
  addMeanings(registry);

  registry.pass(passLowerHeaderLoops, {.before = "fold-constants", .role = Role::Check});
  registry.pass(passLowerInclusiveRanges, {.after = "fold-constants", .role = Role::Check});
  registry.pass(passProveIndependence, {.after = "warn-unused", .role = Role::Check});
  registry.pass(passOutlineChunks, {.before = "desugar-every"});
  registry.pass(passLinkParallelRuntime, {.when = [](const Compilation& each) { return each.backendName() == "c"; }});
}

} // namespace ceuc
