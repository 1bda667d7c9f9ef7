// lower-interrupts: NoThreads -> NoHosted
//
//   spawn async/isr [a, b] do        export Interrupt as _ceu_isr_1;
//       call Interrupt(shared);  ==> _ceu_isr_attach(true, 0, _ceu_isr_1, shared, a, b);
//   end                              do finalize with _ceu_isr_attach(false, 0, _ceu_isr_1, shared, a, b); end
//
//   the same, with --isr=static  ==> native/pos do CEU_ISR(a) { ceu_isr_1(NULL); } end
//
//   emit KEY;  in an interrupt   ==> _ceu_isr_emit(slot, _CEU_INPUT_KEY, _NULL, 0);
//
//   atomic do BODY end           ==> do _ceu_isr_enable(false); do finalize with _ceu_isr_enable(true); end BODY end
//
// An emit in an interrupt runs no reaction. It leaves the input with the host, which sends it when the current reaction
// is over, so its payload is static. Relies on outline-bodies.

#include "ceuc/pass.hpp"
#include "passes/host/runtime-calls.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace ceuc {
namespace {

/// How C writes the first argument of an interrupt, or nothing if that takes a Céu variable.
std::string vectorName(const Exp* exp) {
  if (const auto* cast = as<Cast>(exp)) {
    return vectorName(cast->value);
  }
  if (const auto* code = as<NativeExpression>(exp); code != nullptr && code->pieces.size() == 1) {
    return is<Verbatim>(code->pieces.front()) ? the<Verbatim>(code->pieces.front()).code.trim().str() : "";
  }
  if (const auto* literal = as<IntLiteral>(exp)) {
    return std::to_string(literal->value);
  }
  return is<NativeName>(exp) ? the<NativeName>(exp).name.str() : "";
}

struct LowerInterrupts : Pass<NoThreads, NoHosted> {
  using Pass::Pass;

  const Stmt* replace(const Program& whole) {
    forEach<Interrupt>(&whole, [&](const Interrupt& interrupt) {
      const size_t slot = slots.size();
      slots[outlinedCall(interrupt.body).code] = slot;
    });
    if (!slots.empty()) {
      addGlobal(make<NativeBlock>(NativePlace::Pre, text(" ##define CEU_ISRS_N " + llvm::Twine(slots.size()) + " ")));
    }
    return holds<Interrupt, Atomic>(&whole) ? descend(whole) : &whole;
  }

  const Stmt* replace(const Interrupt& interrupt) {
    const CallCode& call = outlinedCall(interrupt.body);
    const std::string function = "ceu_isr_" + std::to_string(slots[call.code] + 1);
    const std::string vector = vectorName(interrupt.arguments.front());
    hoist(make<Export>(call.code, text(function)));
    if (!vector.empty() && llvm::all_of(vector, [](char c) { return llvm::isAlnum(c) || c == '_'; })) {
      hoist(make<NativeBlock>(NativePlace::Pre, text(" ##define CEU_ISR__" + vector + " ")));
    }
    return isStatic() ? fixed(function, vector, call.arguments.front())
                      : attached(slots[call.code], function, interrupt.arguments, call.arguments.front());
  }

  const Stmt* fixed(const std::string& function, const std::string& vector, const Exp* shared) {
    if (vector.empty()) {
      error(here, "static-interrupt", "a static interrupt needs a constant vector as its first argument")
          .note({}, "name the vector, as in `[_INT0_vect]`, or attach interrupts at run time with --isr=dynamic");
    }
    const std::string head = " CEU_ISR(" + vector + ") { ";
    if (is<Null>(shared)) {
      return make<NativeBlock>(NativePlace::Pos, text(head + function + "(NULL); } "));
    }
    const std::string live = function + "_shared"; // null while the instance is not there
    const Exp* pointer = nameInC(*this, live);
    return splice({make<NativeBlock>(NativePlace::Pos, text(" static void* volatile " + live + ";\n" + head + "if (" +
                                                            live + ") " + function + "(" + live + "); } ")),
                   assign(pointer, shared), make<Finalize>(block({assign(pointer, null(shared->type))}))});
  }

