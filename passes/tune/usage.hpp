// How a `Low` program uses each of its variables. Of a field it knows only whether that escapes.
#pragma once

#include "ceuc/compilation.hpp"
#include "ceuc/forms/control.hpp"
#include "ceuc/forms/low.hpp"
#include "ceuc/forms/native.hpp"
#include "ceuc/traverse.hpp"

#include <vector>

namespace ceuc::tune {

class Usage {
public:
  struct Facts {
    uint32_t reads = 0;
    /// Of the whole or a part. Receiving an argument is none.
    uint32_t writes = 0;
    /// Its address is taken, or C may reach it, so it may change or be read where its name does not stand.
    bool escapes = false;
    /// It stands somewhere other than before a `.`, or as the target of `zero`.
    bool usedWhole = false;
    bool global = false;
  };

  /// Finding only `escapes` and `global` skips most of a program.
  enum class Detail : uint8_t { Escapes, Counts };

  Usage(const Compilation& compilation, const Program& program, Detail detail);

  /// A symbol that is newer than the analysis escapes.
  const Facts& operator[](const Symbol* variable) const {
    return variable->id < facts.size() ? facts[variable->id] : unknown;
  }
  bool isPrivateLocal(const Symbol* variable) const { return !(*this)[variable].escapes && !(*this)[variable].global; }
  /// Whether the tree may run one of the program's functions: by a call, or as the body of an output.
  bool runsFunctions(const Node* tree) const {
    return holds<Call, CallIndirect>(tree) || (outputsHaveBodies && holds<EmitOutput>(tree));
  }

private:
  enum class Access : uint8_t { Read, Write, Escape };

  void scan(const Node& node);
  void scanPlace(const Exp* place, Access access, bool whole = true);

  std::vector<Facts> facts;
  /// A tree with none of these tells nothing.
  FormSet telling;
  bool outputsHaveBodies = false;
  Facts unknown{1, 2, true, true, false};
};

/// What a field or an element is part of, if it lies within that; else null.
const Exp* enclosingPlace(const Exp* place);
/// The place of which this is a field, at any depth; the place itself if it is none.
inline const Exp* withoutFields(const Exp* place) {
  while (is<Field>(place)) {
    place = the<Field>(place).base;
  }
  return place;
}
/// The places that an `Assign` or an `EmitOutput` stores into. Any other node has none.
List<Exp> storedBy(const Node& node);
/// Whether C may assign the node's operands, as a macro can.
bool lendsOperands(const Node& node);
/// Whether evaluating the expression may do more than give its value. A name of C may be a device's register.
inline bool hasEffects(const Node* tree) { return holdsTrait(tree, Effects) || holds<NativeName>(tree); }
/// The variable that an expression is, or null.
inline Symbol* variableOf(const Exp* value) { return is<Name>(value) ? the<Name>(value).symbol : nullptr; }

} // namespace ceuc::tune
