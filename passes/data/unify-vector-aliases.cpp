// unify-vector-aliases: NoConstructors -> NoConstructors
//
//   var[48] u32 samples;                       var[48] u32 samples;
//   var&[] u32 items = &samples;        ==>    var&[48] u32 items = &samples;
//
// An alias with `[]` may name a vector of any dimension, a ring too. But if all the vectors of `u32` that the program
// ever aliases have one type, then every such alias has that type, and costs no more than the vector itself. Otherwise
// they all become `[]`, or `[*]` if a ring is among them, and lower-vectors gives those vectors a common header.

#include "ceuc/languages/data.hpp"
#include "ceuc/pass.hpp"

namespace ceuc {
namespace {

struct UnifyVectorAliases : Pass<NoConstructors> {
  using Pass::Pass;

  /// The vectors that the aliases with one type of element can name.
  struct Sources {
    const VectorType* only = nullptr;
    bool several = false;
    bool ring = false;
  };

  const Stmt* replace(const Program& program) {
    if (!holds<VectorType>(&program)) {
      return &program;
    }
    forEach<AliasOf>(&program, [&](const AliasOf& binding) {
      const auto* alias = as<AliasType>(binding.type);
      if (alias != nullptr && is<VectorType>(alias->target)) {
        note(the<VectorType>(alias->target).element, binding.location);
      }
    });
    return sources.empty() ? &program : descend(program);
  }

  void note(const Type* element, const Exp* location) {
    const auto& vector = the<VectorType>(location->type);
    // A native type, or `none`, may stand for any element.
    const bool alike = same(element, vector.element);
    if (alike && is<Through>(location)) {
      return;
    }
    Sources& known = sources[element];
    known.several |= !alike || (known.only != nullptr && !same(known.only, &vector));
    known.ring |= vector.ring || !alike;
    known.only = &vector;
  }

  const Type* rewrite(const AliasType& alias) {
    const auto* vector = as<VectorType>(alias.target);
    const auto found = vector != nullptr ? sources.find(vector->element) : sources.end();
    if (found == sources.end()) {
      return &alias;
    }
    const Sources& known = found->second;
    const Type* target = known.several ? make<VectorType>(vector->element, nullptr, known.ring) : known.only;
    return same(target, vector) ? &alias : make<AliasType>(target);
  }

  const Exp* rewrite(const Through& through) {
    return same(through.type, the<AliasType>(through.alias->type).target) ? &through : make<Through>(through.alias);
  }
  const Exp* rewrite(const AddressOf& address) {
    return is<VectorType>(address.location->type) ? make<AddressOf>(address.location) : &address;
  }

  TreeMap<Sources> sources;
};

} // namespace

CEU_PASS(UnifyVectorAliases, "unify-vector-aliases",
         "Gives an alias to a vector the dimension of the vectors that it can name.");

} // namespace ceuc
