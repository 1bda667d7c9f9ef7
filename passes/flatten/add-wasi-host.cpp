// add-wasi-host: Low -> Low
//
//   on boot call boot;            function start () do
//   on KEY call on_KEY;    ==>        ...check the script on stdin...; boot();
//   emit LED(x);                      loop do switch Run_Next() case 1 then send(true); case 2 then tick(...); ...
//   trap "why";                   end
//                                 on boot call start;
//                                 log_LED(x);
//                                 ...write "FILE:LINE: runtime error: why", and exit with 134...
//
// Under `--target=wasi` no host drives the module, so it gets one of its own, written in Céu: runtime/prelude/
// wasi-script.ceu and wasi-text.ceu. All that it asks of WASI is `fd_read`, `fd_write` and `proc_exit`.
//
// Relies on lower-varargs and call-output-bodies.
#include "ceuc/languages/flatten.hpp"
#include "ceuc/pass.hpp"
#include "ceuc/system.hpp"
#include "ceuc/trace.hpp"
#include "passes/flatten/wasi-events.hpp"

namespace ceuc {
namespace {

struct AddWasiHost : Pass<Low> {
  using Pass::Pass;

  void enter(const Program& tree) {
    io.emplace(*this);
    forEach<Entry>(&tree, [&](const Entry& entry) {
      (entry.input != nullptr ? handlers[entry.input] : entries[static_cast<size_t>(entry.kind)]) = entry.function;
    });
  }

  const Stmt* rewrite(const Program& tree) {
    const At nowhere(*this, {});
    addGlobal(make<Entry>(EntryKind::Boot, nullptr, defineStart(defineSend())));
    return &tree;
  }

  const Stmt* rewrite(const Entry& /*entry*/) { return splice({}); }

  const Exp* rewrite(const HostCall& call) {
    switch (call.op) {
    case HostOp::Exit: return io->script.call("Run_End", call.arguments);
    case HostOp::AsyncPending: return io->script.call("Run_Pending", {});
    case HostOp::NextDeadline: return io->script.call("Run_Timer", call.arguments);
    case HostOp::TimeEmitted: return io->script.call("Run_Elapse", call.arguments);
    default: return &call;
    }
  }

  const Exp* rewrite(const NativeCall& call) {
    const bool prints = is<NativeName>(call.callee) && the<NativeName>(call.callee).name == "ceu_vprintf";
    return prints ? io->text.call("Text_Printf", call.arguments) : &call;
  }

  const Stmt* rewrite(const EmitOutput& emit) {
    const bool isLogged = isTraced || handlers.count(emit.output) == 0;
    return splice({isLogged ? io->log(emit.output, emit.arguments, isTraced) : nullptr,
                   emit.targets.empty() ? nullptr : assign(emit.targets[0], cast(integer(1), emit.targets[0]->type))});
  }

  const Stmt* rewrite(const InputEmitted& notice) {
    return isTraced ? io->log(notice.input, notice.arguments, true) : splice({});
  }

  const Stmt* rewrite(const Trap& trap) {
    const Position position = compilation.sources.position(trap.loc);
    Stmts statements{io->write("Text_Begin", {integer(2)}), io->writeText(position.fileName())};
    std::string text = ":" + std::to_string(position.line) + ": runtime error: ";
    llvm::StringRef rest = trap.message;
    for (const Exp* value : trap.values) {
      const auto [before, after] = rest.split("{}");
      statements.append({io->writeText(text + before),
                         is<PointerType>(value->type) ? io->write("Text_String", {value}) : io->writeValue(value)});
      text.clear();
      rest = after;
    }
    statements.append({io->writeText(text + rest + "\n"), io->write("Text_Exit", {integer(RuntimeError)}),
                       make<Trap>("unreachable")});
    return splice(statements);
  }

