#include "driver/explorer/machine.hpp"

#include "ceuc/builder.hpp"
#include "ceuc/forms/codes.hpp"
#include "ceuc/forms/low.hpp"
#include "ceuc/printer.hpp"
#include "ceuc/traverse.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <utility>

namespace ceuc::explorer {
namespace {

constexpr size_t mostActionsShown = 3;

/// The first line of a node's dump, with no targets and no final `;`.
std::string textOf(const Node* node) {
  const std::string whole = printText(*node);
  llvm::StringRef line = llvm::StringRef(whole).split('\n').first.rtrim(';');
  if (const auto [targets, rest] = line.split(" = "); !rest.empty() && !targets.contains('"')) {
    line = rest;
  }
  return line.str();
}

std::string eventOf(const Stmt* wait) {
  if (const auto* until = as<Until>(wait)) {
    return eventOf(until->wait) + " [" + toString(until->test) + "]";
  }
  if (const auto* plain = as<Await>(wait)) {
    return toString(plain->event);
  }
  if (const auto* call = as<AwaitCode>(wait)) {
    return (call->code->name + " ends").str();
  }
  return is<AwaitEnd>(wait) ? toString(the<AwaitEnd>(wait).handle) + " ends" : "";
}

bool hasActions(llvm::StringRef label) { return label.contains("/ "); }
bool isAction(const Node* node) { return is<Emit, EmitOutput, Spawn, Kill>(node); }
bool halts(const Node* tree) { return holds<Await, AwaitForever, AwaitCode, AwaitEnd, Every, Async, Lock>(tree); }
bool isShown(const Node* tree) {
  return halts(tree) || holds<Emit, EmitOutput, Spawn, Kill, Break, Continue, Escape, Throw, Leave>(tree);
}

/// Walks a trail in order, and keeps the arrows that have left a state and not yet arrived at one.
class Tracer {
public:
  /// The labels that jumps leave this trail for, each with what its arrow says.
  using Exits = std::vector<std::pair<const Symbol*, std::string>>;

  /// `whole` is the label of the program or code, if this trail is its body.
  Region trace(const Stmt* body, const Symbol* whole = nullptr) {
    last = whole;
    open = {{add(StateKind::Start, "", {}), ""}};
    follow(body);
    ends = !open.empty();
    if (ends) {
      add(StateKind::Exit, "end", {});
    }
    mergeJunctions();
    return std::move(region);
  }

  bool ends = false;
  Exits exits;

private:
  struct Loose {
    size_t from;
    std::string label;
  };

  size_t add(StateKind kind, std::string label, Loc loc) {
    region.states.push_back({kind, std::move(label), loc, {}});
    arrive(region.states.size() - 1);
    return region.states.size() - 1;
  }

  void arrive(size_t state) {
    for (Loose& arrow : std::exchange(open, {})) {
      Arrow* twin = region.arrows.empty() ? nullptr : &region.arrows.back();
      if (twin != nullptr && twin->from == arrow.from && twin->to == state && !hasActions(twin->label + arrow.label)) {
        twin->label += " or " + arrow.label;
      } else {
        region.arrows.push_back({arrow.from, state, std::move(arrow.label)});
      }
    }
  }

  void act(const Node& action) {
    if (open.size() > 1) {
      open = {{add(StateKind::Junction, "", {}), ""}};
    }
    for (Loose& arrow : open) {
      const size_t shown = llvm::StringRef(arrow.label).count("/ ");
      if (shown <= mostActionsShown) {
        arrow.label += (arrow.label.empty() ? "/ " : "\n/ ") + (shown < mostActionsShown ? textOf(&action) : "...");
      }
    }
  }

  void follow(const Stmt* statement) {
    if (open.empty() || !isShown(statement) || statement->form->has(Declares) || is<OutputBody>(statement)) {
      return;
    }
    if (isAction(statement)) {
      act(*statement);
    } else if (is<Await, Until, AwaitCode, AwaitEnd, AwaitForever, Async>(statement)) {
      wait(*statement);
    } else if (const auto* branch = as<If>(statement)) {
      choose(*branch);
    } else if (is<Break, Continue, Escape, Leave, Throw>(statement)) {
      jump(*statement);
    } else if (statement->form->has(Repeats)) {
      repeat(*statement);
    } else if (is<Par, ParAnd, ParOr, Watching, SpawnBlock, PauseIf, Catch, Lock>(statement)) {
      compose(*statement);
    } else if (const auto* finalizer = as<Finalize>(statement)) {
      llvm::for_each(finalizer->action, [&](const Stmt* action) { follow(action); });
    } else {
      const Symbol* label = is<Do>(statement) ? the<Do>(statement).label : nullptr;
      followChildren(*statement, is<Labelled>(statement) ? the<Labelled>(statement).label : label);
    }
  }

  void followChildren(const Stmt& parent, const Symbol* label) {
    if (label != nullptr) {
      leaving[label];
    }
    forEachChild(parent, [&](const Node& child) {
      if (child.form->sort == Sort::Stmt) {
        follow(static_cast<const Stmt*>(&child));
      }
    });
    if (label != nullptr && !parent.form->has(Repeats)) {
      llvm::append_range(open, leaving[label]);
    }
  }

  void wait(const Stmt& statement) {
    const Stmt* plain = is<Until>(&statement) ? the<Until>(&statement).wait : &statement;
    const size_t state = add(StateKind::Await, is<Async>(plain) ? "await async" : textOf(plain), plain->loc);
    if (!is<AwaitForever>(plain)) {
      open = {{state, eventOf(&statement)}};
    }
  }

