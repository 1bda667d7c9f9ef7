// A wrong pass is a pass of ceuc with one slip in it: a small rewrite of its input or of its output.
#pragma once

#include "ceuc/pass.hpp"
#include "ceuc/registry.hpp"

namespace ceuc::wrong {

enum class When : uint8_t { Before, After };

/// Registers the pass `name`, for `--replace-pass=REAL=NAME`.
template <class Slip, When Time>
void addSlip(Registry& registry, const char* real, const char* name, const char* summary) {
  static const PassInfo* right = registry.findPass(real)->info;
  static const PassInfo info{
      name, summary, right->from, right->to, [](Compilation& compilation, const Program& program) {
        return Time == When::Before ? right->run(compilation, *detail::runPass<Slip>(compilation, program))
                                    : detail::runPass<Slip>(compilation, *right->run(compilation, program));
      }};
  registry.pass(info, {.role = Role::OnRequest});
}

void addWrongDesugarings(Registry& registry);
void addWrongLowerings(Registry& registry);
void addWrongSchedulers(Registry& registry);

} // namespace ceuc::wrong
