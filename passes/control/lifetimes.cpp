#include "passes/control/lifetimes.hpp"

#include "ceuc/forms/native.hpp"
#include "passes/control/structure.hpp"

#include <algorithm>
#include <utility>

namespace ceuc::control {
namespace {

/// Follows the code in order. A *stretch* is a run of code that will be in one function, and an *owner* is a trail, a
/// finalizer or anything else that runs on its own.
class Lifetimes {
public:
  explicit Lifetimes(Contents& types) : contents(types) {}

  void visit(const Node* node) {
    if (node == nullptr || node->form->sort == Sort::Type) {
      return;
    }
    if (node->form->sort == Sort::Exp) {
      read(static_cast<const Exp*>(node));
    } else if (const auto* scope = as<Block>(node)) {
      visitBlock(*scope);
    } else if (const auto* store = as<Assign>(node)) {
      read(store->value);
      write(store->target);
    } else if (const auto* wait = as<Await>(node)) {
      visitAwait(wait->event, wait->targets);
    } else if (const auto* guarded = as<AwaitWhen>(node)) {
      visitApart(*guarded->guard);
      visitAwait(guarded->event, guarded->targets);
    } else if (const auto* output = as<EmitOutput>(node)) {
      llvm::for_each(output->arguments, [&](const Exp* argument) { read(argument); });
      llvm::for_each(output->targets, [&](const Exp* target) { write(target); });
    } else if (is<Trail, Finalize, Place, Toggle>(node)) {
      visitApart(*node);
    } else if (is<NativeStatement>(node)) {
      forEach<Name>(node, [&](const Name& name) { expose(&name); });
    } else {
      visitControl(*node);
    }
  }

  void visitApart(const Node& node) {
    const unsigned outerOwner = std::exchange(owner, ++counter);
    const unsigned outerStretch = std::exchange(stretch, ++counter);
    if (const auto* name = as<Name>(&node)) {
      read(name);
    }
    forEachChild(node, [&](const Node& child) { visit(&child); });
    owner = outerOwner;
    stretch = outerStretch;
  }

  llvm::DenseSet<const Symbol*> lasting;

private:
  struct Variable {
    unsigned owner = 0;
    /// The stretch in which it surely has been given a value.
    unsigned setIn = 0;
  };

  void visitBlock(const Block& scope) {
    const auto outlasts = [](const Stmt* it) { return halts(it) || wakes(it) || holdsTenant(it); };
    const auto* calm = std::find_if(scope.statements.rbegin(), scope.statements.rend(), outlasts).base();
    for (const Stmt* const& statement : scope.statements) {
      const auto* var = as<Var>(statement);
      if (var == nullptr) {
        visit(statement);
      } else if (contents.isScheduled(var->type) || contents.isLarge(var->type)) {
        lasting.insert(var->name);
      } else if (&statement < calm) {
        followed[var->name] = {owner, stretch};
      }
    }
  }

  void visitAwait(const Exp* event, List<Exp> targets) {
    read(event);
    stretch = ++counter;
    llvm::for_each(targets, [&](const Exp* target) { write(target); });
  }

  /// What a part of an `if`, a loop or a labelled block has set counts for nothing outside it.
  void visitControl(const Node& node) {
    const bool cuts = halts(&node) && !is<Region>(&node);
    const unsigned start = cuts && is<Loop>(&node) ? ++counter : stretch;
    forEachChild(node, [&](const Node& child) {
      const size_t known = settings.size();
      stretch = start;
      visit(&child);
      while (!is<Region>(&node) && settings.size() > known) {
        const auto [symbol, before] = settings.pop_back_val();
        followed[symbol].setIn = before;
      }
    });
    if (cuts) {
      stretch = ++counter;
    }
  }

  void write(const Exp* target) {
    const auto* name = as<Name>(target);
    const auto found = name != nullptr ? followed.find(name->symbol) : followed.end();
    if (found == followed.end() || found->second.owner != owner) {
      read(target);
    } else {
      settings.emplace_back(name->symbol, std::exchange(found->second.setIn, stretch));
    }
  }

  void read(const Exp* exp) {
    walk(exp, [&](const Node& node) {
      if (const auto* name = as<Name>(&node)) {
        const auto found = followed.find(name->symbol);
        // An array, or a native value that may be one, stands for its address.
        if (found != followed.end() && (found->second.setIn != stretch || is<ArrayType, NativeType>(name->type))) {
          lasting.insert(name->symbol);
        }
      } else if (const auto* address = as<AddressOf>(&node)) {
        expose(address->location);
      } else if (is<NativeExpression>(&node)) {
        forEach<Name>(&node, [&](const Name& inner) { expose(&inner); });
      } else if (const auto* member = as<Field>(&node); member != nullptr && is<ArrayType, NativeType>(member->type)) {
        expose(member);
      }
      return node.form->sort == Sort::Exp && holds<Name>(&node);
    });
  }

  /// The address of the location may be kept.
  void expose(const Exp* location) {
    while (const auto* member = as<Field>(location)) {
      location = member->base;
    }
    if (const auto* name = as<Name>(location); name != nullptr && followed.count(name->symbol) != 0) {
      lasting.insert(name->symbol);
    }
  }

  Contents& contents;
  /// The variables whose scope may halt or run other trails. All others are plain locals.
  llvm::DenseMap<const Symbol*, Variable> followed;
  /// Each change to a `setIn`, with the value before.
  llvm::SmallVector<std::pair<const Symbol*, unsigned>> settings;
  unsigned owner = 0;
  unsigned stretch = 0;
  unsigned counter = 0;
};

} // namespace

Contents::Contents(const Program& program) : records(declarationsOf<Record>(&program)) {}

Contents::Summary Contents::of(const Type* type) {
  const auto capped = [](uint64_t cells) { return std::min(cells, largestLocal + 1); };
  if (const auto* array = as<ArrayType>(type)) {
    const auto* length = as<IntLiteral>(array->length);
    const Summary element = of(array->element);
    return {element.scheduled, capped(element.cells * capped(length != nullptr ? length->value : UINT64_MAX))};
  }
  const auto* record = as<RecordType>(type);
  if (record == nullptr) {
    return {is<EventType, InstanceType, PlaceType>(type), 1};
  }
  if (const auto known = summaries.find(record->record); known != summaries.end()) {
    return known->second;
  }
  Summary sum{false, 0};
  for (const Stmt* field : records.lookup(record->record)->fields) {
    const Summary part = of(the<Var>(field).type);
    sum = {sum.scheduled || part.scheduled, capped(sum.cells + part.cells)};
  }
  summaries[record->record] = sum;
  return sum;
}

llvm::DenseSet<const Symbol*> findLastingVariables(const Program& program, Contents& contents) {
  Lifetimes lifetimes(contents);
  forEach<InstanceVar>(&program, [&](const InstanceVar& member) { lifetimes.lasting.insert(member.variable); });
  forEach<Process>(&program, [&](const Process& process) {
    lifetimes.visit(process.body);
    lifetimes.visit(process.epilogue);
  });
  lifetimes.visit(mainOf(program));
  return std::move(lifetimes.lasting);
}

} // namespace ceuc::control
