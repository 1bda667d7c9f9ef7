// The pipeline, a line a pass, from top to bottom.
#include "passes/pipeline.hpp"

#include "ceuc/registry.hpp"
#include "passes/flatten/conditions.hpp"

/// Starts a stage, whose languages `passes/STAGE/languages.cpp` describes.
#define STAGE(Name)                                                                                                    \
  void describe##Name(Registry&);                                                                                      \
  describe##Name(registry);                                                                                            \
  stage = #Name
/// Starts a stage that keeps its language.
#define KEEPING_STAGE(Name) stage = #Name
/// A pass, by its class. A condition on the compilation may follow its role.
#define PASS(Class, role, ...)                                                                                         \
  extern const PassInfo pass##Class;                                                                                   \
  registry.pass(pass##Class, {"", "", Role::role, {__VA_ARGS__}, stage})

namespace ceuc {

void addCorePasses(Registry& registry) {
  const char* stage = "";

  STAGE(Understand);
  PASS(SplitDeclarations, Check);
  PASS(HoistPreBlocks, Check);
  PASS(ResolveNames, Check);
  PASS(ResolveJumps, Check);
  PASS(InferTypes, Check);
  PASS(FoldConstants, Check);
  PASS(CheckRecursion, Check);

  KEEPING_STAGE(Check);
  PASS(CheckContexts, Check);
  PASS(CheckInitialization, Check);
  PASS(CheckLifetimes, Check);
  PASS(CheckPointers, Check);
  PASS(CheckFinalization, Check);
  PASS(CheckExceptions, Check);
  PASS(CheckTightLoops, Check);
  PASS(WarnUninitialized, Check);
  PASS(WarnDangling, Check);
  PASS(WarnUnused, Check);
  PASS(CheckPortable, Check, forWasm);

  STAGE(Desugar);
  PASS(DesugarEvery, Rewrite);
  PASS(DesugarUntil, Rewrite);
  PASS(DesugarWatching, Rewrite);
  PASS(DesugarLock, Rewrite);
  PASS(DesugarBlockValues, Rewrite);
  PASS(DesugarSpawnBlocks, Rewrite);
  PASS(GuardLoopBounds, Rewrite);
  PASS(DesugarContinue, Rewrite);
  PASS(LowerNumericLoops, Rewrite);
  PASS(NameTargets, Rewrite);
  PASS(FillDefaults, Rewrite);
  PASS(NarrowCounters, Tune);
  PASS(OrderOperands, Rewrite);
  PASS(AddProbes, Rewrite, withProbes);

  STAGE(Host);
  PASS(LowerLua, Rewrite);
  PASS(OutlineBodies, Rewrite);
  PASS(LowerThreads, Rewrite);
  PASS(LowerInterrupts, Rewrite);

  STAGE(Lower);
  PASS(LowerDynamicDispatch, Rewrite);
  PASS(LowerAsyncs, Rewrite);
  PASS(LowerPauseHandlers, Rewrite);
  PASS(LowerOuter, Rewrite);
  PASS(InlineSpawningCalls, Rewrite);
  PASS(CloneCodes, Tune);
  PASS(LowerInstances, Rewrite);
  PASS(LowerTerminations, Rewrite);
  PASS(LowerPools, Rewrite);
  PASS(LowerPauses, Rewrite);
  PASS(LowerExceptions, Rewrite);
  PASS(LowerHandles, Rewrite);

  STAGE(Data);
  PASS(LowerCalls, Rewrite);
  PASS(DropAnnotations, Rewrite);
  PASS(OrderArguments, Rewrite);
  PASS(FlattenSubtypes, Rewrite);
  PASS(LowerConstructors, Rewrite);
  PASS(UnifyVectorAliases, Rewrite);
  PASS(LowerConcatenations, Rewrite);
  PASS(ExposeChecks, Rewrite);
  PASS(ExposeCopies, Rewrite);
  PASS(ZeroVariables, Rewrite);
  PASS(LowerVectors, Rewrite);
  PASS(LowerAliases, Rewrite);
  PASS(LowerOptions, Rewrite);
  PASS(LowerData, Rewrite);
  PASS(DefineArithmetic, Rewrite);

  STAGE(Control);
  PASS(HoistDeclarations, Rewrite);
  PASS(CloseEvents, Rewrite);
  PASS(LabelExits, Rewrite);
  PASS(InlineFinalizers, Rewrite);
  PASS(LowerRejoins, Rewrite);
  PASS(AssignTrails, Rewrite);
  PASS(ExposeAborts, Rewrite);
  PASS(ReuseParameters, Tune);
  PASS(MarkLifelongFinalizers, Tune);
  PASS(OverlapFrames, Tune);
  PASS(BuildFrames, Rewrite);
  PASS(FoldParameters, Tune);

  STAGE(Schedule);
  PASS(SplitAtAwaits, Rewrite);
  PASS(BuildEntryPoints, Rewrite);
  PASS(LowerFrames, Rewrite);
  PASS(LowerTimers, Rewrite);
  PASS(GateAliasedEvents, Tune);
  PASS(LowerGates, Rewrite);
  PASS(LowerLists, Rewrite);
  PASS(DropActivityTests, Tune);
  PASS(DropStateStores, Tune);
  PASS(FoldSteadyTrails, Tune);
  PASS(BoundStack, Rewrite);
  PASS(LowerTrails, Rewrite);

  KEEPING_STAGE(Tune);
  PASS(InlineCalls, Tune);
  PASS(PropagateCopies, Tune);
  PASS(SplitRecords, Tune);
  PASS(ProveRanges, Tune);
  PASS(SimplifyControl, Tune);
  PASS(DropDeadStores, Tune);
  PASS(ForwardTemporaries, Tune);
  PASS(DropUnused, Tune);

  STAGE(Flatten);
  PASS(LowerAsserts, Rewrite, forWasm);
  PASS(LowerVarargs, Rewrite, forWasm);
  PASS(CallOutputBodies, Rewrite, forWasm);
  PASS(AddWasiHost, Rewrite, forWasi);
  PASS(LinkAllocator, Rewrite, forWasm);
  PASS(ImportNatives, Rewrite, forWasm);
  PASS(PassByAddress, Rewrite, forWasm);
  PASS(StackLocals, Rewrite, forWasm);
  PASS(LayoutRecords, Rewrite, forWasm);
  PASS(LowerAddresses, Rewrite, forWasm);
}

} // namespace ceuc
