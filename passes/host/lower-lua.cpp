// lower-lua: Desugared -> NoLua
//
//                          _ceu_lua_push_integer(lua, x);
//                          if not _ceu_lua_run(lua, "local _1 = ...; return _1 + 1", 1, _LUA_TNUMBER) then
//   y = [[ @x + 1 ]];  ==>     throw Exception.Lua(_ceu_lua_message);
//                          end
//                          y = _ceu_lua_take_integer(lua);
//
//   lua [] do BODY end ==> do var lua = _ceu_lua_open(); do finalize with _ceu_lua_release(lua); end BODY end
//
// A code uses the state of its caller, so in a program with `lua` blocks every code takes that as one more parameter.
// An instance in a pool may outlive the block that spawned it, and holds the state open until it ends. Where nothing
// could catch an exception, as in a `code/call`, a Lua error is a runtime error.

#include "ceuc/pass.hpp"
#include "passes/host/runtime-calls.hpp"

namespace ceuc {
namespace {

/// The end of the name of the functions that carry a value of this type to and from Lua, and Lua's name for it.
std::pair<const char*, const char*> kindOf(const Type* type) {
  if (const auto* pointer = as<PointerType>(type)) {
    const auto* target = as<NativeType>(pointer->target);
    return {target != nullptr && target->name == "char" ? "text" : "pointer", "LUA_TLIGHTUSERDATA"};
  }
  if (is<BoolType>(type)) {
    return {"bool", "CEU_LUA_ANY"};
  }
  if (is<VectorType>(type)) {
    return {"bytes", "LUA_TSTRING"};
  }
  return {isInteger(type) ? "integer" : (isReal(type) ? "real" : "number"), "LUA_TNUMBER"};
}

struct LowerLua : Pass<Desugared, NoLua> {
  using Pass::Pass;

  const Stmt* replace(const Program& whole) {
    passesState = holds<LuaBlock>(&whole);
    scope.canThrow = holds<Catch>(&whole);
    return holds<LuaStatement, LuaExpression, LuaBlock>(&whole) ? descend(whole) : &whole;
  }

  void enter(const Data& data) { exception = data.name->name == "Exception.Lua" ? data.name : exception; }

  const Stmt* rewrite(const LuaStatement& statement) {
    run(statement.pieces, "", "CEU_LUA_NOTHING");
    return splice({});
  }

  const Exp* rewrite(const LuaExpression& expression) {
    const auto [kind, expected] = kindOf(expression.type);
    run(expression.pieces, "return ", expected);
    const bool isBytes = is<VectorType>(expression.type);
    const Type* type = isBytes ? make<VectorType>(numberType(Number::Byte)) : expression.type;
    Symbol* value = freshVariable("value", is<NativeType>(type) ? numberType(Number::R64) : type);
    hoist(declare(value));
    if (isBytes) {
      hoist(runC(*this, "ceu_lua_take_bytes", {state(), addressOf(name(value))}));
      return name(value);
    }
    const Type* taken = is<PointerType>(type) ? pointerTo(noneType()) : value->type;
    hoist(assign(value, cast(callC(*this, taken, llvm::Twine("ceu_lua_take_") + kind, {state()}), value->type)));
    return is<NativeType>(type) ? make<Cast>(name(value), type, true) : name(value);
  }

  /// C reads a string from Lua as its own, so a NUL follows it where there is room.
  const Stmt* rewrite(const Assign& store) {
    const bool takesBytes = is<Concatenation>(store.value) && holds<LuaExpression>(original(store).value);
    return takesBytes ? splice({&store, runC(*this, "ceu_lua_terminate", {addressOf(store.target)})}) : &store;
  }

