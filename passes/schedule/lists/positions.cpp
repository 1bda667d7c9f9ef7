#include "passes/schedule/lists/positions.hpp"

namespace ceuc::schedule {

Positions::Positions(Lists& shared, const Program& program) : lists(shared), outline(program) {
  forEach<Wait>(&program, [&](const Wait& wait) { require(recordOf(wait.frame)); });
  if (holds<EmitPassing>(&program)) {
    forEach<Locate>(&program, [&](const Locate& locate) {
      places.insert(locate.rank);
      require(recordOf(locate.frame));
    });
  }
}

void Positions::require(const Symbol* record) {
  if (record == nullptr || fields.count(record) != 0) {
    return;
  }
  fields[record] = lists.pass.fresh("position", SymbolKind::Field, lists.prelude.type("Position"));
  for (const Nesting& nesting : outline.nestingsOf(record)) {
    if (nesting.pool != nullptr) {
      places.insert(nesting.rank());
    }
    require(nesting.owner());
  }
}

const Exp* Positions::of(const Exp* frame) {
  Builder& builder = lists.pass;
  return frame != nullptr ? builder.addressOf(memberOf(builder, frame, fieldOf(recordOf(frame))))
                          : builder.null(builder.pointerTo(lists.prelude.type("Position")));
}

const Type* Positions::placeType() {
  const bool read = !places.empty() || holds<EmitPassing>(&lists.pass.program());
  return read ? lists.prelude.type("Place") : lists.pass.boolType();
}

const Exp* Positions::part(const Exp* place, llvm::StringRef name) {
  return lists.pass.field(place, lists.prelude.field("Place", name));
}

const Stmt* Positions::lower(const Nest& nest) {
  if (fieldOf(recordOf(nest.instance)) == nullptr) {
    return lists.pass.splice({});
  }
  return lists.call("Position_Set", {of(nest.instance), of(nest.frame), lists.pass.integer(nest.rank)});
}

const Stmt* Positions::lower(const NestAt& nest) {
  if (fieldOf(recordOf(nest.instance)) == nullptr || places.empty()) {
    return lists.pass.splice({});
  }
  return lists.call("Position_Set", {of(nest.instance), part(nest.place, "owner"), part(nest.place, "rank")});
}

const Stmt* Positions::lower(const Locate& locate) {
  Builder& builder = lists.pass;
  if (!places.contains(locate.rank)) {
    return builder.splice({});
  }
  const Exp* owner = part(locate.place, "owner");
  const Exp* rank = part(locate.place, "rank");
  return builder.splice(
      {builder.assign(owner, of(locate.frame)), builder.assign(rank, builder.integer(locate.rank, rank->type))});
}

} // namespace ceuc::schedule
