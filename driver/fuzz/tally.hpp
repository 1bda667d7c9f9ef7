// What a campaign has tried, and what its programs have exercised.
#pragma once

#include "ceuc/pipeline.hpp"
#include "driver/reduce/verdict.hpp"

#include <llvm/ADT/StringMap.h>

#include <map>

namespace ceuc::testing {

class Tally {
public:
  void add(const Request& request, const Verdict& verdict);

  uint64_t programs() const { return total; }
  uint64_t failures() const { return failed; }
  uint64_t judged() const { return total - rejected - inconclusive; }

  /// One line.
  std::string progress() const;
  /// `steps` are the passes that ran. With `eachName`, it lists how many programs each pass changed and each form was
  /// in.
  void print(llvm::raw_ostream& out, llvm::ArrayRef<Step> steps, bool eachName) const;

private:
  uint64_t total = 0;
  uint64_t failed = 0;
  uint64_t rejected = 0;
  uint64_t inconclusive = 0;
  uint64_t untuned = 0;
  uint64_t everyPass = 0;
  std::map<std::string, uint64_t> backends;
  llvm::StringMap<uint64_t> forms;
  llvm::StringMap<uint64_t> passes;
};

} // namespace ceuc::testing
