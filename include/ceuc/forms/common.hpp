// The statements and expressions that last from the source to `Low`.
#pragma once

#include "ceuc/forms/types.hpp"

namespace ceuc {

/// How tightly an operator binds, for `precedenceOf` and for the parser.
namespace precedence {
enum : int {
  Loosest = 0,
  Concatenation = 5,
  Cast = 10,
  Or = 20,
  And = 30,
  Comparison = 40,
  BitOr = 50,
  BitXor = 60,
  BitAnd = 70,
  Shift = 80,
  Sum = 90,
  Product = 100,
  Prefix = 110,
  Postfix = 120,
};
} // namespace precedence

CEU_CHOICE(UnaryOp, (Not, "not "), (Plus, "+"), (Negate, "-"), (BitNot, "~"));
CEU_CHOICE(BinaryOp, (Add, "+"), (Subtract, "-"), (Multiply, "*"), (Divide, "/"), (Remainder, "%"), (BitAnd, "&"),
           (BitOr, "|"), (BitXor, "^"), (ShiftLeft, "<<"), (ShiftRight, ">>"), (Equal, "=="), (NotEqual, "!="),
           (Less, "<"), (LessEqual, "<="), (Greater, ">"), (GreaterEqual, ">="), (And, "and"), (Or, "or"));
/// What a loop promises the tight-loop check.
CEU_CHOICE(Turns, (Unknown, ""), (Bounded, "/bounded"), (Endless, "/infinite"));

/// The root of every tree. `body` is a `Block`, and `label` is what a top-level `escape` aims at; it is null once no
/// such escape is left.
CEU_FORM(Program, Stmt, Scoped, "a whole program", "{body}", (Def, label), (Ref<Stmt>, body));
CEU_FORM(Block, Stmt, Scoped, "runs statements in order; its variables and finalizers end with it", "do{statements}end",
         (List<Stmt>, statements));
/// Never in a tree: a list takes its statements in its place, and anywhere else it becomes a `Block`.
CEU_FORM(Splice, Stmt, Plain, "stands for several statements, or none", "{statements}", (List<Stmt>, statements));
/// The type says whether it is a variable, a vector, a pool, an event or an alias.
CEU_FORM(Var, Stmt, Declares, "declares a name, until the end of its block", "var {type} {name};", (Def, name),
         (Ref<Type>, type));
/// `name` is null for a parameter of a prototype or an output that has none.
CEU_FORM(Parameter, Part, Declares, "receives an argument", "var {type} {name}", (Def, name), (Ref<Type>, type),
         (Flag, dynamic));
/// After `infer-types`, a value that is assigned, passed, emitted or escaped has the very type of its place, unless
/// only C knows that.
CEU_FORM(Assign, Stmt, Plain, "evaluates the value, then the target, and stores", "{target} = {value};",
         (Ref<Exp>, target), (Ref<Exp>, value));
CEU_FORM(Evaluate, Stmt, Plain, "makes a call and drops its result", "{call};", (Ref<Exp>, call));
CEU_FORM(If, Stmt, Plain, "runs one of two blocks", "if {test} then{then}{otherwise?else{otherwise}}end",
         (Ref<Exp>, test), (Ref<Stmt>, then), (Opt<Stmt>, otherwise));
CEU_FORM(Loop, Stmt, Repeats, "runs its body again and again", "loop{label} do{body}end", (Def, label),
         (Ref<Stmt>, body), (Choice<Turns>, turns));
/// From the parser, `label` is null or the unresolved name of a control variable; then it is the loop's label.
CEU_FORM(Break, Stmt, Jumps, "leaves a loop", "break{label};", (Use, label));
CEU_FORM(Continue, Stmt, Jumps, "starts the next iteration of a loop", "continue{label};", (Use, label));

/// `value` holds the bits of the number, which its type says how to read. One that needs more than 32 bits has 64.
CEU_FORM(IntLiteral, Exp, Plain, "an integer", "{value}", (Int, value));
CEU_FORM(RealLiteral, Exp, Plain, "a real", "{value}", (Real, value));
CEU_FORM(BoolLiteral, Exp, Plain, "a boolean", "{value?true|false}", (Flag, value));
/// `bytes` has its escapes decoded, and lacks the closing NUL. Its type is `_char&&`.
CEU_FORM(StringLiteral, Exp, Plain, "the address of constant bytes and a NUL", "\"{bytes}\"", (Text, bytes));
CEU_FORM(Null, Exp, Plain, "the address of nothing", "null");
CEU_FORM(Name, Exp, Plain, "a variable, or an input", "{symbol}", (Use, symbol));
CEU_FORM(Field, Exp, Selects, "a field of a value", "{^base}.{field}", (Ref<Exp>, base), (Use, field));
CEU_FORM(Deref, Exp, Plain, "what a pointer points to", "*{^pointer}", (Ref<Exp>, pointer));
CEU_FORM(AddressOf, Exp, Plain, "a pointer to a location", "&&{^location}", (Ref<Exp>, location));
/// After `infer-types` the operands of both have one type, which for integers is no narrower than `int`, and the result
/// wraps in it. Only where an operand is native is nothing converted.
CEU_FORM(Unary, Exp, Plain, "a prefix operator", "{op}{^^operand}", (Choice<UnaryOp>, op), (Ref<Exp>, operand));
CEU_FORM(Binary, Exp, Plain, "an operator; `and` and `or` may skip the right side", "{^left} {op} {^^right}",
         (Choice<BinaryOp>, op), (Ref<Exp>, left), (Ref<Exp>, right));
/// Between numbers, booleans, pointers and native values. Integers wrap; a real truncates and saturates, and NaN
/// gives 0. `infer-types` also writes each implicit conversion as one, which a text dump leaves out.
CEU_FORM(Cast, Exp, Plain, "converts a value", "{^value} as {to}", (Ref<Exp>, value), (Ref<Type>, to),
         (Flag, implicit));
CEU_FORM(SizeOf, Exp, Plain, "the size of a type in bytes, a `usize`", "sizeof({of})", (Ref<Type>, of));

inline bool isComparison(BinaryOp op) { return op >= BinaryOp::Equal && op <= BinaryOp::GreaterEqual; }
inline bool isLogical(BinaryOp op) { return op == BinaryOp::And || op == BinaryOp::Or; }
int precedenceOf(BinaryOp op);

const Type* typeOf(const BoolLiteral& node, Builder& builder);
const Type* typeOf(const Name& node, Builder& builder);
const Type* typeOf(const Field& node, Builder& builder);
const Type* typeOf(const Deref& node, Builder& builder);
const Type* typeOf(const AddressOf& node, Builder& builder);
/// That of the operand, or of the left one; `bool` for a comparison, `and`, `or` and `not`; native if either is.
const Type* typeOf(const Unary& node, Builder& builder);
const Type* typeOf(const Binary& node, Builder& builder);
const Type* typeOf(const Cast& node, Builder& builder);
const Type* typeOf(const SizeOf& node, Builder& builder);

inline int precedenceOf(const Deref&) { return precedence::Prefix; }
inline int precedenceOf(const AddressOf&) { return precedence::Prefix; }
inline int precedenceOf(const Unary&) { return precedence::Prefix; }
inline int precedenceOf(const Binary& node) { return precedenceOf(node.op); }
int precedenceOf(const Cast& node);

void print(const Program& node, Printer& out);
void print(const Var& node, Printer& out);
void print(const Parameter& node, Printer& out);
void print(const If& node, Printer& out);
void print(const IntLiteral& node, Printer& out);
void print(const StringLiteral& node, Printer& out);
void print(const Field& node, Printer& out);
void print(const Cast& node, Printer& out);

} // namespace ceuc
