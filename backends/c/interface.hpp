// The parts of the file that a host sees: events, records, entry points, and the hosts that ceuc supplies.
#pragma once

#include "backends/c/expressions.hpp"

#include "ceuc/script.hpp"

namespace ceuc::c {

/// Defines records, each after those that it holds, and none twice.
class Records {
public:
  Records(const Unit& owner, Expressions& expressions) : unit(owner), exps(expressions) {}

  /// Appends the definitions that a value of this type, or this constant, needs.
  void require(const Node* tree, std::string& text);
  void define(const Record& record, std::string& text);

private:
  const Unit& unit;
  Expressions& exps;
  llvm::DenseSet<const Record*> seen;
};

/// `typedef struct NAME NAME;`
std::string forwardDeclaration(const Unit& unit, const Record& record);

/// `CEU_INPUT_X` and `CEU_OUTPUT_X`.
std::string eventEnumerations(const Unit& unit);
/// `_CEU_INPUT_X_` and `tceu_input_X`, and the same for outputs.
std::string payloadTypes(const Unit& unit, Expressions& exps);
/// What an output does if the host has no macro for it.
std::string outputDefaults(const Unit& unit, Expressions& exps);
/// The functions that `runtime/c/entries.c` calls.
std::string reactions(const Unit& unit, Expressions& exps);
/// `payload->_1, payload->_2`, the values in an event's payload struct.
std::string payloadFields(const Event& event, llvm::StringRef payload);

/// What a script and a trace know of events.
std::vector<host::EventType> describeEvents(const Unit& unit, const std::vector<Event>& events);
/// The switches and the first part of our own host.
std::string ownHostOpening(const Unit& unit);
/// Its tables of events, and its `main`.
std::string ownHostClosing(const Unit& unit, Expressions& exps);

/// The text of `--header`.
std::string header(const Unit& unit);
/// The definitions of its functions.
std::string headerHostClosing(const Unit& unit, Expressions& exps);
std::string headerOutputPrototype(const Unit& unit, Expressions& exps, const Event& output);

} // namespace ceuc::c
