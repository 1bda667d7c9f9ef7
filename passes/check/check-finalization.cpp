// check-finalization: Typed
//
//   _lend(&&buffer);               // error: C may keep the pointer after `buffer` has ended
//
//   do _lend(&&buffer); finalize (buffer) with _take_back(); end
//
// A block may be aborted at any yield. So a statement that lends a variable to C or to a longer-lived pointer, or that
// borrows a resource from C, needs a finalizer which lists the variables involved. No other statement may have one.
//
// A value of a native type counts as a pointer unless the type is declared `native/plain`: only C knows.
#include "passes/check/scopes.hpp"

#include <llvm/Support/SaveAndRestore.h>

namespace ceuc {
namespace {

/// A part of a native value is as plain as the whole.
bool mayBePointer(const Exp* exp) {
  const Type* type = is<OptionType>(exp->type) ? the<OptionType>(exp->type).value : exp->type;
  const auto* native = as<NativeType>(type);
  if (native == nullptr || native->plain) {
    return is<PointerType>(type);
  }
  if (const auto* name = as<NativeName>(exp)) {
    return name->mode != NativeMode::Plain;
  }
  const Exp* whole = native->name.empty() && is<NativeField, Element, Deref>(exp) ? baseOf(exp) : nullptr;
  return whole == nullptr || mayBePointer(whole);
}

/// `x as /plain` has become an implicit cast to the plain type that has no name.
bool isCastToPlain(const Exp* exp) {
  for (const Exp* written = asWritten(exp); exp != written; exp = baseOf(exp)) {
    if (const auto* native = as<NativeType>(exp->type); native != nullptr && native->plain && native->name.empty()) {
      return true;
    }
  }
  return false;
}

NativeMode modeOf(const NativeCall& call) {
  const auto* name = as<NativeName>(rootOf(call.callee));
  return name != nullptr ? name->mode : NativeMode::Any;
}

bool keepsNothing(const NativeCall& call) {
  return modeOf(call) == NativeMode::Pure || modeOf(call) == NativeMode::Nohold;
}

struct CheckFinalization : ScopedCheck {
  using ScopedCheck::ScopedCheck;

  const Stmt* replace(const Finalize& finalize) {
    std::vector<Need> found;
    for (const Stmt* action : finalize.action) {
      const llvm::SaveAndRestore<std::vector<Need>*> collecting(covered, &found);
      visit(action);
    }
    if (!holds<ErrorType>(&finalize)) {
      checkResources(finalize, found);
    }
    for (const Stmt* body : {finalize.body, finalize.onPause, finalize.onResume}) {
      visit(body);
    }
    return &finalize;
  }

  const Node* replaceAny(const Node& node) {
    const auto& statement = static_cast<const Stmt&>(node);
    const auto checkCalls = [this](const Exp& exp) {
      forEach<NativeCall>(&exp, [this](const NativeCall& call) { checkCall(call); });
    };
    forEachOperand(statement, checkCalls);
    onStore(statement,
            [&](const Destination& destination, const Exp* value) { checkStore(statement, destination, value); });
    const llvm::SaveAndRestore<std::vector<Need>*> notCovered(covered, nullptr);
    return visitInScope(statement);
  }

private:
  struct Need {
    const Symbol* variable;
    Loc loc;
  };

  /// Null if a finalizer around the statement answers for it.
  Diagnostic* need(const Symbol* variable, Loc loc, const llvm::Twine& reason) {
    if (covered != nullptr) {
      covered->push_back({variable, loc});
      return nullptr;
    }
    return &error(loc, "missing-finalize", reason)
                .note({},
                      "write `do ... finalize (" + variable->name + ") with ... end`, to undo it when the block ends");
  }

