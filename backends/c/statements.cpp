#include "backends/c/statements.hpp"

#include "ceuc/builder.hpp"
#include "ceuc/traverse.hpp"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SmallString.h>

namespace ceuc::c {
namespace {

/// Deeper blocks are not indented further, so that the text grows only in proportion to the program.
constexpr unsigned deepestIndent = 24;

bool endsInJump(const Stmt* body) {
  const List<Stmt> statements = statementsOf(body);
  if (statements.empty()) {
    return false;
  }
  const Stmt* last = statements.back();
  // A host may define a trap that returns.
  return is<Block>(last) ? endsInJump(last) : is<Return, Break, Leave>(last);
}

bool names(const Node* tree, const Symbol* symbol) {
  bool found = false;
  forEach<Name>(tree, [&](const Name& name) { found = found || name.symbol == symbol; });
  return found;
}

/// The assignment that gives a variable its first value, if that is what `next` is.
const Assign* initialiser(const Var& variable, const Stmt* next) {
  const auto* assign = as<Assign>(next);
  const auto* target = assign != nullptr ? as<Name>(assign->target) : nullptr;
  const bool fits = target != nullptr && target->symbol == variable.name && !is<ArrayType>(variable.type) &&
                    !is<Zero>(assign->value) && !names(assign->value, variable.name);
  return fits ? assign : nullptr;
}

bool hasNative(const Stmt* node) { return !is<If, Loop, Labelled, Switch>(node) && holds<Verbatim, NativeName>(node); }

} // namespace

void Lines::from(Loc loc, bool exactly) {
  if (!unit.settings.lineDirectives) {
    return;
  }
  const Position position = unit.lineOf(loc);
  if (position.file == nullptr || position.file->internal) {
    return always ? leaveSource() : void();
  }
  const bool sameFile = position.file == last.file;
  if (always || !sameFile || (position.line != next && (exactly || position.line != last.line))) {
    text += "#line " + std::to_string(position.line) + (sameFile ? "" : " " + quoted(position.fileName())) + "\n";
    next = position.line;
  }
  last = position;
}

void Lines::leaveSource() {
  if (last.file != nullptr) {
    text += "#line 1 \"<ceuc>\"\n";
  }
  last = {};
}

void Lines::line(const llvm::Twine& code) {
  text.append(size_t{2} * std::min(depth, deepestIndent), ' ');
  text += '\n';
  ++next;
  continueLine(code);
}

void Lines::continueLine(const llvm::Twine& code) {
  llvm::SmallString<128> buffer;
  const llvm::StringRef flat = code.toStringRef(buffer);
  text.pop_back();
  text += flat;
  text += '\n';
  next += flat.count('\n');
}

/// Notes the variables whose values are used. C compilers warn of the others, unless they are cast to `void`.
void Statements::markRead(const Node* tree) {
  walk(tree, formSet<Name, Assign, Trap, InputEmitted, HostCall>(), [&](const Node& node) {
    if (const auto* name = as<Name>(&node)) {
      read.insert(name->symbol);
    } else if (const auto* assign = as<Assign>(&node)) {
      const Exp* target = assign->target;
      while (is<Field, NativeField>(target) ||
             (is<Element>(target) && !is<PointerType>(the<Element>(target).base->type))) {
        const auto* element = as<Element>(target);
        markRead(element != nullptr ? element->index : nullptr);
        target = static_cast<const Exp*>(valueOf<const Node*>(*target, target->form->fields.front()));
      }
      markRead(is<Name>(target) ? nullptr : target);
      markRead(assign->value);
      return false;
    }
    // A host's macros may drop the arguments of these.
    return !is<Trap, InputEmitted>(&node) && !(is<HostCall>(&node) && the<HostCall>(&node).op == HostOp::NextDeadline);
  });
}

std::string Statements::function(const Function& node) {
  unit.names.startFunction();
  read.clear();
  markRead(node.body);
  std::string parameters;
  std::string unread;
  for (const Part* part : node.parameters) {
    const auto& parameter = the<Parameter>(part);
    const std::string name =
        parameter.name != nullptr ? unit.names.addLocal(parameter.name).str() : "_" + std::to_string(parameters.size());
    parameters += (parameters.empty() ? "" : ", ") + exps.declaration(parameter.type, name);
    unread += read.contains(parameter.name) ? "" : " (void)" + name + ";";
  }
  const std::string declarator =
      unit.names.of(node.name).str() + "(" + (parameters.empty() ? "void" : parameters) + ")";
  std::string head = "static " + exps.declaration(node.type, declarator);
  if (node.name->internal) {
    out.leaveSource();
  }
  out.line("");
  out.from(node.loc, false);
  out.line(head + " {" + unread);
  indented(node.body);
  if (!is<NoneType>(node.type) && !endsInJump(node.body)) {
    out.line("  return CEU_ZERO(" + exps.declaration(node.type) + ");");
  }
  out.line("}");
  return head;
}

void Statements::indented(const Stmt* body) {
  ++out.depth;
  list(body);
  --out.depth;
}

void Statements::list(const Stmt* body) {
  const List<Stmt> statements = statementsOf(body);
  for (size_t i = 0; i < statements.size(); ++i) {
    if (const auto* variable = as<Var>(statements[i])) {
      const Assign* first = i + 1 < statements.size() ? initialiser(*variable, statements[i + 1]) : nullptr;
      declare(*variable, first);
      i += first != nullptr ? 1 : 0;
    } else {
      statement(statements[i]);
    }
  }
}

void Statements::declare(const Var& variable, const Assign* first) {
  const std::string name = unit.names.addLocal(variable.name).str();
  const std::string value = first != nullptr ? exps.value(first->value) : "";
  const auto* foreign = as<NativeType>(variable.type);
  const bool unknown = foreign != nullptr && foreign->name.empty() && first != nullptr;
  const std::string declared = unknown ? "CEU_TYPE_OF(" + value + ") " + name : exps.declaration(variable.type, name);
  if (first != nullptr) {
    out.from(first->loc, hasNative(first));
  }
  out.line(declared + (first != nullptr ? " = " + value : "") + ";" +
           (read.contains(variable.name) ? "" : " (void)" + name + ";"));
}

void Statements::assign(const Assign& node) {
  const Type* type = node.target->type;
  const std::string target = exps.operand(node.target, Binding::Prefix);
  if (is<Zero>(node.value) && is<RecordType, ArrayType, NativeType>(type)) {
    out.line("memset((void*)&" + target + ", 0, sizeof(" + exps.declaration(type) + "));");
  } else if (is<ArrayType>(type)) {
    out.line("memmove(" + target + ", " + exps.value(node.value) + ", sizeof(" + exps.declaration(type) + "));");
  } else if (is<Name>(node.target) && same(node.target, node.value)) {
    out.line("(void)" + target + ";");
  } else {
    out.line(target + " = " + exps.value(node.value) + ";");
  }
}

void Statements::branch(const If& node) {
  out.line("if (" + exps.value(node.test) + ") {");
  for (const If* arm = &node; arm != nullptr;) {
    indented(arm->then);
    const Stmt* otherwise = arm->otherwise;
    const List<Stmt> rest = statementsOf(otherwise);
    arm = rest.size() == 1 ? as<If>(rest.front()) : nullptr;
    if (arm != nullptr) {
      out.from(arm->loc, false);
      out.line("} else if (" + exps.value(arm->test) + ") {");
    } else if (!rest.empty()) {
      out.line("} else {");
      indented(otherwise);
    }
  }
  out.line("}");
}

void Statements::select(const Switch& node) {
  const auto arm = [&](const llvm::Twine& label, const Stmt* body) {
    out.line(label + ": {");
    indented(body);
    out.line(endsInJump(body) ? "}" : "} break;");
  };
  out.line("switch (" + exps.value(node.value) + ") {");
  enclosing.push_back({&node, nullptr});
  for (const Part* part : node.cases) {
    arm("case " + std::to_string(the<Case>(part).value), the<Case>(part).body);
  }
  if (node.otherwise != nullptr) {
    arm("default", node.otherwise);
  }
  enclosing.pop_back();
  out.line("}");
}

/// The label comes after the closing brace, so that no `goto` passes a declaration, which C++ forbids.
void Statements::enclosed(const Stmt* node, const Symbol* label, const Stmt* body) {
  out.line(is<Loop>(node) ? "for (;;) {" : "{");
  enclosing.push_back({node, label});
  indented(body);
  out.line("}");
  if (enclosing.pop_back_val().jumpedPast) {
    out.continueLine(" " + unit.names.of(label) + ":;");
  }
}

void Statements::jumpPast(const Symbol* label) {
  bool nearest = true;
  for (Enclosing& around : llvm::reverse(enclosing)) {
    if (around.label != label) {
      nearest = nearest && is<Labelled, Block>(around.statement);
    } else if (nearest && is<Loop>(around.statement)) {
      return out.line("break;");
    } else {
      const llvm::StringRef name = around.jumpedPast ? unit.names.of(label) : unit.names.addLocal(label);
      around.jumpedPast = true;
      return out.line("goto " + name + ";");
    }
  }
  assert(false && "a jump is inside what it leaves");
}

void Statements::trap(const Trap& node) {
  if (node.values.empty()) {
    return out.line("ceu_assert_ex(0, " + quoted(node.message) + ", " + exps.trace(node.loc) + ");");
  }
  std::string format;
  std::string arguments;
  const auto* value = node.values.begin();
  for (llvm::StringRef rest = node.message; !rest.empty();) {
    if (value == node.values.end() || !rest.consume_front("{}")) {
      format += rest.front() == '%' ? "%%" : rest.take_front();
      rest = rest.drop_front();
      continue;
    }
    const Type* type = (*value)->type;
    const bool isUnsigned = isInteger(type) && !isSigned(the<NumberType>(type).number);
    const char* conversion = isUnsigned ? "%llu" : "%lld";
    const char* cast = isUnsigned ? ", (unsigned long long)" : ", (long long)";
    format += is<PointerType>(type) ? "%s" : conversion;
    arguments += (is<PointerType>(type) ? ", (const char*)" : cast) + exps.operand(*value++, Binding::Prefix);
  }
  out.line("ceu_trap(" + exps.trace(node.loc) + ", " + quoted(format) + arguments + ");");
}

/// An output, or an input that an `async` emits. Our own host sees both, for its trace.
void Statements::emit(const Event& event, List<Exp> arguments, List<Exp> targets) {
  const bool isOutput = event.direction == "output";
  const bool traced = !unit.settings.trace.empty();
  if (!isOutput && !traced) {
    return;
  }
  std::string code;
  const std::string payload = arguments.empty() ? "NULL" : "&ceu_payload";
  for (size_t i = 0; i < arguments.size(); ++i) {
    code += "ceu_payload._" + std::to_string(i + 1) + " = " + exps.value(arguments[i]) + "; ";
  }
  if (traced) {
    code += "ceu_host_trace_" + event.direction.str() + "(" + event.id() + ", " + payload + "); ";
  }
  if (isOutput) {
    code += targets.empty() ? "" : exps.operand(targets.front(), Binding::Prefix) + " = ";
    code += "ceu_callback_output_" + event.name.str() + "(" + payload + ", CEU_TRACE(0)); ";
  }
  code.pop_back();
  out.line(arguments.empty() ? code : "{ " + event.payloadType() + " ceu_payload; " + code + " }");
}

void Statements::simple(const Stmt* node) {
  if (const auto* store = as<Assign>(node)) {
    assign(*store);
  } else if (const auto* evaluate = as<Evaluate>(node)) {
    const bool isCall = is<Call, CallIndirect, HostCall, NativeCall, NativeExpression>(evaluate->call);
    out.line((isCall ? exps.value(evaluate->call) : "(void)" + exps.operand(evaluate->call, Binding::Prefix)) + ";");
  } else if (const auto* result = as<Return>(node)) {
    out.line(result->value != nullptr ? "return " + exps.value(result->value) + ";" : "return;");
  } else if (is<Break, Leave>(node)) {
    jumpPast(is<Break>(node) ? the<Break>(node).label : the<Leave>(node).label);
  } else if (const auto* failure = as<Trap>(node)) {
    trap(*failure);
  } else if (const auto* output = as<EmitOutput>(node)) {
    emit(unit.event(output->output), output->arguments, output->targets);
  } else if (const auto* input = as<InputEmitted>(node)) {
    emit(unit.event(input->input), input->arguments, {});
  } else {
    const std::string code = exps.native(the<NativeStatement>(node).pieces);
    const llvm::StringRef trimmed = llvm::StringRef(code).rtrim();
    out.line(code + (trimmed.endswith(";") ? "" : ";"));
  }
}

void Statements::statement(const Stmt* node) {
  if (const auto* block = as<Block>(node)) {
    const bool declares = llvm::any_of(block->statements, is<Var, NativeStatement>);
    return declares ? enclosed(node, nullptr, node) : list(node);
  }
  out.from(node->loc, hasNative(node));
  if (const auto* test = as<If>(node)) {
    branch(*test);
  } else if (const auto* loop = as<Loop>(node)) {
    enclosed(node, loop->label, loop->body);
  } else if (const auto* labelled = as<Labelled>(node)) {
    enclosed(node, labelled->label, labelled->body);
  } else if (const auto* choice = as<Switch>(node)) {
    select(*choice);
  } else {
    simple(node);
  }
}

} // namespace ceuc::c
