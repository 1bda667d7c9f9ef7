// The options about diagnostics, and the pages that `--explain` prints.
#include "ceuc/suggest.hpp"
#include "ceuc/system.hpp"
#include "driver/diagnostics/verify.hpp"

#include <llvm/Support/Path.h>
#include <llvm/Support/raw_ostream.h>

namespace ceuc {
namespace {

std::vector<llvm::StringRef> diagnosticNames() {
  std::vector<llvm::StringRef> names = embeddedUnder("diagnostics/");
  for (llvm::StringRef& name : names) {
    name = llvm::sys::path::stem(name);
  }
  llvm::sort(names);
  return names;
}

llvm::Expected<int> explain(const Registry& registry, const Options& options) {
  const llvm::StringRef name = options.value("explain").trim("[]");
  if (const llvm::StringRef page = registry.explanation(name); !page.empty()) {
    llvm::outs() << (page.startswith("# ") ? "" : "# " + name.str() + "\n\n") << page.rtrim() << '\n';
    return Succeeded;
  }
  Suggestion suggestion(name);
  for (const llvm::StringRef known : diagnosticNames()) {
    suggestion.consider(known);
  }
  return failure(BadUsage,
                 "there is no diagnostic `" + name + "`" + suggestion.orElse("; --list-diagnostics names them"));
}

llvm::Expected<int> listDiagnostics(const Registry& /*registry*/, const Options& /*options*/) {
  for (const llvm::StringRef name : diagnosticNames()) {
    llvm::outs() << name << '\n';
  }
  return Succeeded;
}

} // namespace

void addDiagnosticOptions(Registry& registry) {
  const std::string group = "Messages";
  registry.option({"explain", "NAME", "Print the rule behind a message, with a wrong and a right example", group});
  registry.option({"list-diagnostics", "", "List the names of errors and warnings", group});
  registry.option({"diagnostics", "text|json", "How to print messages; json gives one object a line", group});
  registry.option(
      {"verify-diagnostics", "", "Check the messages against `// expected-error {{text}}` comments", group});
  registry.action({"explain", explain});
  registry.action({"list-diagnostics", listDiagnostics});
  registry.action({"verify-diagnostics", verifyDiagnostics});
}

} // namespace ceuc
