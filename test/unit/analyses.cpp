// The public analyses, on small typed programs.
#include "ceuc/analyses.hpp"

#include "ceuc/compiler.hpp"

#include <gtest/gtest.h>

#include <set>

namespace ceuc {
namespace {

using Lines = std::set<unsigned>;

class Analyses : public testing::Test {
protected:
  const Program& typed(const char* text) {
    const Job job = llvm::cantFail(prepareText(compilation, "program.ceu", text));
    return *llvm::cantFail(runPipeline(compilation, *job.program, job.steps));
  }

  unsigned lineOf(const Node* node) const { return compilation.sources.position(node->loc).line; }

  /// The lines of the yields across which the variable is live.
  Lines yieldsCrossedBy(const ControlFlow& flow, llvm::StringRef name) const {
    Lines lines;
    for (const auto& variable : flow.variables) {
      const Liveness live(flow, variable.first);
      for (const auto& step : live.steps()) {
        if (variable.first->name == name && flow.steps[step.first].kind == ControlFlow::Kind::Resume) {
          lines.insert(lineOf(flow.steps[step.first].statement));
        }
      }
    }
    return lines;
  }

private:
  Invocation invocation = llvm::cantFail(parseCommandLine({"--check"}));
  Compilation compilation{*invocation.registry, invocation.options};
};

TEST_F(Analyses, LivenessFollowsLoopsAndEndsAtAWrite) {
  const ControlFlow flow(typed(R"(var int sum = 0; var int step = 0;
    await 1s;
    loop do
        step = 2;
        await 2s;
        sum = sum + step;
        if sum > 9 then break; end
        await 3s;
    end
    await 4s;
    escape 0;)"));
  EXPECT_EQ(yieldsCrossedBy(flow, "sum"), (Lines{2, 5, 8}));
  EXPECT_EQ(yieldsCrossedBy(flow, "step"), (Lines{5}));
}

TEST_F(Analyses, EventsListWhoAwaitsAndEmitsThem) {
  const auto uses = eventUsesOf(&typed(R"(input none KEY; event none done;
    watching done do
        every KEY do
            emit done;
        end
    end
    await async do emit KEY; end
    await 1s;
    escape 0;)"));
  std::string summary;
  for (const auto& [event, use] : uses) {
    summary += event != nullptr ? event->name.str() : "time";
    for (const Stmt* await : use.awaits) {
      summary += " awaited:" + std::to_string(lineOf(await));
    }
    for (const Stmt* emit : use.emits) {
      summary += " emitted:" + std::to_string(lineOf(emit));
    }
    summary += "; ";
  }
  EXPECT_EQ(summary, "done awaited:2 emitted:4; KEY awaited:3 emitted:7; time awaited:8; ");
}

} // namespace
} // namespace ceuc
