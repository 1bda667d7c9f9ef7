// Text dumps: trees written to read like Céu. Nothing parses them.
#pragma once

#include "ceuc/node.hpp"

#include <llvm/ADT/Twine.h>

#include <string>
#include <vector>

namespace ceuc {

/// What a form's own `print` writes to.
class Printer {
public:
  virtual void text(const llvm::Twine& characters) = 0;
  virtual void child(const Node* node) = 0;
  virtual void symbol(const Symbol* symbol) = 0;
  /// Writes the node by a format, as in `form.hpp`.
  virtual void format(const Node& node, llvm::StringRef format) = 0;
  /// What `child` would write, for a node that fits on a line.
  virtual std::string toString(const Node* node) = 0;
  /// Writes a node that takes several lines, with `replacement` in place of the `start` of its first.
  virtual void childAs(const Node* node, llvm::StringRef start, llvm::StringRef replacement) = 0;
  /// Writes the statements on lines of their own, with no indentation.
  virtual void lines(List<Stmt> statements) = 0;
  virtual bool showsTypes() const = 0;

protected:
  ~Printer() = default;
};

struct PrintOptions {
  /// Writes implicit conversions and the types of literals.
  bool types = false;
  /// Ends each line with the source line that it came from. Needs `sources`.
  bool lines = false;
  /// Writes the prelude and the predefined declarations.
  bool prelude = false;
  const Sources* sources = nullptr;
  /// Writes only the declarations of this name, and those derived from it.
  std::string only{};
};

struct PrintedLine {
  std::string text;
  /// Of the innermost statement that the line belongs to.
  Loc loc;
};

std::vector<PrintedLine> printLines(const Node& tree, const PrintOptions& options = {});
std::string printText(const Node& tree, const PrintOptions& options = {});
/// An expression or a type, for a message.
std::string toString(const Node* tree);

/// A line of a comparison: its index in the old text and in the new one, or -1 where it is missing.
struct DiffLine {
  int before;
  int after;
};
/// Lines that differ only in their indentation count as equal.
std::vector<DiffLine> diffLines(llvm::ArrayRef<PrintedLine> before, llvm::ArrayRef<PrintedLine> after);
/// The changed lines, marked `-` and `+`, with three lines around them. Empty if there are none.
std::string printDiff(llvm::ArrayRef<PrintedLine> before, llvm::ArrayRef<PrintedLine> after);

} // namespace ceuc