  void checkCall(const NativeCall& call) {
    for (const Exp* argument : keepsNothing(call) ? List<Exp>() : call.arguments) {
      const Symbol* lent = rootVariable(argument);
      if (isUsers(lent) && mayBePointer(asWritten(argument)) && !isCastToPlain(argument)) {
        if (Diagnostic* found =
                need(lent, argument->loc, "C may keep this pointer after " + quoted(lent) + " has ended")) {
          found->note(call.callee->loc, "or declare the function `native/nohold`, if it keeps no pointer");
        }
      }
    }
  }

  void checkStore(const Stmt& statement, const Destination& destination, const Exp* stored) {
    const Exp* value = asWritten(stored);
    if (isCastToPlain(stored)) {
      return;
    }
    const bool toPointer = mayBePointer(destination.target != nullptr ? destination.target : stored);
    const Symbol* holder = rootVariable(destination.target);
    if (is<AliasOf>(value) && is<NativeCall>(baseOf(value)) && holder != nullptr) {
      need(holder, value->loc, "nothing gives this resource back to C when " + quoted(holder) + " ends");
    } else if (const auto* call = as<NativeCall>(value)) {
      if (toPointer && !keepsNothing(*call) && modeOf(*call) != NativeMode::Plain) {
        error(value->loc, "missing-finalize",
              "the result may be a pointer to a resource, so it must be bound, not copied")
            .note({}, "write `var&? _T x = &_f() finalize (x) with ... end`")
            .note(call->callee->loc,
                  "or declare the function `native/pure` or `native/nohold`, or the type `native/plain`");
      }
    } else if (toPointer && mayBePointer(value) && (is<PointerType>(value->type) || is<PointerType>(stored->type))) {
      checkPointer(statement, destination, value);
    }
  }

  void checkPointer(const Stmt& statement, const Destination& destination, const Exp* pointer) {
    const Symbol* source = rootVariable(pointer);
    const bool intoC =
        is<NativeField>(destination.target) || is<NativeName, NativeExpression>(rootOf(destination.target));
    const bool passesOn = scopeOf(source).isParameter && !holds<AddressOf>(pointer);
    if (!isUsers(source) || (!intoC && (passesOn || !endsBefore(source, destination)))) {
      return;
    }
    const std::string reason = "this pointer may be kept after " + quoted(source) + " has ended";
    if (Diagnostic* found =
            is<Escape>(&statement) ? &error(pointer->loc, "lifetime", reason) : need(source, pointer->loc, reason)) {
      explainLifetimes(*found, source, destination);
    }
  }

  void checkResources(const Finalize& finalize, llvm::ArrayRef<Need> needs) {
    const Loc list = finalize.resources.empty() ? headOf(finalize) : finalize.resources.front()->loc;
    if (needs.empty() && (!finalize.action.empty() || !finalize.resources.empty())) {
      error(finalize.action.empty() ? list : finalize.action.front()->loc, "invalid-finalize",
            finalize.action.empty() ? "a finalizer lists variables only after a statement that lends them"
                                    : "this statement lends and borrows nothing, so there is nothing to finalize")
          .note(headOf(finalize), "to run code when the block ends, write `do finalize with ... end`");
    }
    for (const Need& each : needs) {
      const Symbol* first = needs.front().variable;
      if (scopeOf(each.variable).depth != scopeOf(first).depth) {
        error(each.loc, "invalid-finalize",
              quoted(first) + " and " + quoted(each.variable) +
                  " end at different times, so one finalizer cannot serve both")
            .note(first->loc, "declare both in one block");
        return;
      }
      if (llvm::none_of(finalize.resources, [&](const Exp* listed) { return rootVariable(listed) == each.variable; })) {
        error(each.loc, "invalid-finalize", quoted(each.variable) + " is missing from the finalizer's list")
            .note(list, "list it in `finalize (...)`");
      }
    }
  }

  /// Where the needs of a finalizer's action go.
  std::vector<Need>* covered = nullptr;
};

} // namespace

CEU_PASS(CheckFinalization, "check-finalization",
         "Checks that what is lent to C, or borrowed from it, has a finalizer.");

} // namespace ceuc
