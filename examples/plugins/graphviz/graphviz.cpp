// A backend: `-o FILE.gv` draws the program's state machine, for Graphviz.
//
// A state is a statement at which a trail waits. An arrow leads to each state that the trail may reach once it wakes,
// or to the end. A backend names the language that it takes, and this one needs no lowering at all.
#include "ceuc/analyses.hpp"
#include "ceuc/languages/understand.hpp"
#include "ceuc/plugin.hpp"
#include "ceuc/printer.hpp"

#include <llvm/ADT/SetVector.h>
#include <llvm/Support/GraphWriter.h>

using namespace ceuc;

namespace {

using Index = ControlFlow::Index;

/// What the step waits for. Empty if it is no state.
std::string triggerOf(const ControlFlow::Step& step) {
  if (step.kind != ControlFlow::Kind::Resume || is<Emit>(step.statement)) {
    return "";
  }
  if (const auto* wait = as<Await>(step.statement)) {
    return toString(wait->event);
  }
  const auto* every = as<Every>(step.statement);
  return every != nullptr ? toString(every->event) : "its end";
}

class Drawing {
public:
  Drawing(Compilation& compilation, const Program& program)
      : sources(compilation.sources), flow(controlFlowOf(compilation, program)), exit(program.label) {}

  std::string draw() {
    out << "digraph program {\n  start [shape=point];\n  end [shape=doublecircle];\n";
    arrowsFrom(0, "start", "");
    for (Index i = 0; i < flow.steps.size(); ++i) {
      if (const std::string trigger = triggerOf(flow.steps[i]); !trigger.empty()) {
        out << "  s" << i << " [label=\"line " << sources.position(flow.steps[i].statement->loc).line << "\"];\n";
        arrowsFrom(i, "s" + std::to_string(i), trigger);
      }
    }
    out << "}\n";
    return text;
  }

private:
  void arrowsFrom(Index first, const std::string& state, const std::string& trigger) {
    const std::string label = " [label=\"" + llvm::DOT::EscapeString(trigger) + "\"];\n";
    llvm::SetVector<Index> reached(flow.steps[first].next.begin(), flow.steps[first].next.end());
    for (size_t i = 0; i < reached.size(); ++i) { // NOLINT(modernize-loop-convert): the set grows
      const ControlFlow::Step& step = flow.steps[reached[i]];
      if (!triggerOf(step).empty()) {
        out << "  " << state << " -> s" << reached[i] << label;
      } else if (is<Escape>(step.statement) && the<Escape>(step.statement).label == exit) {
        out << "  " << state << " -> end" << label;
      } else {
        reached.insert(step.next.begin(), step.next.end());
      }
    }
  }

  const Sources& sources;
  const ControlFlow& flow;
  const Symbol* exit;
  std::string text;
  llvm::raw_string_ostream out{text};
};

struct Graphviz : Backend {
  llvm::StringRef name() const override { return "graphviz"; }
  llvm::StringRef language() const override { return Typed::info.name; }
  std::vector<llvm::StringRef> formats() const override { return {"gv"}; }

  llvm::Expected<std::string> emit(Compilation& compilation, const Program& program,
                                   llvm::StringRef /*format*/) const override {
    return Drawing(compilation, program).draw();
  }
};

} // namespace

CEU_PLUGIN(registry) { registry.backend(std::make_unique<Graphviz>()); }
