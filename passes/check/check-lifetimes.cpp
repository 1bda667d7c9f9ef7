// check-lifetimes: Typed
//
//   var& int best;
//   do
//       var int score = 7;
//       best = &score;   // error: `best` would outlive `score`
//   end
//
// An alias may refer only to a variable whose block encloses its own; for an argument of a pooled instance, that of
// the pool. The same holds for a copy of a `data` that has aliases or pointers in it.
//
// An instance may end at any yield, so a field of one can be aliased only inside a `watching` of its handle, by an
// alias that ends with that. Handles themselves are exempt: they are unset when the instance ends.
#include "passes/check/scopes.hpp"

#include <optional>

namespace ceuc {
namespace {

/// The handle that may be unset, in the `h!.x` that the location is part of; or null.
const Exp* mortalHandleIn(const Exp* location) {
  for (; location != nullptr; location = baseOf(location)) {
    if (const auto* field = as<PublicField>(location); field != nullptr && is<Unwrap>(field->handle)) {
      return the<Unwrap>(field->handle).option;
    }
  }
  return nullptr;
}

struct CheckLifetimes : ScopedCheck {
  using ScopedCheck::ScopedCheck;

  const Node* replaceAny(const Node& node) {
    const auto& statement = static_cast<const Stmt&>(node);
    onStore(statement, [this](const Destination& destination, const Exp* value) {
      checkBinding(value, destination);
      checkCopy(value, destination);
    });
    if (const auto* spawn = as<Spawn>(&node)) {
      checkArguments(spawn->arguments,
                     spawn->pool != nullptr ? std::optional(destinationOf(spawn->pool)) : std::nullopt);
    } else if (const auto* await = as<AwaitCode>(&node)) {
      checkArguments(await->arguments, std::nullopt);
    }
    return visitInScope(statement);
  }

private:
  void checkArguments(List<Exp> arguments, std::optional<Destination> pool) {
    for (const Exp* argument : arguments) {
      checkBinding(argument, pool);
    }
  }

  /// With no destination, the alias ends with the current block.
  void checkBinding(const Exp* value, std::optional<Destination> destination) {
    if (const auto* construct = as<Construct>(asWritten(value))) {
      checkArguments(construct->arguments, std::nullopt);
    }
    while (is<Some, DataCast, Cast>(value)) {
      value = baseOf(value);
    }
    const auto* alias = as<AliasOf>(value);
    if (alias == nullptr || is<HandleType, ErrorType>(alias->type)) {
      return;
    }
    const Symbol* source = rootVariable(alias);
    if (const Exp* handle = mortalHandleIn(alias)) {
      checkWatched(*alias, handle, destination);
    } else if (destination && endsBefore(source, *destination)) {
      explainLifetimes(error(alias->loc, "lifetime", "this alias would outlive " + quoted(source)), source,
                       *destination);
    }
  }

  void checkWatched(const AliasOf& alias, const Exp* handle, std::optional<Destination> destination) {
    const auto watchesHandle = [handle](const Watch& watch) {
      return llvm::any_of(watch.statement->waits, [handle](const Stmt* wait) {
        return is<AwaitEnd>(wait) && same(the<AwaitEnd>(wait).handle, handle);
      });
    };
    const auto watch = llvm::find_if(watches, watchesHandle);
    const std::string written = compilation.sources.text(handle->loc).str();
    if (watch == watches.end()) {
      error(alias.loc, "lifetime",
            "this alias may outlive the instance of `" + written + "`, which can end at any time")
          .note({}, "bind it inside `watching " + written + " do ... end`");
    } else if (destination && destination->depth <= watch->depth &&
               !scopeOf(rootVariable(destination->target)).isPublic) {
      error(alias.loc, "lifetime", "this alias would outlive the instance of `" + written + "`")
          .note(headOf(*watch->statement), "declare what holds the alias inside this `watching`");
    }
  }

  void checkCopy(const Exp* value, const Destination& destination) {
    const Symbol* source = rootVariable(value);
    if (!is<DataType>(value->type) || destination.code != nullptr || !endsBefore(source, destination)) {
      return;
    }
    if (!references) {
      references.emplace(program(), true);
    }
    if (references->heldBy(value->type)) {
      Diagnostic& found = error(value->loc, "lifetime",
                                quoted(the<DataType>(value->type).data) +
                                    " holds an alias or a pointer, so a copy must not outlive " + quoted(source));
      explainLifetimes(found, source, destination);
    }
  }

  std::optional<References> references;
};

} // namespace

CEU_PASS(CheckLifetimes, "check-lifetimes", "Checks that no alias outlives what it refers to.");

} // namespace ceuc
