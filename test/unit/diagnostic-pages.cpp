// Each page that `--explain` prints is true: its wrong example draws the diagnostic, and its right one draws nothing.
#include "ceuc/compiler.hpp"

#include <gtest/gtest.h>
#include <llvm/Support/Path.h>

namespace ceuc {
namespace {

llvm::StringRef exampleUnder(llvm::StringRef page, llvm::StringRef heading) {
  return page.split(heading).second.split("```ceu\n").second.split("```").first;
}

/// An example may begin with a line `// flags: ...`.
CompileResult check(llvm::StringRef example, const std::string& name) {
  llvm::StringRef firstLine = example.split('\n').first;
  std::vector<std::string> flags = splitWords(firstLine.consume_front("// flags:") ? firstLine : "");
  if (!llvm::StringRef(name).startswith("unused")) {
    flags.insert(flags.end(), {"-Wno-unused", "-Wno-unused-code", "-Wno-unused-native"});
  }
  return compile(example, flags);
}

TEST(DiagnosticPages, ShowWhatTheyName) {
  unsigned examples = 0;
  for (const llvm::StringRef path : embeddedUnder("diagnostics/")) {
    const std::string name = llvm::sys::path::stem(path).str();
    const llvm::StringRef page = embedded(path);
    SCOPED_TRACE(name);

    if (exampleUnder(page, "## Wrong").empty()) {
      continue; // It is not about a program's text.
    }
    ++examples;
    const CompileResult wrong = check(exampleUnder(page, "## Wrong"), name);
    EXPECT_NE(wrong.messages.find("[" + name + "]"), std::string::npos) << wrong.messages;
    const CompileResult right = check(exampleUnder(page, "## Right"), name);
    EXPECT_EQ(right.status, Succeeded);
    EXPECT_EQ(right.messages, "");
  }
  EXPECT_GT(examples, 40U);
}

} // namespace
} // namespace ceuc
