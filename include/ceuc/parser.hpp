// How a plugin adds syntax. It registers hooks, which read tokens and build its forms:
//
//   registry.hooks<SyntaxHooks>().token("unless").statement("unless", [](Parser& parser) -> const Stmt* {
//     parser.expect("unless");
//     const Exp* test = parser.expression();
//     const Stmt* body = parser.body();
//     return parser.make<Unless>(test, body);
//   });
//
// A hook is called at its token, which it has yet to take. It declines by giving null: what it read is put back, and
// the next hook or the core's own rule is tried. So plugins can share a keyword with each other, and with the core.
// Decline before reading a block, or nested blocks are read again and again.
//
// A hook need not look out for slips. After one, the parser sees only the end of the text until it recovers at the
// next statement, and its functions give placeholders, never null.
#pragma once

#include "ceuc/builder.hpp"
#include "ceuc/token.hpp"

#include <llvm/ADT/STLFunctionalExtras.h>

#include <functional>
#include <string>
#include <vector>

namespace ceuc {

/// Inside a hook, `here` runs from the hook's first token to the last one taken, so `make` gives the right position.
class Parser : public Builder {
public:
  using Builder::Builder;
  Parser(const Parser&) = delete;
  Parser& operator=(const Parser&) = delete;
  virtual ~Parser() = default;

  /// The next token, or a later one.
  virtual Token peek(unsigned ahead = 0) const = 0;
  /// The token after the bracket that closes the `(` or `[` at `peek(ahead)`.
  virtual Token afterGroup(unsigned ahead = 0) const = 0;
  virtual Token take() = 0;
  /// Takes the next token if it is spelt so.
  virtual bool accept(std::string_view spelling) = 0;
  /// The same, but any other token is a slip.
  virtual void expect(std::string_view spelling) = 0;
  /// Reports a slip at the next token: "expected WHAT, found ...".
  virtual void expected(const llvm::Twine& what) = 0;
  /// Whether there was a slip that the parser has not recovered from.
  virtual bool failed() const = 0;
  /// Runs `read`. If that slips or gives false, puts back what it read, reports nothing and gives false.
  virtual bool attempt(llvm::function_ref<bool()> read) = 0;
  /// Where the token stands in the user's files.
  virtual Loc position(const Token& token) = 0;

  /// A name in lower case, as a new symbol: a `Variable` for a `Def`, and `Unresolved` for a `Use`.
  virtual Symbol* identifier(SymbolKind kind) = 0;
  virtual const Type* type() = 0;
  virtual const Exp* expression() = 0;
  /// What may be assigned or passed: also a vector literal, a concatenation, a constructor and `_`.
  virtual const Exp* value() = 0;
  /// The expression after `loop/`, which ends before a `(` that would make it a call.
  virtual const Exp* bound() = 0;
  /// What follows `TARGETS =`, as the statement that assigns it.
  virtual const Stmt* source(List<Exp> targets) = 0;
  /// `var T name [= SOURCE]`, of one name, or the same for a vector, a pool or an event: a `Var` or an `Initialized`.
  virtual const Stmt* declaration() = 0;
  /// Any statement, without its `;`.
  virtual const Stmt* statement() = 0;
  /// `do Block end`.
  virtual const Stmt* body() = 0;
};

struct SyntaxHooks {
  static constexpr const char* key = "syntax";

  using Statement = std::function<const Stmt*(Parser&)>;
  using Suffix = std::function<const Stmt*(Parser&, const Stmt* before)>;
  using Source = std::function<const Stmt*(Parser&, List<Exp> targets)>;
  using Operand = std::function<const Exp*(Parser&)>;
  struct Infix {
    int precedence;
    std::function<const Exp*(Parser&, const Exp* left, const Exp* right)> build;
  };
  template <class Hook> using ByToken = llvm::StringMap<std::vector<Hook>>;

  /// Reserves a word, or makes punctuation such as `<=>` one token. A hook also works at a word that is not reserved.
  SyntaxHooks& token(llvm::StringRef spelling) {
    tokens.push_back(spelling.str());
    return *this;
  }
  /// A statement that begins with the token. The parser takes its `;`, which may be left out after `end`.
  SyntaxHooks& statement(llvm::StringRef first, Statement hook) { return add(statements, first, std::move(hook)); }
  /// Goes on after a whole statement, as in `loop do ... end while x`, and gives what replaces it.
  SyntaxHooks& suffix(llvm::StringRef first, Suffix hook) { return add(suffixes, first, std::move(hook)); }
  /// What follows `=` in an assignment or a declaration. It gives a statement that stores into the targets.
  SyntaxHooks& source(llvm::StringRef first, Source hook) { return add(sources, first, std::move(hook)); }
  /// An operand that begins with the token. A hook at `[` is also tried wherever a vector literal may stand.
  SyntaxHooks& operand(llvm::StringRef first, Operand hook) { return add(operands, first, std::move(hook)); }
  /// A binary operator that groups to the left; see `precedence`. It cannot decline. In a `value`, `..` stays the
  /// core's `Concatenation`.
  SyntaxHooks& infix(llvm::StringRef spelling, Infix rule) {
    operators[spelling] = std::move(rule);
    return *this;
  }

  std::vector<std::string> tokens;
  ByToken<Statement> statements;
  ByToken<Suffix> suffixes;
  ByToken<Source> sources;
  ByToken<Operand> operands;
  llvm::StringMap<Infix> operators;

private:
  template <class Hook> SyntaxHooks& add(ByToken<Hook>& table, llvm::StringRef first, Hook hook) {
    table[first].push_back(std::move(hook));
    return *this;
  }
};

} // namespace ceuc
