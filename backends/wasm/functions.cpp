// Spells out the statements of `Flat`. Its control flow is structured already, so each has a direct translation.
#include "backends/wasm/functions.hpp"

#include "backends/wasm/expressions.hpp"
#include "ceuc/builder.hpp"
#include "ceuc/forms/control.hpp"

#include <llvm/Support/ErrorHandling.h>

#include <algorithm>

namespace ceuc::wasm {
namespace {

/// A switch with fewer cases, or with wider gaps, compares its value instead of using a table.
constexpr size_t fewestTabled = 4;
constexpr uint64_t slotsPerCase = 6;
/// Up to this size, loads and stores beat the engine's `memory.copy` and `memory.fill`.
constexpr uint64_t largestUnrolled = 16;
constexpr size_t longestShuffle = 3;

class Statements {
public:
  Statements(const ceuc::Function& translated, Linker& shared)
      : source(translated), linker(shared), expressions(function, shared) {}

  Function translate() {
    function.name = source.name->name.str();
    function.origin = source.loc.begin;
    function.result = resultFor(source.type);
    for (const Part* part : source.parameters) {
      const auto& parameter = the<Parameter>(part);
      if (parameter.name != nullptr) {
        expressions.local(parameter.name);
      } else {
        function.addLocal("unused", resultFor(parameter.type).value_or(ValueType::I32));
      }
    }
    function.parameters = function.locals.size();
    Code body = code(source.body);
    if (function.result) {
      body.push_back(apply(Op::Unreachable));
    }
    function.body = std::move(body);
    return std::move(function);
  }

private:
  Code code(const Stmt* statement) {
    Code out;
    add(statement, out);
    return out;
  }

  void add(const Stmt* statement, Code& out) {
    if (statement == nullptr || is<Var, Static>(statement)) {
      return;
    }
    if (const auto* block = as<Block>(statement)) {
      for (const Stmt* inner : block->statements) {
        add(inner, out);
      }
      return;
    }
    const size_t first = out.size();
    if (!addAny<Store, Assign, If, Evaluate, Return, Leave, Break, Continue, Labelled, Loop, Switch, Trap, EmitOutput,
                InputEmitted, Copy, Clear>(statement, out)) {
      llvm::report_fatal_error(llvm::Twine("the WebAssembly backend met the form ") + statement->form->name);
    }
    for (Instruction& instruction : llvm::drop_begin(out, first)) {
      instruction.origin = statement->loc.begin;
    }
  }

  template <class... F> bool addAny(const Stmt* statement, Code& out) {
    return ((is<F>(statement) && (add(the<F>(statement), out), true)) || ...);
  }

  void add(const Assign& node, Code& out) {
    Instruction value = expressions.valueAs(node.value, scalarIn(node.target));
    out.push_back(with(Op::LocalSet, expressions.local(the<Name>(node.target).symbol), std::move(value)));
  }

  void add(const Store& node, Code& out) {
    const Scalar scalar = scalarIn(node.value);
    const auto* cast = as<Cast>(node.value);
    Instruction value = cast != nullptr && !scalarIn(cast->value).isReal()
                            ? convertForStore(expressions.value(cast->value), scalarIn(cast->value), scalar)
                            : expressions.value(node.value);
    if (holds<Load>(node.address) && holds<Call, CallIndirect, ImportCall>(node.value)) {
      const int64_t saved = function.addLocal("value", registerFor(scalar));
      out.push_back(with(Op::LocalSet, saved, std::move(value)));
      value = with(Op::LocalGet, saved);
    }
    out.push_back(expressions.access(storeOf(scalar), node.address, 0, std::move(value)));
  }

  void add(const Evaluate& node, Code& out) {
    Instruction call = expressions.value(node.call);
    out.push_back(resultFor(node.call->type) ? apply(Op::Drop, std::move(call)) : std::move(call));
  }

  void add(const If& node, Code& out) {
    Code then = code(node.then);
    Code otherwise = code(node.otherwise);
    if (otherwise.empty() && isShuffle(then) && !shortCircuits(node.test)) {
      select(node.test, std::move(then), out);
    } else if (!shortCircuits(node.test)) {
      out.push_back(conditional(expressions.valueAs(node.test, boolean), std::move(then), std::move(otherwise)));
    } else if (otherwise.empty() && then.size() == 1 && then[0].op == Op::Br) {
      branchIf(node.test, true, then[0].immediate, out);
    } else {
      const int64_t skip = function.addLabel("else");
      const int64_t done = function.addLabel("done");
      Code tested;
      branchIf(node.test, false, skip, tested);
      std::ranges::move(then, std::back_inserter(tested));
      tested.push_back(with(Op::Br, done));
      otherwise.insert(otherwise.begin(), block(Op::Block, skip, std::move(tested)));
      out.push_back(block(Op::Block, done, std::move(otherwise)));
    }
  }

