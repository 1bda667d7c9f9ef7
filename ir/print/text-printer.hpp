// The printer behind text dumps.
#pragma once

#include "ceuc/printer.hpp"
#include "ir/print/names.hpp"

namespace ceuc {

class TextPrinter final : public Printer {
public:
  TextPrinter(const DumpNames& chosen, const PrintOptions& wanted) : names(chosen), options(wanted) {}

  void text(const llvm::Twine& characters) override;
  void child(const Node* node) override;
  void symbol(const Symbol* symbol) override;
  void format(const Node& node, llvm::StringRef format) override;
  std::string toString(const Node* node) override;
  void childAs(const Node* node, llvm::StringRef start, llvm::StringRef replacement) override;
  void lines(List<Stmt> statements) override;
  bool showsTypes() const override { return options.types; }

  std::vector<PrintedLine> take() { return std::move(printed); }

private:
  void placeholder(const Node& node, llvm::StringRef inside);
  void value(const Node& node, const FieldInfo& field, llvm::Optional<llvm::StringRef> separator);
  void children(List<Node> nodes, llvm::StringRef separator);
  void operand(const Node& parent, const Node* node, bool strict);
  void indented(List<Stmt> statements);
  /// Whether the next thing would be written against a word, as the body of `do{body}end` is.
  bool touchesWord() const;

  const DumpNames& names;
  const PrintOptions& options;
  std::vector<PrintedLine> printed;
  bool lineOpen = false;
  unsigned depth = 0;
  Loc statement;
};

/// The shortest digits that read back as the same number, with a point or an exponent.
std::string spellReal(double value);

} // namespace ceuc
