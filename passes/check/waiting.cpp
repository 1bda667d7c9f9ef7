#include "passes/check/waiting.hpp"

#include <llvm/Support/SaveAndRestore.h>

namespace ceuc {
inline namespace checks {
namespace {

bool isExternal(const Exp* event) {
  return is<Duration>(event) || (is<Name>(event) && the<Name>(event).symbol->kind == SymbolKind::Input);
}

} // namespace

Waiting::Waiting(const Program& program) {
  forEach<Code>(&program, [this](const Code& code) {
    variants[code.name].push_back(&code);
    if (code.variantOf != nullptr) {
      variants[code.variantOf].push_back(&code);
    }
  });
}

bool Waiting::inEachIteration(const Stmt& loop) {
  judged = &loop;
  innerLabels.shrink_and_clear();
  loopholes.clear();
  bool found = false;
  forEachSubstatement(loop, [&](const Stmt& body) { found = waits(&body, true); });
  return found;
}

bool Waiting::waits(const Stmt* statement, bool onOwnTrail) {
  if (statement == nullptr || isRoutine(statement) || is<SpawnBlock, Finalize, Data>(statement)) {
    return false;
  }
  if (is<Par, Async, Thread, AwaitForever>(statement)) {
    return true;
  }
  if (is<Await, Every>(statement)) {
    const Exp* event = is<Await>(statement) ? the<Await>(statement).event : the<Every>(statement).event;
    return isExternal(event) || (onOwnTrail && !is<PauseChange>(event));
  }
  if (const auto* await = as<AwaitCode>(statement)) {
    return codeWaits(await->code);
  }
  if (const auto* block = as<Block>(statement)) {
    return waitsInBlock(*block, onOwnTrail);
  }
  if (const auto* conditional = as<If>(statement)) {
    return allWait(*statement, {conditional->then, conditional->otherwise}, onOwnTrail);
  }
  if (const auto* par = as<ParOr>(statement)) {
    return allWait(*statement, par->branches, false);
  }
  if (const auto* watching = as<Watching>(statement)) {
    return allWait(*statement, watching->waits, false) && allWait(*statement, watching->body, false);
  }
  return statement->form->has(Jumps) ? leaves(*statement)
                                     : waitsInside(*statement, onOwnTrail && !is<ParAnd>(statement));
}

// What is spawned or finalized runs beside the rest of its block.
bool Waiting::waitsInBlock(const Block& block, bool onOwnTrail) {
  for (const Stmt* statement : block.statements) {
    if (waits(statement, onOwnTrail)) {
      return true;
    }
    onOwnTrail &= !is<SpawnBlock, Finalize>(statement) && !(is<Spawn>(statement) && !the<Spawn>(statement).pool);
  }
  return false;
}

bool Waiting::waitsInside(const Stmt& statement, bool onOwnTrail) {
  const llvm::SaveAndRestore<unsigned> inCatch(innerCatches, innerCatches + (is<Catch>(&statement) ? 1 : 0));
  const Symbol* label = labelOf(statement);
  if (label != nullptr) {
    innerLabels[label] = false;
  }
  bool found = false;
  forEachSubstatement(statement, [&](const Stmt& child) { found = found || waits(&child, onOwnTrail); });
  return found && !innerLabels.lookup(label);
}

bool Waiting::allWait(const Stmt& fork, List<Stmt> arms, bool onOwnTrail) {
  const auto waiting = llvm::count_if(arms, [&](const Stmt* arm) { return waits(arm, onOwnTrail); });
  if (waiting < static_cast<std::ptrdiff_t>(arms.size()) && (waiting > 0 || holdsTrait(&fork, Yields))) {
    loopholes.push_back(&fork);
  }
  return waiting == static_cast<std::ptrdiff_t>(arms.size());
}

bool Waiting::leaves(const Stmt& jump) {
  if (is<Throw>(&jump)) {
    return innerCatches == 0;
  }
  const auto inner = innerLabels.find(labelOf(jump));
  if (inner != innerLabels.end()) {
    inner->second |= is<Escape>(&jump);
    return false;
  }
  return !is<Continue>(&jump) || labelOf(jump) != labelOf(*judged);
}

bool Waiting::codeWaits(const Symbol* code) {
  if (const auto [known, isNew] = codes.try_emplace(code, false); !isNew) {
    return known->second;
  }
  const std::size_t outerLoopholes = loopholes.size();
  const llvm::SaveAndRestore<unsigned> ownCatches(innerCatches, 0);
  const bool all = llvm::all_of(variants.lookup(code), [this](const Code* variant) {
    return is<NeverType>(variant->type) || waitsInside(*variant, false);
  });
  loopholes.resize(outerLoopholes);
  return codes[code] = all;
}

} // namespace checks
} // namespace ceuc
