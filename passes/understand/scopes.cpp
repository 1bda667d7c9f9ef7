#include "passes/understand/scopes.hpp"

#include "ceuc/registry.hpp"
#include "ceuc/suggest.hpp"
#include "ceuc/typing.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::understand {
namespace {

/// A suggestion compares the slip with every name in scope, so a flood of errors goes without.
constexpr size_t mostSuggestions = 50;

bool isHostName(const Symbol& symbol) {
  return symbol.kind == SymbolKind::Input || symbol.kind == SymbolKind::Output || symbol.kind == SymbolKind::Native;
}

} // namespace

void Scopes::open() { starts.push_back(bindings.size()); }

void Scopes::open(Wall wall) {
  open();
  wall.depth = starts.size();
  walls.push_back(wall);
}

void Scopes::close() {
  for (; bindings.size() > starts.back(); bindings.pop_back()) {
    const Binding& binding = bindings.back();
    innermost[binding.symbol->name] = binding.hidden;
    ended[binding.symbol->name] = binding.symbol;
  }
  if (!walls.empty() && walls.back().depth == starts.size()) {
    walls.pop_back();
  }
  starts.pop_back();
}

void Scopes::declare(Symbol* symbol) {
  unsigned& number = innermost[symbol->name];
  const Symbol* global = predefined.lookup(symbol->name);
  const bool isFree = global != nullptr && (global->internal || isShipped(*global));
  if (const Binding* hidden = at(number);
      hidden != nullptr && !symbol->generated && !(isFree && hidden->symbol == global)) {
    reportHiding(*symbol, *hidden);
  } else if (global != nullptr && !isFree) {
    reportRedeclared(*symbol, *global);
  }
  if (Diagnostic* complaint = undeclared.lookup(symbol->name); complaint != nullptr && !symbol->generated) {
    complaint->note(symbol->loc, "it is declared here, but a declaration must come before its uses");
    undeclared[symbol->name] = nullptr;
  }
  bindings.push_back({symbol, static_cast<unsigned>(starts.size()), number});
  number = bindings.size();
}

Symbol* Scopes::find(llvm::StringRef name) const {
  const Binding* binding = innermostOf(name);
  return binding != nullptr ? binding->symbol : predefined.lookup(name);
}

Symbol* Scopes::findInThisScope(llvm::StringRef name) const {
  const Binding* binding = innermostOf(name);
  return binding != nullptr && binding->depth == starts.size() ? binding->symbol : nullptr;
}

Symbol* Scopes::use(llvm::StringRef name, Loc loc) {
  const Binding* binding = innermostOf(name);
  if (binding == nullptr) {
    Symbol* symbol = predefined.lookup(name);
    if (symbol == nullptr) {
      reportUndeclared(name, loc);
    }
    return symbol;
  }
  if (const Wall* wall = wallBefore(*binding)) {
    binding->symbol->generated ? reportUndeclared(name, loc) : reportWall(*binding->symbol, *wall, loc);
    return nullptr;
  }
  return binding->symbol;
}

Scopes::OuterSymbol Scopes::useOuter(llvm::StringRef name, Loc loc) {
  const auto crossed = llvm::find_if(llvm::reverse(walls), [](const Wall& wall) { return wall.kind <= Wall::Sealed; });
  if (crossed == walls.rend()) {
    builder.error(loc, "not-visible", "`outer` needs an enclosing `code`, `output`, interrupt or `do (...)`")
        .note({}, "write just `" + name + "`");
    return {nullptr, false};
  }
  const Binding* binding = innermostOf(name);
  while (binding != nullptr && binding->depth >= crossed->depth) {
    binding = at(binding->hidden);
  }
  if (binding == nullptr && innermostOf(name) != nullptr) {
    builder.error(loc, "undeclared", "there is no `" + name + "` outside this " + crossed->what)
        .note(innermostOf(name)->symbol->loc, "this one is inside it, and needs no `outer.`");
  } else if (binding == nullptr) {
    reportUndeclared(name, loc);
  }
  if (binding == nullptr) {
    return {nullptr, false};
  }
  const auto isLeft = [&](const Wall& wall) { return wall.kind == Wall::Routine && wall.depth > binding->depth; };
  return {binding->symbol, llvm::any_of(walls, isLeft)};
}

const Wall* Scopes::wallBefore(const Binding& binding) const {
  if (binding.symbol->kind != SymbolKind::Variable) {
    return nullptr;
  }
  for (const Wall& wall : llvm::reverse(walls)) {
    if (wall.depth <= binding.depth) {
      break;
    }
    // The user cannot list a name that a form binds for them.
    const bool implied = binding.symbol->generated && (wall.kind == Wall::Sealed || wall.kind == Wall::Async);
    if (!implied && !llvm::is_contained(wall.visible, binding.symbol)) {
      return &wall;
    }
  }
  return nullptr;
}

// Programs were written against other copies of `c.ceu`, which declare other natives.
bool Scopes::isShipped(const Symbol& symbol) const {
  const SourceFile* file = builder.compilation.sources.fileOf(symbol.loc);
  return symbol.kind == SymbolKind::Native && file != nullptr && file->internal;
}

void Scopes::reportRedeclared(const Symbol& symbol, const Symbol& first) {
  builder.error(symbol.loc, "redeclared", "`" + symbol.name + "` is declared already")
      .note(first.loc, "the first declaration is here");
}

void Scopes::reportHiding(const Symbol& symbol, const Binding& hidden) {
  const bool clashes = hidden.depth == starts.size() && symbol.kind == SymbolKind::Code;
  if (clashes || isHostName(*hidden.symbol)) {
    reportRedeclared(symbol, *hidden.symbol);
  } else if (wallBefore(hidden) == nullptr) {
    builder.warning(symbol.loc, "shadow", "this `" + symbol.name + "` hides an earlier one")
        .note(hidden.symbol->loc, "the earlier `" + symbol.name + "` is declared here");
  }
}

void Scopes::reportWall(const Symbol& symbol, const Wall& wall, Loc loc) {
  std::string advice;
  if (wall.kind == Wall::Routine) {
    advice = "write `outer." + symbol.name.str() + "`";
  } else if (wall.kind == Wall::Data) {
    advice = "a default or a dimension uses no variable";
  } else {
    advice = "add it to the list in brackets before `do`";
  }
  builder.error(loc, "not-visible", "`" + symbol.name + "` is not visible inside this " + wall.what + "; " + advice)
      .note(symbol.loc, "`" + symbol.name + "` is declared here, outside it");
}

void Scopes::reportUndeclared(llvm::StringRef name, Loc loc) {
  const auto& special = builder.compilation.registry.hooks<TypingHooks>().whenUndeclared;
  if (const auto found = special.find(name); found != special.end()) {
    builder.error(loc, "undeclared", found->second);
    return;
  }
  if (undeclared.count(name) != 0) {
    return;
  }
  const Symbol* gone = ended.lookup(name);
  Suggestion nearest(name);
  if (gone == nullptr && undeclared.size() < mostSuggestions) {
    for (const Binding& binding : llvm::reverse(bindings)) {
      nearest.consider(binding.symbol->generated ? "" : binding.symbol->name);
    }
  }
  Diagnostic& complaint = builder.error(loc, "undeclared", "`" + name + "` is not declared" + nearest.orElse());
  if (gone != nullptr) {
    complaint.note(gone->loc, "this `" + name + "` has ended with its block");
  } else if (name.startswith("_")) {
    complaint.note({}, "a name of C needs a declaration too: `native " + name + ";`");
  }
  undeclared[name] = &complaint;
}

} // namespace ceuc::understand
