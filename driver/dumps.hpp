// The dumps that a command line asks for.
#pragma once

#include "ceuc/compiler.hpp"
#include "ceuc/printer.hpp"

#include <llvm/ADT/StringSet.h>

namespace ceuc {

class Dumper {
public:
  /// Refuses a pass that the job does not run, and a format or a detail that does not exist.
  static llvm::Expected<Dumper> create(Compilation& compilation, const Job& job, llvm::raw_ostream& out);

  bool isAskedFor() const { return !points.empty(); }
  bool isDone() const { return seen > last; }
  /// Takes the job's own tree, and then the tree after each of its steps.
  llvm::Error see(const Program& program);
  /// Says so if `--dump-only` matched nothing.
  llvm::Error finish() const;

private:
  Dumper(Compilation& owner, const Job& work, llvm::raw_ostream& stream) : compilation(owner), job(work), out(stream) {}

  llvm::Error choosePoints();
  llvm::Error chooseDetails();
  llvm::Expected<size_t> pointAfter(llvm::StringRef pass) const;
  llvm::Expected<std::string> render(const Program& program, llvm::StringRef pass, std::vector<PrintedLine>& before);

  Compilation& compilation;
  const Job& job;
  llvm::raw_ostream& out;
  llvm::StringRef format;
  PrintOptions details;
  /// Point 0 is the job's own tree, and point N follows its Nth step.
  std::vector<bool> points;
  size_t last = 0;
  size_t seen = 0;
  bool all = false;
  bool printedAny = false;
  const Program* previousTree = nullptr;
  std::vector<PrintedLine> previous;
};

} // namespace ceuc