  const Stmt* attached(size_t slot, const std::string& function, List<Exp> arguments, const Exp* shared) {
    Exps values;
    for (const Exp* argument : arguments) {
      values.push_back(holds<Name, NativeCall, CallCode>(argument) ? remember(argument) : cast(argument, intType()));
    }
    const auto attach = [&](bool on) {
      Exps all{boolean(on), integer(static_cast<int64_t>(slot)), nameInC(*this, function), shared};
      all.append(values);
      return runC(*this, "ceu_isr_attach", all);
    };
    return splice({attach(true), make<Finalize>(block({attach(false)}))});
  }

  const Exp* remember(const Exp* value) {
    Symbol* kept = freshVariable("argument", intType());
    hoist(declare(kept));
    hoist(assign(kept, cast(value, intType())));
    return name(kept);
  }

  const Stmt* replace(const Code& code) {
    const Symbol* outer = std::exchange(body, slots.count(code.name) != 0 ? code.name : nullptr);
    const Stmt* translated = descend(code);
    body = outer;
    return translated;
  }

  const Stmt* rewrite(const EmitInput& emit) {
    if (body == nullptr) {
      return &emit;
    }
    const llvm::StringRef input = emit.input->name;
    if (emit.arguments.empty()) {
      return runC(*this, "ceu_isr_emit",
                  {slot(), nameInC(*this, "CEU_INPUT_" + input), nameInC(*this, "NULL"), integer(0)});
    }
    return notify(input, "tceu_input_" + input, emit.arguments);
  }

  const Stmt* rewrite(const EmitTime& emit) {
    if (body == nullptr) {
      return &emit;
    }
    const auto& duration = the<Duration>(emit.duration);
    const Type* s32 = numberType(Number::S32);
    const Exp* microseconds =
        binary(cast(duration.amount, s32), BinaryOp::Multiply, integer(microsecondsIn(duration.unit), s32));
    return notify("_WCLOCK", "struct { s32 _1; }", {microseconds});
  }

  const Stmt* notify(llvm::StringRef input, const llvm::Twine& type, List<Exp> values) {
    Exps pieces{verbatim(*this, "{ static " + type + " ceu_payload")};
    for (size_t i = 0; i < values.size(); ++i) {
      pieces.append({verbatim(*this, "; ceu_payload._" + llvm::Twine(i + 1) + " = "), values[i]});
    }
    pieces.append({verbatim(*this, "; ceu_isr_emit("), slot(),
                   verbatim(*this, ", CEU_INPUT_" + input + ", &ceu_payload, sizeof ceu_payload); }")});
    return make<NativeStatement>(pieces);
  }

  const Exp* slot() { return integer(static_cast<int64_t>(slots[body])); }

  /// Interrupts are off already inside one, and inside another `atomic`. Only a C host has any.
  const Stmt* replace(const Atomic& atomic) {
    const bool needless = body != nullptr || masked || compilation.backendName() != "c";
    const bool before = std::exchange(masked, true);
    const Stmt* inner = translate(atomic.body);
    masked = before;
    return needless ? inner
                    : block({runC(*this, "ceu_isr_enable", {boolean(false)}),
                             make<Finalize>(block({runC(*this, "ceu_isr_enable", {boolean(true)})})), inner});
  }

  bool isStatic() const { return compilation.options.value("isr") == "static"; }

  /// By the code that each interrupt calls.
  llvm::DenseMap<const Symbol*, size_t> slots;
  /// The one of those that is being translated, if any.
  const Symbol* body = nullptr;
  bool masked = false;
};

} // namespace

CEU_PASS(LowerInterrupts, "lower-interrupts",
         "Turns an interrupt into a vector, or into calls that attach and detach it.");

} // namespace ceuc
