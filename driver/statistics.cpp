#include "driver/statistics.hpp"

#include "ceuc/forms/common.hpp"
#include "ceuc/json.hpp"
#include "ceuc/traverse.hpp"

#include <llvm/Support/Format.h>
#include <llvm/Support/raw_ostream.h>

namespace ceuc {

static constexpr double millisecondsInSecond = 1000;

void Statistics::add(const StepResult& result) {
  Row row{result.step.pass->name, result.step.pass, result.seconds, 0, 0, compilation.counters};
  if (compilation.options.has("stats")) {
    const bool follows = !rows.empty() && rows.back().pass != nullptr;
    row.nodesBefore = follows ? rows.back().nodesAfter : static_cast<int64_t>(countNodes(&result.before));
    row.nodesAfter =
        &result.before == &result.after ? row.nodesBefore : static_cast<int64_t>(countNodes(&result.after));
  }
  rows.push_back(std::move(row));
}

void Statistics::printTimes(llvm::raw_ostream& out) const {
  double total = 0;
  for (const Row& row : rows) {
    total += row.seconds;
  }
  out << "        ms       %  pass\n";
  for (const Row& row : rows) {
    out << llvm::format("%10.3f  %6.1f  ", row.seconds * millisecondsInSecond, 100 * row.seconds / total) << row.name
        << '\n';
  }
  out << llvm::format("%10.3f  %6.1f  total\n", total * millisecondsInSecond, 100.0);
}

void Statistics::printText(llvm::raw_ostream& out) const {
  out << "pass                                 ms    before     after  counters\n";
  for (const Row& row : rows) {
    if (row.pass == nullptr) {
      continue;
    }
    out << llvm::left_justify(row.name, 29) << llvm::format("%10.3f", row.seconds * millisecondsInSecond)
        << llvm::format_decimal(row.nodesBefore, 10) << llvm::format_decimal(row.nodesAfter, 10);
    for (const auto& [name, count] : row.counters) {
      out << "  " << name << '=' << count;
    }
    out << '\n';
  }
}

void Statistics::printJson(llvm::raw_ostream& out) const {
  std::vector<Json> passes;
  for (const Row& row : rows) {
    Json counters = Json::object({});
    for (const auto& [name, count] : row.counters) {
      counters.add(name, count);
    }
    if (row.pass != nullptr) {
      passes.push_back(Json::object({{"name", row.name},
                                     {"from", row.pass->from->name},
                                     {"to", row.pass->to->name},
                                     {"seconds", row.seconds},
                                     {"nodesBefore", row.nodesBefore},
                                     {"nodesAfter", row.nodesAfter},
                                     {"counters", counters}}));
    }
  }
  out << Json::object({{"version", 1}, {"passes", passes}}).text() << '\n';
}

} // namespace ceuc