  const Stmt* callIfAny(Symbol* function, List<Exp> arguments = {}) {
    return function != nullptr ? make<Evaluate>(make<Call>(function, arguments)) : nullptr;
  }
  const Stmt* callEntry(EntryKind kind, List<Exp> arguments = {}) {
    return callIfAny(entries[static_cast<size_t>(kind)], arguments);
  }

  /// Reads the values of the input that the script is at, and sends it if `sends`.
  Symbol* defineSend() {
    Symbol* sends = freshVariable("sends", boolType());
    Stmts body;
    forEach<Input>(&program(), [&](const Input& input) {
      Stmts arm;
      Exps values;
      for (const Type* type : the<EventType>(input.type).payload) {
        Symbol* value = freshVariable("value", type);
        values.push_back(name(value));
        arm.append({declare(value), io->read(values.back())});
      }
      const Stmt* traced = isTraced ? io->log(input.name, values, true) : nullptr;
      arm.append({io->tell("Script_End_Line"),
                  ifThen(name(sends), {traced, callIfAny(handlers.lookup(input.name), values)}), make<Return>()});
      body.push_back(ifThen(io->script.call("Script_Is", {io->literal(input.name->name)}), arm));
    });
    body.push_back(io->tell("Script_Fail", {io->literal("the program has no such input")}));
    return io->define("send", sends, body);
  }

  Stmts checkScript(Symbol* send) {
    Symbol* checking = freshLabel("checking");
    const Stmt* read = io->tell("Script_Read");
    const Stmt* check = block({ifThen(negate(io->script.call("Script_Next_Input", {})), {make<Break>(checking)}),
                               callIfAny(send, {boolean(false)})});
    const Exp* problem = io->state("script_problem");
    return {
        read, make<Loop>(checking, check),
        ifThen(binary(problem, BinaryOp::NotEqual, null(problem->type)),
               {io->writeText("<stdin>:"), io->writeValue(io->state("script_problem_line")), io->writeText(":"),
                io->writeValue(io->state("script_problem_column")), io->writeText(": error: "),
                io->write("Text_String", {problem}), io->writeText("\n"), io->write("Text_Exit", {integer(BadUsage)})}),
        io->tell("Script_Rewind")};
  }

  Symbol* defineStart(Symbol* send) {
    Stmts body{io->write("Text_Begin", {integer(2)})};
    llvm::append_range(body, checkScript(send));
    if (isTraced) {
      body.append({io->write("Text_Begin", {integer(1)}), io->writeText(std::string(host::traceHeader)),
                   io->write("Text_Flush")});
    }
    Symbol* running = freshLabel("running");
    const llvm::SmallVector<const Part*> cases{
        make<Case>(0, block({make<Break>(running)})), make<Case>(1, block({callIfAny(send, {boolean(true)})})),
        make<Case>(2, block({callEntry(EntryKind::Clock, {io->state("run_tick")})})),
        make<Case>(3, block({callEntry(EntryKind::Async)}))};
    Stmts ended;
    if (compilation.options.has("show-result")) {
      ended = {io->writeText("result: "), io->writeValue(io->state("run_result")), io->writeText("\n")};
    }
    body.append({callEntry(EntryKind::Boot),
                 make<Loop>(running, block({make<Switch>(io->script.call("Run_Next", {}), cases)})),
                 io->write("Text_Begin", {integer(2)})});
    const Stmt* idle = io->writeText(std::string(host::nothingCanWake));
    body.append({ifThen(io->state("run_has_ended"), ended, {idle}), io->write("Text_Exit", {io->state("run_result")})});
    return io->define("start", {}, body);
  }

  const bool isTraced = compilation.options.has("trace");
  std::optional<WasiEvents> io;
  /// The entries of inputs and the bodies of outputs, and the other entries by their kind.
  llvm::DenseMap<const Symbol*, Symbol*> handlers;
  std::array<Symbol*, 5> entries{};
};

} // namespace

CEU_PASS(AddWasiHost, "add-wasi-host", "Makes the program its own host, for a standalone runtime.");

} // namespace ceuc
