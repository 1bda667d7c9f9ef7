// Spells out the expressions of one function of `Flat`.
#pragma once

#include "backends/wasm/linker.hpp"
#include "backends/wasm/scalars.hpp"

namespace ceuc::wasm {

/// The register for a value of the type, or nothing for `none`.
std::optional<ValueType> resultFor(const Type* type);

class Expressions {
public:
  Expressions(Function& translated, Linker& shared) : function(translated), linker(shared) {}

  /// The register of a parameter or a local.
  int64_t local(const Symbol* variable);

  Instruction value(const Exp* exp);
  Instruction valueAs(const Exp* exp, Scalar to);
  /// A load, or else a store of `stored`, with the constant part of the address as its offset.
  Instruction access(Op op, const Exp* address, int64_t extra = 0, std::optional<Instruction> stored = {});
  /// Calls an import, whose parameters are those of `values` after some `i32`s that are `leading`.
  Instruction callImport(llvm::StringRef from, llvm::StringRef name, List<Exp> values, std::optional<ValueType> result,
                         Code leading = {});
  /// Calls an import with one value, and no result.
  Instruction notify(llvm::StringRef name, const Exp* argument, Scalar scalar);

private:
  /// The sum of `base`, if there is one, and `offset`.
  struct Address {
    std::optional<Instruction> base;
    int64_t offset = 0;
    llvm::StringRef note;
  };
  Address addressOf(const Exp* pointer);
  static Instruction sum(Address address);

  Instruction unary(const Unary& node);
  Instruction binary(const Binary& node);
  Instruction logical(const Binary& node);
  Instruction saturate(Instruction real, Scalar from, Scalar to);
  Instruction call(const Call& node);
  Instruction call(const CallIndirect& node);
  Instruction call(const HostCall& node);
  Instruction call(const ImportCall& node);
  Instruction grow(const GrowMemory& node);

  Function& function;
  Linker& linker;
  llvm::DenseMap<const Symbol*, int64_t> locals;
};

/// How a value of an expression is held.
inline Scalar scalarIn(const Exp* exp) { return scalarOf(exp->type).value_or(s32); }

} // namespace ceuc::wasm
