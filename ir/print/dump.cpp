// Whole text dumps, as the options narrow and annotate them.
#include "ceuc/traverse.hpp"
#include "ir/print/text-printer.hpp"

#include <llvm/ADT/StringExtras.h>

namespace ceuc {
namespace {

/// Passes name what they derive from `Ship` as `Ship_frame`, `start_Ship` or `Ship.fire`.
bool isDerived(llvm::StringRef name, llvm::StringRef origin) {
  for (size_t at = name.find(origin); at != llvm::StringRef::npos; at = name.find(origin, at + 1)) {
    const size_t end = at + origin.size();
    if ((at == 0 || !llvm::isAlnum(name[at - 1])) && (end == name.size() || !llvm::isAlnum(name[end]))) {
      return true;
    }
  }
  return false;
}

std::vector<const Stmt*> declarationsNamed(const Node& tree, llvm::StringRef name) {
  std::vector<const Stmt*> found;
  walk(&tree, [&](const Node& node) {
    const Symbol* declared = declaredBy(&node);
    if (declared == nullptr || !node.form->has(Scoped) || node.form->sort != Sort::Stmt ||
        !isDerived(declared->name, name)) {
      return true;
    }
    found.push_back(static_cast<const Stmt*>(&node));
    return false;
  });
  return found;
}

void addSourceLines(std::vector<PrintedLine>& lines, const Sources& sources) {
  constexpr size_t column = 60;
  for (PrintedLine& line : lines) {
    const Position position = sources.position(line.loc);
    if (position.file != nullptr) {
      const bool inMainFile = position.file == &sources.files().front();
      line.text.resize(std::max(line.text.size() + 1, column), ' ');
      line.text += "// " + (inMainFile ? "line " : position.file->name + ":") + std::to_string(position.line);
    }
  }
}

} // namespace

std::vector<PrintedLine> printLines(const Node& tree, const PrintOptions& options) {
  const DumpNames names = DumpNames::choose(tree);
  TextPrinter printer(names, options);
  if (options.only.empty()) {
    printer.child(&tree);
  } else {
    printer.lines(declarationsNamed(tree, options.only));
  }
  std::vector<PrintedLine> lines = printer.take();
  for (PrintedLine& line : lines) {
    line.text.erase(line.text.find_last_not_of(' ') + 1);
  }
  if (options.lines && options.sources != nullptr) {
    addSourceLines(lines, *options.sources);
  }
  return lines;
}

std::string printText(const Node& tree, const PrintOptions& options) {
  std::string text;
  for (const PrintedLine& line : printLines(tree, options)) {
    text += line.text;
    text += '\n';
  }
  return text;
}

std::string toString(const Node* tree) {
  const DumpNames names;
  const PrintOptions options;
  return TextPrinter(names, options).toString(tree);
}

} // namespace ceuc
