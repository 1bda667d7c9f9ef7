#include "passes/schedule/lists/positions.hpp"

#include <array>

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

const Stmt* Positions::place(const Exp* instance, const Exp* owner, const Exp* rank) {
  Builder& builder = lists.pass;
  const Symbol* record = recordOf(instance);
  Symbol*& placer = placers[record];
  if (placer == nullptr) {
    placer = freshFunction(builder, record->name + "_nest");
    const std::array parameters{builder.freshVariable("self", instance->type),
                                builder.freshVariable("owner", owner->type), builder.freshVariable("rank", rank->type)};
    const Exps given = namesOf(builder, parameters);
    Stmts body{lists.call("Position_Set", {of(given[0]), given[1], given[2]})};
    for (Symbol* waiter : waiters.lookup(record)) {
      const Exp* own = builder.field(memberOf(builder, given[0], waiter), lists.prelude.field("Waiter", "owner"));
      body.push_back(builder.assign(own, of(given[0])));
    }
    lists.declarations.push_back(defineFunction(builder, placer, parameters, body));
  }
  return builder.make<Evaluate>(callIn(builder, placer, instance, {owner, rank}));
}

const Stmt* Positions::lower(const Nest& nest) {
  if (fieldOf(recordOf(nest.instance)) == nullptr) {
    return lists.pass.splice({});
  }
  return place(nest.instance, of(nest.frame), lists.pass.integer(nest.rank, lists.pass.numberType(Number::Uint)));
}

const Stmt* Positions::lower(const NestAt& nest) {
  if (fieldOf(recordOf(nest.instance)) == nullptr || places.empty()) {
    return lists.pass.splice({});
  }
  return place(nest.instance, part(nest.place, "owner"), part(nest.place, "rank"));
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
