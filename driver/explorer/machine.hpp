// A program as a statechart: awaits are states, events label the arrows, and parallel compositions are boxes.
#pragma once

#include "ceuc/forms/common.hpp"

#include <string>
#include <vector>

namespace ceuc::explorer {

CEU_CHOICE(StateKind, (Start, "start"), (Await, "await"), (Choice, "choice"), (Junction, "junction"), (Exit, "exit"),
           (Parallel, "parallel"));

struct Region;

struct State {
  StateKind kind;
  std::string label;
  Loc loc;
  std::vector<Region> regions;
};

/// The first line of a label is the event or the condition, and each that starts with `/` an action.
struct Arrow {
  size_t from;
  size_t to;
  std::string label;
};

/// One trail, with its states in source order.
struct Region {
  std::vector<State> states;
  std::vector<Arrow> arrows;
};

struct Machine {
  std::string name;
  Region region;
};

/// The main program's machine, and then that of each `code/await`. The tree is typed, and still has its awaits.
std::vector<Machine> machinesOf(const Program& program);

/// In Graphviz's language.
std::string writeDot(const std::vector<Machine>& machines, const Sources& sources);

} // namespace ceuc::explorer
