// `--report=memory`: what a program needs of RAM, the stack and the heap, before it is flashed.
#include "ceuc/builder.hpp"
#include "ceuc/compiler.hpp"
#include "ceuc/forms/schedule.hpp"
#include "ceuc/traverse.hpp"
#include "driver/report/sizes.hpp"
#include "driver/report/survey.hpp"

#include <llvm/ADT/MapVector.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringSet.h>
#include <llvm/Support/Format.h>
#include <llvm/Support/MathExtras.h>
#include <llvm/Support/raw_ostream.h>

namespace ceuc {
namespace {

using namespace report_memory;

constexpr unsigned labelWidth = 40;
constexpr unsigned columnWidth = 10;
constexpr std::array headings{"Variables", "Instances", "Pools", "Trails and finalizers", "Scheduler"};

/// An extent for each target.
struct Row {
  std::array<Extent, targets.size()> extents{};

  void add(const Row& other) {
    for (size_t i = 0; i < targets.size(); ++i) {
      extents[i].size = llvm::SaturatingAdd(extents[i].size, other.extents[i].size);
      extents[i].exact = extents[i].exact && other.extents[i].exact;
    }
  }
};

class MemoryReport {
public:
  MemoryReport(const Compilation& owner, const Program& low, const Survey& known)
      : compilation(owner), program(low), survey(known) {
    for (const Target& target : targets) {
      sizes.emplace_back(program, target);
    }
  }

  void print() {
    printHeading("Static RAM, in bytes");
    Row total = printGlobals();
    total.add(printStrings());
    printRow("Total", total);
    if (!total.extents.front().exact) {
      out << "A `+` stands for more, of a size that only C knows.\n";
    }
    printFrames();
    out << "\nStack: " << describeEmits() << "\nHeap: " << describeHeap() << '\n';
  }

private:
  Row printGlobals() {
    std::array<llvm::MapVector<const Symbol*, Row>, headings.size()> groups;
    for (const Stmt* declaration : statementsOf(program.body)) {
      if (const auto* global = as<Var>(declaration)) {
        groups[static_cast<size_t>(survey.purposeOf(global->name))][survey.ownerOf(global->name)].add(
            rowOf([&](Sizes& target) { return target.of(global->type); }));
      }
    }
    Row total;
    for (const auto& [heading, rows] : llvm::zip(headings, groups)) {
      if (!rows.empty()) {
        out << heading << '\n';
      }
      for (const auto& [global, row] : rows) {
        printRow(labelOf(*global), row);
        total.add(row);
      }
    }
    return total;
  }

  /// Only an AVR copies them to RAM. What a runtime error prints is left out, as a small host drops that.
  Row printStrings() {
    llvm::StringSet<> strings;
    Row row;
    walk(&program, formSet<StringLiteral, Trap>(), [&](const Node& node) {
      if (const auto* string = as<StringLiteral>(&node); string != nullptr && strings.insert(string->bytes).second) {
        row.extents.front().size += string->bytes.size() + 1;
      }
      return !is<Trap>(&node);
    });
    if (!strings.empty()) {
      printRow("String constants", row);
    }
    return row;
  }

  void printFrames() {
    bool first = true;
    for (const Symbol* frame : survey.frames) {
      if (!sizes.front().ofRecord(frame)) {
        continue;
      }
      if (std::exchange(first, false)) {
        out << '\n';
        printHeading("One instance, in bytes");
      }
      printRow(labelOf(*frame), rowOf([&](Sizes& target) { return *target.ofRecord(frame); }));
    }
  }

  std::string describeEmits() const {
    if (!survey.emitDepth) {
      return "emits may nest as deep as an unbounded pool has instances";
    }
    return *survey.emitDepth == 0 ? "no emit wakes a trail"
                                  : "emits nest at most " + std::to_string(*survey.emitDepth) + " deep";
  }

  std::string describeHeap() const {
    bool allocates = false;
    forEach<HostCall>(&program, [&](const HostCall& call) { allocates = allocates || call.op == HostOp::Reallocate; });
    if (!allocates) {
      return "not needed";
    }
    return survey.onHeap.empty() ? "needed, for vectors that grow"
                                 : "needed, for instances of " + llvm::join(survey.onHeap, ", ");
  }

  std::string labelOf(const Symbol& symbol) const {
    const bool placed = symbol.loc && !symbol.internal && survey.purposeOf(&symbol) != Purpose::Scheduler;
    const std::string line = placed ? ", line " + std::to_string(compilation.sources.position(symbol.loc).line) : "";
    return "  " + symbol.name.str() + line;
  }

  Row rowOf(llvm::function_ref<Extent(Sizes&)> measure) {
    Row row;
    llvm::transform(sizes, row.extents.begin(), measure);
    return row;
  }

  void printHeading(llvm::StringRef title) {
    out << llvm::left_justify(title, labelWidth);
    for (const Target& target : targets) {
      out << llvm::right_justify(target.name, columnWidth);
    }
    out << '\n';
  }

  void printRow(llvm::StringRef label, const Row& row) {
    out << llvm::left_justify(label, labelWidth);
    for (const Extent& extent : row.extents) {
      out << ' ' << llvm::right_justify(std::to_string(extent.size) + (extent.exact ? "" : "+"), columnWidth - 1);
    }
    out << '\n';
  }

  const Compilation& compilation;
  const Program& program;
  const Survey& survey;
  std::vector<Sizes> sizes;
  llvm::raw_ostream& out = llvm::outs();
};

llvm::Error reportOn(Compilation& compilation) {
  if (compilation.backendName() != "c") {
    return failure(BadUsage, "--report=memory describes the C output; leave out the other backend");
  }
  auto job = prepareFile(compilation);
  if (!job) {
    return job.takeError();
  }
  Survey survey(compilation);
  auto low = runPipeline(compilation, *job->program, job->steps, [&](const StepResult& result) {
    survey.observe(result);
    return true;
  });
  if (!low) {
    return low.takeError();
  }
  if (!survey.complete || holds<TrailType>(*low)) {
    return failure(BadUsage, "--report=memory needs the program to go through all of the scheduler's passes");
  }
  MemoryReport(compilation, **low, survey).print();
  return llvm::Error::success();
}

llvm::Expected<int> reportMemory(const Registry& registry, const Options& options) {
  Compilation compilation(registry, options);
  llvm::Error error = reportOn(compilation);
  printDiagnostics(compilation, llvm::errs());
  if (error) {
    return error;
  }
  return Succeeded;
}

} // namespace

void addMemoryReport(Registry& registry) {
  registry.option(
      {"report", "memory", "Print the static RAM, the depth of emits and the need for a heap", "Look inside"});
  registry.action({"report", reportMemory});
}

} // namespace ceuc
