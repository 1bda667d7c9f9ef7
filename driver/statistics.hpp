// What `--time-passes` and `--stats` report.
#pragma once

#include "ceuc/pipeline.hpp"

namespace ceuc {

class Statistics {
public:
  explicit Statistics(const Compilation& owner) : compilation(owner) {}

  /// A phase that is no pass, such as parsing.
  void addPhase(llvm::StringRef name, double seconds) { rows.push_back({name.str(), nullptr, seconds, 0, 0, {}}); }
  void add(const StepResult& result);
  void printTimes(llvm::raw_ostream& out) const;
  void printText(llvm::raw_ostream& out) const;
  void printJson(llvm::raw_ostream& out) const;

private:
  struct Row {
    std::string name;
    const PassInfo* pass;
    double seconds;
    int64_t nodesBefore;
    int64_t nodesAfter;
    decltype(Compilation::counters) counters;
  };

  const Compilation& compilation;
  std::vector<Row> rows;
};

} // namespace ceuc
