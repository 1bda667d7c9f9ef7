// layout-records: ScalarValues -> Offsets
//
//   frame.count                   *(&&frame + 8)
//   items[i]               ==>    *(&&items + i * 12)
//   container(p, R.link)          p + -4
//   sizeof(R)                     12
//
// Fields lie in order, each at a multiple of its alignment, as in C. No earlier pass may know a size, because one C
// file serves every target; this one runs for WebAssembly alone.
#include "ceuc/languages/flatten.hpp"
#include "ceuc/layout.hpp"
#include "ceuc/pass.hpp"

namespace ceuc {
namespace {

struct LayoutRecords : Pass<ScalarValues, Offsets> {
  using Pass::Pass;

  void enter(const Program& tree) { layout.emplace(tree); }

  const Exp* rewrite(const Field& part) {
    const auto offset = static_cast<int64_t>(layout->offsetOf(part.field));
    return deref(displace(pointerTo(part.type), addressOf(part.base), offset, part.field->name));
  }

  const Exp* rewrite(const Element& part) {
    const bool inArray = is<ArrayType>(part.base->type);
    const Exp* first = inArray ? addressOf(part.base) : part.base;
    const uint64_t size = layout->sizeOf(part.type);
    if (const std::optional<int64_t> index = literalValue(part.index)) {
      return deref(displace(pointerTo(part.type), first, static_cast<int32_t>(*index * size)));
    }
    const Type* offsetType = numberType(inArray ? Number::U32 : Number::S32);
    const Exp* bytes = cast(part.index, offsetType);
    if (size != 1) {
      bytes = binary(bytes, BinaryOp::Multiply, integer(static_cast<int64_t>(size), offsetType));
    }
    return deref(typed<Displace>(pointerTo(part.type), first, bytes));
  }

  const Exp* rewrite(const ContainerOf& whole) {
    return displace(whole.type, whole.pointer, -static_cast<int64_t>(layout->offsetOf(whole.field)));
  }

  const Exp* rewrite(const AddressOf& address) { return addressOf(address.location); }

  const Exp* rewrite(const SizeOf& size) { return integer(static_cast<int64_t>(layout->sizeOf(size.of)), size.type); }

  /// Adds to a constant displacement that is there already.
  const Exp* displace(const Type* type, const Exp* pointer, int64_t bytes, llvm::StringRef member = "") {
    if (const auto* inner = as<Displace>(pointer); inner != nullptr && is<IntLiteral>(inner->bytes)) {
      bytes += the<IntLiteral>(inner->bytes).value;
      pointer = inner->pointer;
    }
    return typed<Displace>(type, pointer, integer(static_cast<int32_t>(bytes), numberType(Number::S32)), member);
  }

  std::optional<Layout> layout;
};

} // namespace

CEU_PASS(LayoutRecords, "layout-records", "Gives fields and elements their offsets in bytes.");

} // namespace ceuc