  /// Whether the code only moves a few locals, as a swap or a minimum does, whose test is seldom predictable.
  static bool isShuffle(const Code& code) {
    return !code.empty() && code.size() <= longestShuffle && llvm::all_of(code, [](const Instruction& move) {
      return move.op == Op::LocalSet && move.operands[0].op == Op::LocalGet;
    });
  }

  void select(const Exp* test, Code moves, Code& out) {
    const int64_t chosen = function.addLocal("chosen", ValueType::I32);
    out.push_back(with(Op::LocalSet, chosen, expressions.valueAs(test, boolean)));
    for (Instruction& move : moves) {
      move.operands[0] = apply(Op::Select, std::move(move.operands[0]), with(Op::LocalGet, move.immediate),
                               with(Op::LocalGet, chosen));
      out.push_back(std::move(move));
    }
  }

  static bool shortCircuits(const Exp* test) {
    const auto* negation = as<Unary>(test);
    return negation != nullptr && negation->op == UnaryOp::Not ? shortCircuits(negation->operand)
                                                               : is<Binary>(test) && isLogical(the<Binary>(test).op);
  }

  /// Branches if the test gives `wanted`, with no value made for `and` and `or`.
  void branchIf(const Exp* test, bool wanted, int64_t label, Code& out) {
    if (!shortCircuits(test)) {
      Instruction value = expressions.valueAs(test, boolean);
      out.push_back(conditional(wanted ? std::move(value) : inverse(std::move(value)), codeOf(with(Op::Br, label))));
    } else if (const auto* negation = as<Unary>(test)) {
      branchIf(negation->operand, !wanted, label, out);
    } else if (const auto& both = the<Binary>(test); (both.op == BinaryOp::Or) == wanted) {
      branchIf(both.left, wanted, label, out);
      branchIf(both.right, wanted, label, out);
    } else {
      const int64_t settled = function.addLabel("settled");
      Code tests;
      branchIf(both.left, !wanted, settled, tests);
      branchIf(both.right, wanted, label, tests);
      out.push_back(block(Op::Block, settled, std::move(tests)));
    }
  }

  void add(const Return& node, Code& out) {
    out.push_back(apply(Op::Return));
    if (const std::optional<Scalar> result = scalarOf(source.type); result && node.value != nullptr) {
      out.back().operands.push_back(expressions.valueAs(node.value, *result));
    }
  }

  void add(const Leave& node, Code& out) { out.push_back(with(Op::Br, exits.lookup(node.label))); }
  void add(const Break& node, Code& out) { out.push_back(with(Op::Br, exits.lookup(node.label))); }
  void add(const Continue& node, Code& out) { out.push_back(with(Op::Br, repeats.lookup(node.label))); }

  int64_t bindExit(const Symbol* label, llvm::StringRef otherwise) {
    const bool isNamed = label != nullptr && !label->name.empty();
    return exits[label] = function.addLabel((isNamed ? label->name : otherwise).str());
  }

  void add(const Labelled& node, Code& out) {
    const int64_t exit = bindExit(node.label, "done");
    out.push_back(block(Op::Block, exit, code(node.body)));
  }

  void add(const Loop& node, Code& out) {
    const int64_t exit = bindExit(node.label, "break");
    const int64_t repeat = repeats[node.label] = function.addLabel("again");
    Code body = code(node.body);
    body.push_back(with(Op::Br, repeat));
    out.push_back(block(Op::Block, exit, codeOf(block(Op::Loop, repeat, std::move(body)))));
  }

  /// A block for each case, nested so that leaving one starts its case.
  void add(const Switch& node, Code& out) {
    const Scalar scalar = commonScalar(scalarIn(node.value), s32);
    const int64_t chosen = function.addLocal("chosen", registerFor(scalar));
    out.push_back(with(Op::LocalSet, chosen, expressions.valueAs(node.value, scalar)));
    int64_t least = INT64_MAX;
    int64_t most = INT64_MIN;
    for (const Part* part : node.cases) {
      least = std::min(least, the<Case>(part).value);
      most = std::max(most, the<Case>(part).value);
    }
    const uint64_t span = static_cast<uint64_t>(most) - static_cast<uint64_t>(least);
    const int64_t done = function.addLabel("switch");
    Code inner;
    if (node.cases.size() < fewestTabled || scalar.bits == 64 || span / slotsPerCase > node.cases.size()) {
      for (const Part* part : node.cases) {
        Code body = code(the<Case>(part).body);
        body.push_back(with(Op::Br, done));
        Instruction value = integerConstant(the<Case>(part).value, scalar);
        inner.push_back(conditional(operate(with(Op::LocalGet, chosen), BinaryOp::Equal, std::move(value), scalar),
                                    std::move(body)));
      }
    } else {
      out.pop_back();
      inner = tabled(node, expressions.valueAs(node.value, scalar), least, span, done);
    }
    add(node.otherwise, inner);
    out.push_back(block(Op::Block, done, std::move(inner)));
  }

