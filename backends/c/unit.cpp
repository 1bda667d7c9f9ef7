#include "backends/c/unit.hpp"

#include "ceuc/builder.hpp"
#include "ceuc/forms/host.hpp"
#include "ceuc/traverse.hpp"

#include <llvm/ADT/STLExtras.h>

namespace ceuc::c {

Unit::Unit(const Compilation& owner, const Program& tree, Settings chosen)
    : compilation(owner), program(tree), settings(std::move(chosen)), names(tree) {
  for (const Stmt* declaration : statementsOf(program.body)) {
    collect(declaration);
  }
  linkEvents();
  forEach<HostCall>(&program, [&](const HostCall& call) { exits = exits || call.op == HostOp::Exit; });
}

Position Unit::lineOf(Loc loc) const {
  const SourceFile* file = compilation.sources.fileOf(loc);
  if (file == nullptr) {
    return {};
  }
  const auto next = llvm::upper_bound(file->lineStarts, loc.begin - file->base);
  return {file, static_cast<unsigned>(next - file->lineStarts.begin())};
}

void Unit::collect(const Stmt* declaration) {
  if (const auto* input = as<Input>(declaration)) {
    inputs.push_back({"input", input->name->name, the<EventType>(input->type).payload});
  } else if (const auto* output = as<Output>(declaration)) {
    outputs.push_back({"output", output->name->name, the<EventType>(output->type).payload});
  } else if (const auto* record = as<Record>(declaration)) {
    records.push_back(record);
    recordOf[record->name] = record;
  } else if (const auto* global = as<Var>(declaration)) {
    globals.push_back(global);
  } else if (const auto* function = as<Function>(declaration)) {
    functions.push_back(function);
  } else if (const auto* constant = as<Constant>(declaration)) {
    constants.push_back(constant);
  } else if (const auto* block = as<NativeBlock>(declaration)) {
    nativeBlocks.push_back(block);
  } else if (const auto* offer = as<Export>(declaration)) {
    exported.insert(offer->function);
  }
}

void Unit::linkEvents() {
  auto input = inputs.begin();
  auto output = outputs.begin();
  for (const Stmt* declaration : statementsOf(program.body)) {
    if (is<Input, Output>(declaration)) {
      events[declaredBy(declaration)] = &*(is<Input>(declaration) ? input : output)++;
    }
  }
  forEach<Entry>(&program, [&](const Entry& offered) {
    (offered.input != nullptr ? events[offered.input]->function : entries[static_cast<unsigned>(offered.kind)]) =
        offered.function;
  });
  forEach<EmitOutput>(&program, [&](const EmitOutput& emit) { events[emit.output]->emitted = true; });
}

} // namespace ceuc::c
