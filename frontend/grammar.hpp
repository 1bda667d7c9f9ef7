// Céu's grammar, by recursive descent. Each group of rules has the file that its heading names.
#pragma once

#include "ceuc/languages/understand.hpp"
#include "frontend/cursor.hpp"

#include <optional>

namespace ceuc {
inline namespace frontend {

class Grammar final : public Cursor {
public:
  using Cursor::Cursor;

  /// Reads all of the text, and reports its slips.
  const Program* program();

  Symbol* identifier(SymbolKind kind) override;
  const Type* type() override;
  const Exp* expression() override;
  const Exp* value() override;
  const Exp* bound() override;
  const Stmt* source(List<Exp> targets) override;
  const Stmt* declaration() override;
  const Stmt* statement() override;
  const Stmt* body() override;

private:
  /// What the first of the hooks at the next token gives, or null if all decline.
  template <class Hook, class... Arguments>
  typename Hook::result_type tryHooks(const SyntaxHooks::ByToken<Hook>& table, Arguments... arguments) {
    typename Hook::result_type result = nullptr;
    if (const auto found = table.find(current.text); found != table.end() && !failed()) {
      for (const Hook& hook : found->second) {
        const Mark start = mark();
        result = hook(*this, arguments...);
        if (result != nullptr) {
          break;
        }
        rewind(start);
      }
    }
    return result;
  }
  /// `item {, item} [,]`, where `closer` may follow the last comma.
  void commaList(std::string_view closer, llvm::function_ref<void()> item);
  /// `( [item {, item} [,]] )`.
  void bracketedList(llvm::function_ref<void()> item);

  // blocks.cpp
  /// A statement whose `end` is still to come.
  struct Opened {
    Token first;
    /// The word that may begin another of its blocks, or nothing.
    std::string_view separator;
  };
  void open(std::string_view separator = {});
  void close();
  Stmts statements();
  const Stmt* innerBlock();
  bool atBlockEnd() const;
  bool skipStrayCloser();
  void endStatement();
  void skipStatement(std::size_t level);
  bool isHeaderAhead() const;
  void skipBlocks();
  void reportUnclosed();
  std::size_t indentationAt(const Token& token) const;

  // statements.cpp
  using Rule = const Stmt* (Grammar::*)();
  static Rule ruleAt(const Token& token);
  const Stmt* coreStatement();
  const Stmt* assignmentOrCall();
  Exps targetTuple();
  const Stmt* nothing();
  const Stmt* deterministic();
  const Stmt* conditional();
  const Stmt* plainDo() { return doBlock({}); }
  const Stmt* doBlock(List<Exp> targets);
  const Stmt* finalizer(List<Stmt> action);
  const Stmt* preBlock();
  const Stmt* jump();
  const Stmt* throwStatement();
  const Stmt* catchBlock();
  const Stmt* loop();
  const Stmt* numericLoop(Symbol* label, const Exp* variable);
  bool atNameList() const;
  llvm::SmallVector<Symbol*> nameList();

  // trails.cpp
  const Stmt* plainAwait() { return await({}); }
  const Stmt* await(List<Exp> targets);
  const Stmt* wait(List<Exp> targets);
  const Stmt* async(List<Exp> targets);
  const Stmt* plainEmit() { return emit({}); }
  const Stmt* emit(List<Exp> targets);
  const Stmt* plainWatching() { return watching({}); }
  const Stmt* watching(List<Exp> targets);
  const Stmt* plainSpawn() { return spawn({}); }
  const Stmt* spawn(List<Exp> targets);
  const Stmt* interrupt();
  const Stmt* every();
  const Stmt* parallel();
  const Stmt* pauseIf();
  const Stmt* lock();
  const Stmt* atomic();
  const Stmt* kill();
  const Exp* event();

  // declarations.cpp
  struct Declarator {
    const Type* type;
    bool dynamic;
  };
  bool atDeclaration() const;
  Declarator declarator();
  const Type* sequenceType(bool isPool, bool& dynamic);
  const Type* eventType();
  const Stmt* declare(const Type* declared);
  const Stmt* declarations();
  const Stmt* oneOrMore(llvm::function_ref<const Stmt*()> each);
  const Stmt* input();
  const Stmt* output();
  const Stmt* data();
  const Stmt* code();
  llvm::SmallVector<const Part*> parameters();
  void codeResult(Code& declared);
  void checkParameters(const Code& declared, bool dynamic);
  void parenthesisedOrNone(llvm::function_ref<void()> item);
  Symbol* named(TokenKind token, SymbolKind kind, const llvm::Twine& what);
  Symbol* abstraction(SymbolKind kind);
  const Type* baseType();

  // foreign.cpp
  const Stmt* native();
  const Stmt* nativeBlock(NativePlace place);
  const Stmt* luaBlock();
  bool atLua() const;
  Exps foreignPieces();

  // expressions.cpp
  /// Where an expression stands, outside any brackets of its own, and so what ends it.
  enum class Place : uint8_t {
    Anywhere,
    /// A `(` ends it: an event before its arguments, a bound before a header.
    BeforeGroup,
    /// A `<-` ends it.
    BeforeArrow,
    /// In C or Lua, after `@`: it ends where it cannot go on.
    Spliced,
  };
  /// `[receiver.]Code(arguments)`, with the modifiers before it.
  struct Invocation {
    Symbol* code = nullptr;
    Exps arguments;
    Dispatch dispatch = Dispatch::Direct;
    const Exp* receiver = nullptr;
    bool recursive = false;
  };
  const Exp* expression(Place place, int loosest = precedence::Loosest);
  const Exp* infix(const Exp* left, Place place, int loosest);
  const Exp* conversion(const Exp* operand);
  const Exp* prefixed(Place place);
  const Exp* postfixed(Place place);
  const Exp* postfix(const Exp* base, Place place);
  const Exp* member(const Exp* base);
  const Exp* repeat(const Exp* start, Place place, llvm::function_ref<const Exp*(const Exp*)> step);
  const Exp* primary();
  const Exp* call();
  const Exp* sizeOf();
  const Exp* wholeValue();
  const Exp* piece();
  const Exp* location();
  void requireLocation(const Exp* exp);
  Exps arguments();
  Invocation modifiers();
  bool atCode() const;
  void invocation(Invocation& invoked);
  const Exp* missing(const llvm::Twine& what);

  // literals.cpp
  const Exp* number();
  const Exp* string();
  bool atDuration() const;
  const Exp* duration();

  std::vector<Opened> opened;
  /// How many pieces of C or Lua are open, each inside an `@` of the one before.
  unsigned foreignDepth = 0;
  /// The latest statement whose `end` stands further left than itself, and that `end`.
  std::optional<std::pair<Token, Token>> outdented;
  /// The latest `end` that stands further right than its statement.
  std::optional<Token> indented;
  /// The latest `else` that an `if` follows on its line.
  std::optional<Token> elseThenIf;
};

} // namespace frontend
} // namespace ceuc
