#include "driver/fuzz/tally.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SetVector.h>
#include <llvm/Support/Format.h>
#include <llvm/Support/raw_ostream.h>

#include <set>

namespace ceuc::testing {
namespace {

void printCoverage(llvm::raw_ostream& out, llvm::StringRef kind, llvm::ArrayRef<const char*> names,
                   const llvm::StringMap<uint64_t>& counts, bool eachName) {
  const auto reached = llvm::count_if(names, [&](const char* name) { return counts.count(name) != 0; });
  out << kind << " exercised: " << reached << " of " << names.size();
  const char* separator = "; not ";
  for (const char* name : names) {
    if (eachName) {
      out << '\n' << llvm::format_decimal(static_cast<int64_t>(counts.lookup(name)), 9) << "  " << name;
    } else if (counts.count(name) == 0) {
      out << std::exchange(separator, ", ") << name;
    }
  }
  out << '\n';
}

} // namespace

void Tally::add(const Request& request, const Verdict& verdict) {
  ++total;
  failed += verdict.isFailure() ? 1 : 0;
  rejected += verdict.kind == Verdict::Kind::Rejected ? 1 : 0;
  inconclusive += verdict.kind == Verdict::Kind::Inconclusive ? 1 : 0;
  if (verdict.kind != Verdict::Kind::Agrees) {
    return;
  }
  everyPass += request.everyPass ? 1 : 0;
  std::set<std::string> ranOn;
  for (const Trial& trial : request.trials) {
    ranOn.insert(request.lastPass.empty() ? trial.backend : "interp");
  }
  ranOn.erase("interp");
  for (const std::string& backend : ranOn) {
    ++backends[backend];
  }
  untuned += llvm::all_of(request.trials, [](const Trial& trial) { return trial.tuned; }) ? 0 : 1;
  for (const std::string& form : verdict.forms) {
    ++forms[form];
  }
  for (const std::string& pass : verdict.passes) {
    ++passes[pass];
  }
}

std::string Tally::progress() const {
  return std::to_string(total) + " programs: " + std::to_string(judged() - failed) + " agree, " +
         std::to_string(failed) + " fail, " + std::to_string(total - judged()) + " not judged";
}

void Tally::print(llvm::raw_ostream& out, llvm::ArrayRef<Step> steps, bool eachName) const {
  out << progress();
  if (judged() != total) {
    out << " (" << rejected << " rejected, " << inconclusive << " not run to their end)";
  }
  out << "\nagreed after every pass: " << everyPass;
  for (const auto& backend : backends) {
    out << ", on " << backend.first << ": " << backend.second;
  }
  out << ", at -O0: " << untuned << '\n';

  llvm::SetVector<const char*> allPasses;
  llvm::SetVector<const char*> allForms;
  for (const Step& step : steps) {
    if (step.role != Role::Check) {
      allPasses.insert(step.pass->name);
    }
    for (const Form* form : step.forms) {
      allForms.insert(form->name);
    }
  }
  printCoverage(out, "passes", allPasses.getArrayRef(), passes, eachName);
  printCoverage(out, "forms", allForms.getArrayRef(), forms, eachName);
}

} // namespace ceuc::testing