  Code tabled(const Switch& node, Instruction value, int64_t least, uint64_t span, int64_t done) {
    const int64_t otherwise = node.otherwise != nullptr ? function.addLabel("else") : done;
    const int64_t firstCase = static_cast<int64_t>(function.labels.size());
    Instruction jump = with(Op::BrTable, otherwise, operate(std::move(value), BinaryOp::Subtract, i32(least), s32));
    jump.table.assign(span + 1, otherwise);
    for (const Part* part : node.cases) {
      const int64_t number = the<Case>(part).value;
      jump.table[number - least] = function.addLabel("case" + std::to_string(number));
    }
    Code inner = codeOf(std::move(jump));
    for (const auto& part : llvm::enumerate(node.cases)) {
      inner = codeOf(block(Op::Block, firstCase + static_cast<int64_t>(part.index()), std::move(inner)));
      add(the<Case>(part.value()).body, inner);
      inner.push_back(with(Op::Br, done));
    }
    return otherwise == done ? std::move(inner) : codeOf(block(Op::Block, otherwise, std::move(inner)));
  }

  /// The message stays out of memory: the host finds it by its site, and fills in the details.
  void add(const Trap& node, Code& out) {
    if (linker.forWasi) { // It has reported the error itself, unless its stack is full.
      out.push_back(apply(Op::Unreachable));
      return;
    }
    std::string text;
    llvm::StringRef rest = node.message;
    for (const Exp* detail : node.values) {
      const auto [before, after] = rest.split("{}");
      text += before;
      rest = after;
      const bool isSigned = scalarIn(detail).isSigned();
      if (const auto* literal = as<StringLiteral>(detail)) {
        text += literal->bytes;
      } else if (const std::optional<int64_t> constant = literalValue(detail)) {
        text += isSigned ? std::to_string(*constant) : std::to_string(static_cast<uint64_t>(*constant));
      } else {
        text += is<PointerType>(detail->type) ? "{string}" : isSigned ? "{s64}" : "{u64}";
        out.push_back(expressions.notify("detail", detail, s64));
      }
    }
    const int64_t site = linker.description.errorSite(node.loc, text + rest.str());
    out.push_back(expressions.callImport("ceu", "error", {}, {}, codeOf(i32(site))));
    out.push_back(apply(Op::Unreachable));
  }

  void add(const EmitOutput& node, Code& out) {
    Instruction call = expressions.callImport("output", node.output->name, node.arguments, ValueType::I32);
    const auto* target = node.targets.empty() ? nullptr : as<Name>(node.targets[0]);
    if (target == nullptr) {
      out.push_back(apply(Op::Drop, std::move(call)));
      return;
    }
    out.push_back(
        with(Op::LocalSet, expressions.local(target->symbol), convert(std::move(call), s32, scalarIn(target))));
  }

  void add(const InputEmitted& node, Code& out) {
    out.push_back(expressions.callImport("input", node.input->name, node.arguments, {}));
  }

  void add(const Copy& node, Code& out) {
    const uint64_t size = linker.layout.sizeOf(node.of);
    if (size <= 8 && llvm::isPowerOf2_64(size)) {
      const Scalar whole{Scalar::Kind::Unsigned, static_cast<unsigned>(size) * 8};
      out.push_back(expressions.access(storeOf(whole), node.to, 0, expressions.access(loadOf(whole), node.from)));
      return;
    }
    Instruction to = expressions.value(node.to);
    Instruction from = expressions.value(node.from);
    out.push_back(apply(Op::MemoryCopy, std::move(to), std::move(from), i32(static_cast<int64_t>(size))));
  }

  void add(const Clear& node, Code& out) {
    const uint64_t size = linker.layout.sizeOf(node.of);
    if (size > largestUnrolled || holds<Call, CallIndirect>(node.to)) {
      out.push_back(apply(Op::MemoryFill, expressions.value(node.to), i32(0), i32(static_cast<int64_t>(size))));
      return;
    }
    for (uint64_t done = 0; done < size;) {
      const Scalar part{Scalar::Kind::Unsigned,
                        8 * static_cast<unsigned>(std::min<uint64_t>(8, llvm::PowerOf2Floor(size - done)))};
      out.push_back(expressions.access(storeOf(part), node.to, static_cast<int64_t>(done), integerConstant(0, part)));
      done += part.bits / 8;
    }
  }

  const ceuc::Function& source;
  Linker& linker;
  Function function;
  Expressions expressions;
  llvm::DenseMap<const Symbol*, int64_t> exits;
  llvm::DenseMap<const Symbol*, int64_t> repeats;
};

} // namespace

Function translateFunction(const ceuc::Function& source, Linker& linker) {
  return Statements(source, linker).translate();
}

} // namespace ceuc::wasm
