#include "backends/wasm/peephole.hpp"

#include "backends/wasm/scalars.hpp"
#include "backends/wasm/share-locals.hpp"

#include <llvm/ADT/STLExtras.h>

#include <algorithm>
#include <numeric>

namespace ceuc::wasm {
namespace {

/// Engines allow 50,000 locals. Up to this many, each keeps its own name for the reader.
constexpr size_t mostNamedLocals = 500;

bool jumps(const Instruction& instruction) {
  const Op op = instruction.op;
  return op == Op::Br || op == Op::BrTable || op == Op::Return || op == Op::Unreachable;
}

/// Any value but zero passes a test, so it need not be made 0 or 1.
void loosen(Instruction& test) {
  const auto isZero = [](const Instruction& value) { return value.op == Op::I32Const && value.immediate == 0; };
  if (test.op == Op::I32Ne && isZero(test.operands[1])) {
    test = Instruction(std::move(test.operands[0]));
  } else if (test.op == Op::I32Eqz && test.operands[0].op == Op::I32Eqz) {
    test = Instruction(std::move(test.operands[0].operands[0]));
  }
}

/// Removes the jumps that go where control would fall anyway, and then the blocks that no jump names.
class Branches {
public:
  explicit Branches(Function& function) : uses(function.labels.size()), ends(function.labels.size(), noLabel) {
    forEachInstruction(function.body, [&](const Instruction& instruction) { count(instruction, 1); });
    tidy(function.body, function.result ? nextPoint++ : functionEnd);
  }

private:
  /// Points of the program that no instruction separates have one number.
  static constexpr int64_t functionEnd = 0;

  void count(const Instruction& instruction, int change) {
    const Immediate kind = info(instruction.op).immediate;
    if (kind == Immediate::Label || kind == Immediate::Labels) {
      uses[instruction.immediate] += change;
    }
    for (const uint32_t label : instruction.table) {
      uses[label] += change;
    }
  }

  bool fallsTo(const Instruction& jump, int64_t point) const {
    return jump.op == Op::Br ? ends[jump.immediate] == point
                             : jump.op == Op::Return && jump.operands.empty() && point == functionEnd;
  }

  void tidy(Code& code, int64_t end) {
    if (const auto last = llvm::find_if(code, jumps); last != code.end()) {
      Code dead(std::make_move_iterator(last + 1), std::make_move_iterator(code.end()));
      forEachInstruction(dead, [&](const Instruction& instruction) { count(instruction, -1); });
      code.erase(last + 1, code.end());
    }
    if (!code.empty() && fallsTo(code.back(), end)) {
      count(code.back(), -1);
      code.pop_back();
    }
    // Where the code ends in a jump, what comes before that leads to the same place.
    const bool endsInBranch = !code.empty() && code.back().op == Op::Br && ends[code.back().immediate] != noLabel;
    const int64_t beforeLast = endsInBranch ? ends[code.back().immediate] : nextPoint++;
    Code kept;
    for (size_t i = 0; i < code.size(); ++i) {
      const size_t after = code.size() - i - 1;
      tidy(std::move(code[i]), after == 0 ? end : after == 1 ? beforeLast : nextPoint++, kept);
    }
    code = std::move(kept);
  }

  void tidy(Instruction instruction, int64_t end, Code& out) {
    const int64_t label = instruction.immediate;
    if (instruction.op == Op::Block && label != noLabel) {
      ends[label] = end;
    }
    if (info(instruction.op).immediate != Immediate::Structured) {
      // A `return` is a byte shorter.
      if (instruction.op == Op::Br && ends[label] == functionEnd) {
        count(instruction, -1);
        instruction.op = Op::Return;
      }
      out.push_back(std::move(instruction));
      return;
    }
    tidy(instruction.body, end);
    if (instruction.op == Op::If) {
      tidy(instruction.otherwise, end);
      tidyConditional(std::move(instruction), out);
    } else if (label != noLabel && uses[label] != 0) {
      out.push_back(std::move(instruction));
    } else {
      append(std::move(instruction.body), instruction.origin, out);
    }
  }

  static void append(Code code, uint32_t origin, Code& out) {
    for (Instruction& instruction : code) {
      instruction.origin = instruction.origin != 0 ? instruction.origin : origin;
      out.push_back(std::move(instruction));
    }
  }

