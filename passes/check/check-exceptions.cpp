// check-exceptions: Typed
//
//   code/await Fail (none) -> none do
//       throw problem;   // error: nothing catches it, and `Fail` has no `throws`
//   end
//
// A `throw`, or an invocation of a code with `throws`, needs a `catch` around it of that type or a supertype, or a
// `throws` of the exact type on the code that it is in.
//
// It is an error only in a code with no `throws` at all. At the top level, beside a `throws` of other types, and for
// what Lua may throw, it is a warning.
#include "passes/check/check.hpp"

#include <llvm/Support/SaveAndRestore.h>

namespace ceuc {
namespace {

constexpr llvm::StringLiteral luaException = "Exception.Lua";

/// The dotted name of a `data`, or of an option of one, which holds those of its supertypes. Empty for other types.
llvm::StringRef dataName(const Type* type) {
  while (is<OptionType, AliasType>(type)) {
    type = is<OptionType>(type) ? the<OptionType>(type).value : the<AliasType>(type).target;
  }
  return is<DataType>(type) ? the<DataType>(type).data->name : "";
}

struct CheckExceptions : StatementCheck {
  using StatementCheck::StatementCheck;

  void enter(const Program& program) { codes = declarationsOf<Code>(&program); }

  const Stmt* replace(const Code& inner) {
    const llvm::SaveAndRestore<const Code*> inside(code, &inner);
    const llvm::SaveAndRestore<std::size_t> ownCatches(firstCaught, caught.size());
    return descend(inner);
  }

  void enter(const Catch& handler) { llvm::append_range(caught, handler.targets); }
  void leave(const Catch& handler) { caught.resize(caught.size() - handler.targets.size()); }

  void enter(const Throw& thrown) { check(dataName(thrown.exception->type), thrown.loc, nullptr); }
  void enter(const AwaitCode& await) { checkInvocation(await.code, await.loc); }
  void enter(const Spawn& spawn) { checkInvocation(spawn.code, spawn.loc); }
  void enter(const LuaStatement& lua) { checkLua(lua); }
  void enter(const LuaExpression& lua) { checkLua(lua); }

private:
  bool isHandled(llvm::StringRef thrown) const {
    const auto catches = [thrown](const Exp* target) {
      llvm::StringRef rest = thrown;
      const llvm::StringRef name = dataName(target->type);
      return name.empty() || (rest.consume_front(name) && (rest.empty() || rest.front() == '.'));
    };
    return llvm::any_of(llvm::makeArrayRef(caught).drop_front(firstCaught), catches) ||
           (code != nullptr && llvm::any_of(code->throws, [&](const Type* type) { return dataName(type) == thrown; }));
  }

  void check(llvm::StringRef thrown, Loc loc, const Type* declared) {
    if (thrown.empty() || isHandled(thrown)) {
      return;
    }
    const std::string message =
        "nothing catches the `" + thrown.str() + "` that this " + (declared ? "may throw" : "throws");
    Diagnostic& found = code != nullptr && code->throws.empty() ? error(loc, "unhandled-exception", message)
                                                                : warning(loc, "uncaught-exception", message);
    if (declared != nullptr) {
      found.note(declared->loc, "the code declares it here");
    }
    if (code != nullptr) {
      found.note(code->name->loc,
                 "put it inside a `catch`, or let " + quoted(code->name) + " say `throws " + thrown + "`");
    } else {
      found.note({}, "put it inside a `catch`, or it stops the program");
    }
  }

  void checkInvocation(const Symbol* invoked, Loc loc) {
    if (const Code* declaration = codes.lookup(invoked)) {
      for (const Type* type : declaration->throws) {
        check(dataName(type), loc, type);
      }
    }
  }

  void checkLua(const Node& lua) {
    if (!isHandled(luaException)) {
      warning(headOf(lua), "uncaught-lua-exception", "nothing catches the `" + luaException + "` that Lua may throw");
    }
  }

  llvm::DenseMap<const Symbol*, const Code*> codes;
  const Code* code = nullptr;
  /// The targets of the catches around here; those from `firstCaught` on are inside the current code.
  std::vector<const Exp*> caught;
  std::size_t firstCaught = 0;
};

} // namespace

CEU_PASS(CheckExceptions, "check-exceptions", "Checks that each exception is caught, or declared.");

} // namespace ceuc
