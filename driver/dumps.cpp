#include "driver/dumps.hpp"

#include "ceuc/dumps.hpp"
#include "ceuc/forms/common.hpp"
#include "ceuc/ir-file.hpp"
#include "ir/pipeline/order.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/raw_ostream.h>

namespace ceuc {

llvm::Expected<Dumper> Dumper::create(Compilation& compilation, const Job& job, llvm::raw_ostream& out) {
  Dumper dumper(compilation, job, out);
  if (auto error = dumper.chooseDetails()) {
    return error;
  }
  if (auto error = dumper.choosePoints()) {
    return error;
  }
  return dumper;
}

llvm::Error Dumper::chooseDetails() {
  const Options& options = compilation.options;
  const auto& writers = compilation.registry.hooks<DumpFormats>().writers;
  const llvm::StringRef extension = llvm::sys::path::extension(options.value("o")).substr(1);
  format = options.value("dump-format", extension == "ir" || writers.count(extension) != 0 ? extension : "");
  if (!format.empty() && format != "text" && format != "diff" && format != "ir" && writers.count(format) == 0) {
    return failure(BadUsage, "--dump-format takes text, diff, ir or dot, and not '" + format + "'");
  }
  details.sources = &compilation.sources;
  details.only = options.value("dump-only").str();
  for (const llvm::StringRef what : options.list("dump-show")) {
    if (what != "types" && what != "lines" && what != "prelude") {
      return failure(BadUsage, "--dump-show takes types, lines and prelude, and not '" + what + "'");
    }
    details.types |= what == "types";
    details.lines |= what == "lines";
    details.prelude |= what == "prelude";
  }
  return llvm::Error::success();
}

llvm::Expected<size_t> Dumper::pointAfter(llvm::StringRef pass) const {
  if (pass == job.after) {
    return 0;
  }
  const auto found = llvm::find_if(job.steps, [&](const Step& step) { return step.pass->name == pass; });
  if (found != job.steps.end()) {
    return found - job.steps.begin() + 1;
  }
  if (pass != "parse" && compilation.registry.findPass(pass) == nullptr) {
    return lookUpPass(compilation.registry, pass).takeError();
  }
  return failure(BadUsage, "this command line does not run `" + pass + "`; --list-passes shows what it runs");
}

llvm::Error Dumper::choosePoints() {
  const Options& options = compilation.options;
  const auto mark = [&](size_t point) {
    points.resize(job.steps.size() + 1);
    points[point] = true;
    last = std::max(last, point);
  };
  for (const bool before : {false, true}) {
    for (const llvm::StringRef pass : options.list(before ? "dump-before" : "dump-after")) {
      all |= pass == "all";
      llvm::Expected<size_t> point = pass == "all" ? job.steps.size() : pointAfter(pass);
      if (!point) {
        return point.takeError();
      }
      if (before && *point == 0 && pass != "all") {
        return failure(BadUsage, "there is no tree before `" + pass + "`");
      }
      mark(before && pass != "all" ? *point - 1 : *point);
    }
  }
  if (all) {
    points.assign(points.size(), true);
  }
  if (points.empty() && compilation.registry.hooks<DumpFormats>().writers.count(format) != 0) {
    mark(job.steps.rend() -
         llvm::find_if(llvm::reverse(job.steps), [](auto& step) { return step.role == Role::Check; }));
  }
  const bool onlyPasses = options.has("passes") && !options.has("o") && !options.has("run") && !options.has("check");
  if (points.empty() && (onlyPasses || !format.empty() || options.has("dump-only") || options.has("dump-show"))) {
    mark(job.steps.size());
  }
  return llvm::Error::success();
}

llvm::Expected<std::string> Dumper::render(const Program& program, llvm::StringRef pass,
                                           std::vector<PrintedLine>& before) {
  if (format == "ir") {
    return writeIr(compilation, program, pass);
  }
  if (const auto writer = compilation.registry.hooks<DumpFormats>().writers.lookup(format)) {
    return writer(compilation, program, pass);
  }
  if (format == "diff" && seen > 1) {
    return printDiff(before, previous);
  }
  std::string text;
  for (const PrintedLine& line : previous) {
    text += line.text + "\n";
  }
  return text;
}

llvm::Error Dumper::see(const Program& program) {
  const size_t point = seen++;
  if (point > last || points.empty()) {
    return llvm::Error::success();
  }
  const bool isText = format.empty() || format == "text" || format == "diff";
  const bool sameTree = std::exchange(previousTree, &program) == &program;
  std::vector<PrintedLine> before;
  if (isText && (points[point] || (format == "diff" && points[point + 1]))) {
    before = std::exchange(previous, printLines(program, details));
    printedAny |= !previous.empty();
  }
  if (!points[point]) {
    return llvm::Error::success();
  }
  const PassInfo* step = point > 0 ? job.steps[point - 1].pass : nullptr;
  const llvm::StringRef pass = step != nullptr ? llvm::StringRef(step->name) : job.after;
  const auto sameText = [](const PrintedLine& a, const PrintedLine& b) { return a.text == b.text; };
  const bool looksSame = isText && std::equal(before.begin(), before.end(), previous.begin(), previous.end(), sameText);
  if (step != nullptr && (all || format == "diff") && (sameTree || looksSame)) {
    out << (format == "ir" ? "; " : "// ") << pass << ": no change\n";
    return llvm::Error::success();
  }
  auto text = render(program, pass, before);
  if (!text) {
    return text.takeError();
  }
  if (llvm::count(points, true) > 1 && format != "ir") {
    out << "// ===== after " << pass;
    out << (step != nullptr ? (": " + llvm::Twine(step->from->name) + " -> " + step->to->name).str() : "")
        << " =====\n";
    *text += point < last ? "\n" : "";
  }
  out << *text;
  return llvm::Error::success();
}

llvm::Error Dumper::finish() const {
  if (!details.only.empty() && !printedAny && format != "ir") {
    return failure(BadUsage, "--dump-only: the program has no code named `" + details.only + "` at that pass");
  }
  return llvm::Error::success();
}

} // namespace ceuc
