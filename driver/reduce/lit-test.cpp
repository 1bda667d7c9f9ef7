#include "driver/reduce/lit-test.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace ceuc::testing {
namespace {

/// The words, each after a space, so that neither lit nor the shell reads anything into them.
template <class Words> std::string quoted(const Words& words) {
  std::string text;
  for (const llvm::StringRef word : words) {
    const bool plain = !word.empty() && llvm::all_of(word, [](char c) {
      return llvm::isAlnum(c) || llvm::StringRef("-_=:,./+").contains(c);
    });
    text += plain ? " " : " '";
    for (const char c : word) {
      text += c == '\'' ? "'\\''" : c == '%' ? "%%" : std::string(1, c == '\n' ? ' ' : c);
    }
    text += plain ? "" : "'";
  }
  return text;
}

llvm::SmallVector<llvm::StringRef> linesOf(llvm::StringRef text) {
  llvm::SmallVector<llvm::StringRef> lines;
  text.split(lines, '\n');
  if (lines.back().empty()) {
    lines.pop_back();
  }
  return lines;
}

std::string writeScript(const TestCase& test) {
  if (test.inputs.empty()) {
    return "// RUN: printf '' > %t.inputs\n";
  }
  return "// RUN: printf '%%s\\n'" + quoted(linesOf(test.inputs)) + " > %t.inputs\n";
}

std::string checksOf(llvm::StringRef transcript) {
  std::string checks = "// CHECK: # ceuc trace 1\n";
  for (const llvm::StringRef line : linesOf(transcript)) {
    const bool special = line.contains("{{") || line.contains("[[");
    checks += line.empty()          ? "// CHECK-EMPTY:\n"
              : line.trim().empty() ? "// CHECK-NEXT: {{.*}}\n"
                                    : ((special ? "// CHECK-NEXT{LITERAL}: " : "// CHECK-NEXT: ") + line + "\n").str();
  }
  return checks + "// CHECK-NOT: {{.}}\n";
}

} // namespace

std::string litTestOf(const TestCase& test, const Verdict& verdict, llvm::ArrayRef<std::string> flags) {
  const std::string compile = "%ceuc %s" + quoted(flags) + (verdict.trial.tuned ? "" : " -O0") + " --verify-each";
  if (verdict.kind != Verdict::Kind::Diverges) {
    const std::string backend = verdict.trial.backend == "interp" ? "c" : verdict.trial.backend;
    // A case that crashes the parser or a check may be no valid program, and may then be rejected.
    return "// `" + verdict.culprit + "` copes with this program.\n// RUN: " + compile + " --backend=" + backend +
           " -o - > %t.out || test $? -eq 1\n" + test.program;
  }
  return "// `" + verdict.culprit + "` keeps what this program does.\n" + writeScript(test) +
         "// RUN: %expect-status " + std::to_string(verdict.status) + " " + compile +
         " --run --check-passes \\\n// RUN:   --backend=" + verdict.trial.backend +
         " --inputs=%t.inputs --trace=- | FileCheck %s --match-full-lines\n" + test.program +
         checksOf(verdict.transcript);
}

std::string litTestOf(const TestCase& test, llvm::ArrayRef<std::string> command) {
  return "// The command finds no fault with this program.\n" + writeScript(test) + "// RUN: not" + quoted(command) +
         " %s %t.inputs\n" + test.program;
}

} // namespace ceuc::testing