  void choose(const If& branch) {
    const size_t state = add(StateKind::Choice, toString(branch.test), branch.loc);
    open = {{state, "yes"}};
    follow(branch.then);
    const std::vector<Loose> afterThen = std::exchange(open, {{state, "no"}});
    follow(branch.otherwise);
    llvm::append_range(open, afterThen);
  }

  void jump(const Stmt& statement) {
    const Symbol* label = nullptr;
    forEachSymbol(statement, [&](Symbol* symbol, Shape /*shape*/) { label = symbol; });
    if (!land(label, is<Continue>(&statement))) {
      const std::string text = textOf(&statement);
      const std::string keyword = llvm::StringRef(text).take_while(llvm::isAlpha).str();
      add(StateKind::Exit, keyword + text.substr(std::min(text.find(' '), text.size())), statement.loc);
      exits.emplace_back(label, keyword);
    }
  }

  /// Sends the open arrows to a loop or a block of this trail, if the label is one.
  bool land(const Symbol* label, bool continues) {
    if (label == nullptr || leaving.count(label) == 0) {
      return false;
    }
    if (continues) {
      arrive(heads.lookup(label));
    } else {
      llvm::append_range(leaving[label], std::exchange(open, {}));
    }
    return true;
  }

  void repeat(const Stmt& loop) {
    const Symbol* label = valueOf<Def>(loop, *loop.form->definition);
    const auto* every = as<Every>(&loop);
    size_t head = 0;
    if (every != nullptr) {
      head = add(StateKind::Await, "every " + toString(every->event), loop.loc);
      open = {{head, toString(every->event)}};
    } else if (is<Loop>(&loop)) {
      head = add(StateKind::Junction, "", loop.loc);
      open = {{head, ""}};
    } else {
      const std::string text = textOf(&loop);
      llvm::StringRef heading = llvm::StringRef(text).rsplit(" do").first;
      heading.consume_back(", 1");
      head = add(StateKind::Choice, heading.str(), loop.loc);
      open = {{head, "next"}};
    }
    heads[label] = head;
    followChildren(loop, label);
    arrive(head);
    open = leaving[label];
    if (!is<Loop, Every>(&loop)) {
      open.push_back({head, "done"});
    }
  }

  void compose(const Stmt& statement) {
    const auto* watching = as<Watching>(&statement);
    const size_t box =
        add(StateKind::Parallel, llvm::StringRef(textOf(&statement)).rsplit(" do").first.str(), statement.loc);
    size_t ended = 0;
    Exits all;
    forEachChild(statement, [&](const Node& child) {
      if (child.form->sort == Sort::Stmt && (watching == nullptr || &child == watching->body)) {
        Tracer branch;
        region.states[box].regions.push_back(branch.trace(static_cast<const Stmt*>(&child)));
        ended += branch.ends ? 1 : 0;
        llvm::copy_if(branch.exits, std::back_inserter(all),
                      [&](auto& exit) { return !llvm::is_contained(all, exit); });
      }
    });
    const bool catches = is<Catch>(&statement);
    for (auto& [label, text] : all) {
      open = {{box, text}};
      if (!land(label, text == "continue") && (label != nullptr || !catches)) {
        if (label == last && label != nullptr) {
          add(StateKind::Exit, text, {});
        }
        exits.emplace_back(label, std::move(text));
      }
    }
    open = rejoins(statement, box, ended);
  }

  std::vector<Loose> rejoins(const Stmt& statement, size_t box, size_t ended) const {
    std::vector<Loose> arrows;
    if (is<SpawnBlock>(&statement)) {
      return {{box, "at once"}};
    }
    if (const auto* watching = as<Watching>(&statement)) {
      llvm::transform(watching->waits, std::back_inserter(arrows), [&](const Stmt* wait) {
        return Loose{box, eventOf(wait)};
      });
    } else if (is<Catch>(&statement)) {
      arrows.push_back({box, "throw"});
    }
    if (is<ParAnd>(&statement) ? ended == region.states[box].regions.size() : ended > 0 && !is<Par>(&statement)) {
      arrows.push_back({box, is<ParAnd>(&statement) ? "all end" : is<ParOr>(&statement) ? "one ends" : "it ends"});
    }
    return arrows;
  }

  /// A junction that leads straight to the next state is that state.
  void mergeJunctions() {
    std::vector<bool> isMerged(region.states.size());
    for (const Arrow& arrow : region.arrows) {
      if (region.states[arrow.from].kind == StateKind::Junction && arrow.label.empty() && arrow.to == arrow.from + 1) {
        isMerged[arrow.from] = true;
      }
    }
    Region merged;
    std::vector<size_t> numbers;
    for (size_t state = 0; state < isMerged.size(); ++state) {
      numbers.push_back(merged.states.size());
      if (!isMerged[state]) {
        merged.states.push_back(std::move(region.states[state]));
      }
    }
    for (Arrow& arrow : region.arrows) {
      if (!isMerged[arrow.from]) {
        merged.arrows.push_back({numbers[arrow.from], numbers[arrow.to], std::move(arrow.label)});
      }
    }
    region = std::move(merged);
  }

  Region region;
  std::vector<Loose> open;
  const Symbol* last = nullptr;
  /// For the loops and blocks of this trail: the arrows that leave each, and where each loop starts.
  llvm::DenseMap<const Symbol*, std::vector<Loose>> leaving;
  llvm::DenseMap<const Symbol*, size_t> heads;
};

} // namespace

std::vector<Machine> machinesOf(const Program& program) {
  std::vector<Machine> machines{{"main", Tracer().trace(program.body, program.label)}};
  forEach<Code>(&program, [&](const Code& code) {
    if (code.kind == CodeKind::Await && code.body != nullptr && !code.name->internal) {
      machines.push_back({code.name->name.str(), Tracer().trace(code.body, code.label)});
    }
  });
  return machines;
}

} // namespace ceuc::explorer