  void run(List<Exp> pieces, llvm::StringRef start, llvm::StringRef expected) {
    std::string names;
    std::string chunk = start.str();
    int count = 0;
    for (const Exp* piece : pieces) {
      if (const auto* code = as<Verbatim>(piece)) {
        chunk += code->code;
        continue;
      }
      const std::string argument = "_ceu_" + std::to_string(++count);
      names += (count == 1 ? "local " : ", ") + argument;
      chunk += " " + argument + " ";
      const Exp* value = is<VectorType>(piece->type) ? addressOf(piece) : piece;
      hoist(runC(*this, llvm::Twine("ceu_lua_push_") + kindOf(piece->type).first, {state(), value}));
    }
    const Exp* source = typed<StringLiteral>(textType(), text(names + (count == 0 ? "" : " = ...; ") + chunk));
    const Exp* ran =
        callC(*this, boolType(), "ceu_lua_run", {state(), source, integer(count), nameInC(*this, expected)});
    hoist(ifThen(negate(ran), {fail()}));
  }

  const Stmt* fail() {
    const Exp* message = make<Cast>(nameInC(*this, "ceu_lua_message"), textType(), true);
    if (!scope.canThrow || exception == nullptr) {
      return make<Trap>("uncaught Lua error: {}", {message});
    }
    Symbol* thrown = freshVariable("error", make<DataType>(exception));
    return splice(
        {declare(thrown), assign(thrown, make<Construct>(thrown->type, {message})), make<Throw>(name(thrown))});
  }

  const Stmt* replace(const LuaBlock& lua) {
    Symbol* opened = freshVariable("lua", stateType());
    return block({declare(opened), assign(opened, callC(*this, opened->type, "ceu_lua_open", {})), release(opened),
                  within({opened, scope.canThrow}, [&] { return translate(lua.body); })});
  }

  const Stmt* replace(const Code& code) {
    Symbol* given = passesState ? freshVariable("lua", stateType()) : nullptr;
    const bool awaits = code.kind == CodeKind::Await;
    Code result = *within({given, awaits && holds<Catch>(&program())}, [&] { return descend(code); });
    llvm::SmallVector<const Part*> parameters(result.parameters.begin(), result.parameters.end());
    if (given != nullptr) {
      parameters.push_back(make<Parameter>(given, given->type));
      result.parameters = parameters;
    }
    if (given != nullptr && awaits) {
      result.body =
          block({runC(*this, "ceu_lua_hold", {name(given)}), release(given), splice(statementsOf(result.body))});
    }
    return remake(result);
  }

  const Stmt* replace(const OutputBody& body) {
    return within({}, [&] { return descend(body); });
  }
  const Stmt* replace(const Async& body) { return sealed(body); }
  const Stmt* replace(const Thread& body) { return sealed(body); }
  const Stmt* replace(const Interrupt& body) { return sealed(body); }

  const Exp* rewrite(const CallCode& call) { return withState(call); }
  const Stmt* rewrite(const AwaitCode& call) { return withState(call); }
  const Stmt* rewrite(const Spawn& call) { return withState(call); }

  struct Scope {
    /// Null for the global one.
    Symbol* state = nullptr;
    bool canThrow = false;
  };

  template <class Work> auto within(Scope inner, Work work) -> decltype(work()) {
    const Scope outer = std::exchange(scope, inner);
    const auto* result = work();
    scope = outer;
    return result;
  }
  template <class F> const F* sealed(const F& body) {
    return within({scope.state, false}, [&] { return descend(body); });
  }
  template <class F> const F* withState(const F& call) {
    Exps arguments(call.arguments.begin(), call.arguments.end());
    arguments.push_back(state());
    return passesState ? with(call, &F::arguments, arguments) : &call;
  }

  const Exp* state() { return scope.state != nullptr ? name(scope.state) : null(stateType()); }
  const Stmt* release(Symbol* held) { return make<Finalize>(block({runC(*this, "ceu_lua_release", {name(held)})})); }
  const Type* stateType() { return pointerTo(make<NativeType>("lua_State")); }
  const Type* textType() { return pointerTo(make<NativeType>("char")); }

  Scope scope;
  bool passesState = false;
  Symbol* exception = nullptr;
};

} // namespace

CEU_PASS(LowerLua, "lower-lua", "Turns Lua statements into calls that push values, run a chunk and take its result.");

} // namespace ceuc
