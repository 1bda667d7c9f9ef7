// prove-independence: WithSplits -> WithSplits
//
//   split(4) turn -> turns do             loop do
//       loop do                   ==>         v[i] = v[i - 1];        // warning: runs in order
//           v[i] = v[i - 1];              end
//       end
//   end
//
// A `split` stays only if its iterations cannot affect each other: the body, with the codes that it calls, does not
// yield, leave the loop or run native code, and writes only its own variables and elements `v[i]`, where `i` differs in
// each iteration and `v` is touched at no other index. An alias may be any vector of its elements' type.
// The warning does not depend on the backend, so a program that builds cleanly here is parallel wherever it can be.
#include "ceuc/pass.hpp"
#include "extensions/pascalscript/independence.hpp"

namespace ceuc {
namespace {

using namespace pascalscript;

struct ProveIndependence : Pass<WithSplits> {
  using Pass::Pass;

  const Stmt* rewrite(const Split& split) {
    if (compilation.diagnostics.hasErrors()) {
      return split.loop;
    }
    if (!declared) {
      declared.emplace(program());
    }
    const std::optional<Obstacle> obstacle = findObstacle(split, *declared);
    if (!obstacle) {
      return &split;
    }
    warning({here.begin, here.begin + 4}, "not-parallel",
            "this loop runs in order, as its iterations may not be independent")
        .note(obstacle->loc, obstacle->reason);
    return split.loop;
  }

private:
  std::optional<Declared> declared;
};

} // namespace

CEU_PASS(ProveIndependence, "prove-independence", "Keeps a loop parallel only if no iteration can affect another.");

} // namespace ceuc