  static void tidyConditional(Instruction branch, Code& out) {
    const auto isBranch = [](const Code& code) { return code.size() == 1 && code[0].op == Op::Br; };
    Instruction& test = branch.operands[0];
    if (branch.body.empty() && branch.otherwise.empty()) {
      loosen(test);
      if (test.op != Op::LocalGet) {
        out.push_back(apply(Op::Drop, std::move(test)));
      }
      return;
    }
    if (branch.body.empty() || isBranch(branch.otherwise)) {
      test = inverse(std::move(test));
      std::swap(branch.body, branch.otherwise);
    }
    loosen(test);
    Code rest = !branch.body.empty() && jumps(branch.body.back()) ? std::exchange(branch.otherwise, {}) : Code();
    if (isBranch(branch.body)) {
      branch.op = Op::BrIf;
      branch.immediate = std::exchange(branch.body, {})[0].immediate;
    }
    const uint32_t origin = branch.origin;
    out.push_back(std::move(branch));
    append(std::move(rest), origin, out);
  }

  std::vector<int> uses;
  /// The point that a branch to each block's label reaches.
  std::vector<int64_t> ends;
  int64_t nextPoint = functionEnd + 1;
};

/// Hands a value straight to the next instruction where that reads it first, and drops the locals that are left unread.
class Locals {
public:
  explicit Locals(Function& owner) : function(owner), reads(owner.locals.size()) {
    forEachInstruction(function.body, [&](const Instruction& instruction) {
      if (instruction.op == Op::LocalGet) {
        ++reads[instruction.immediate];
      }
    });
    forward(function.body);
    renumber();
  }

private:
  static bool writesLocals(const Instruction& value) {
    return value.op == Op::LocalTee || llvm::any_of(value.operands, writesLocals) ||
           llvm::any_of(value.body, writesLocals) || llvm::any_of(value.otherwise, writesLocals);
  }

  /// The read of a local that comes before anything but constants and, if `passesLocals`, reads of other locals.
  static Instruction* firstRead(Instruction& user, int64_t local, bool passesLocals) {
    for (Instruction& operand : user.operands) {
      if (operand.op == Op::LocalGet && operand.immediate == local) {
        return &operand;
      }
      if (!isConstant(operand) && (operand.op != Op::LocalGet || !passesLocals)) {
        return firstRead(operand, local, passesLocals);
      }
    }
    return nullptr;
  }

  void forward(Code& code) {
    Code kept;
    for (Instruction& instruction : code) {
      forward(instruction.body);
      forward(instruction.otherwise);
      while (!kept.empty() && kept.back().op == Op::LocalSet && handOver(kept.back(), instruction)) {
        kept.pop_back();
      }
      kept.push_back(std::move(instruction));
    }
    code = std::move(kept);
  }

  bool handOver(Instruction& set, Instruction& next) {
    Instruction* read = firstRead(next, set.immediate, !writesLocals(set.operands[0]));
    if (read == nullptr) {
      return false;
    }
    set.op = Op::LocalTee;
    *read = --reads[set.immediate] == 0 ? std::move(set.operands[0]) : std::move(set);
    return true;
  }

  /// Locals of one type are declared together.
  void renumber() {
    std::vector<size_t> order;
    for (size_t local = 0; local < reads.size(); ++local) {
      if (local < function.parameters || reads[local] != 0) {
        order.push_back(local);
      }
    }
    std::stable_sort(order.begin() + static_cast<ptrdiff_t>(function.parameters), order.end(),
                     [&](size_t a, size_t b) { return function.locals[a].type > function.locals[b].type; });
    std::vector<int64_t> numbers(reads.size(), -1);
    std::vector<Local> locals;
    for (const size_t local : order) {
      numbers[local] = static_cast<int64_t>(locals.size());
      locals.push_back(std::move(function.locals[local]));
    }
    function.locals = std::move(locals);
    forEachInstruction(function.body, [&](Instruction& instruction) {
      while (instruction.op == Op::LocalTee && numbers[instruction.immediate] < 0) {
        instruction = Instruction(std::move(instruction.operands[0]));
      }
      if (info(instruction.op).immediate == Immediate::Local) {
        instruction.immediate = numbers[instruction.immediate];
        instruction.op = instruction.immediate < 0 ? Op::Drop : instruction.op;
      }
    });
  }

  Function& function;
  std::vector<int> reads;
};

} // namespace

void simplify(Function& function) {
  const Branches branches(function);
  if (function.locals.size() > mostNamedLocals) {
    shareLocals(function);
  }
  const Locals locals(function);
  Code& body = function.body;
  if (const auto last = llvm::find_if(body, jumps); last != body.end()) {
    body.erase(last + 1, body.end());
  }
  if (function.result && body.back().op == Op::Return && !body.back().operands.empty()) {
    body.back().operands[0].origin = body.back().origin;
    body.back() = Instruction(std::move(body.back().operands[0]));
  }
}

} // namespace ceuc::wasm
