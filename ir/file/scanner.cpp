#include "ir/file/scanner.hpp"

#include <llvm/ADT/StringExtras.h>

namespace ceuc {

static bool isBracket(char c) { return c == '(' || c == ')' || c == '[' || c == ']'; }

IrScanner::IrScanner(llvm::StringRef text) : all(text), at(text.startswith("\xEF\xBB\xBF") ? 3 : 0) {
  if (text.startswith("\xFF\xFE") || text.startswith("\xFE\xFF")) {
    fail("this file is UTF-16; save it as UTF-8");
  }
}

void IrScanner::fail(const llvm::Twine& message) {
  if (!first) {
    first = Problem{tokenStart, message.str()};
  }
  at = all.size();
}

char IrScanner::peek() {
  while (at < all.size() && (llvm::isSpace(all[at]) || all[at] == ';')) {
    at = all[at] == ';' ? std::min(all.find('\n', at), all.size()) : at + 1;
  }
  tokenStart = at;
  return at < all.size() ? all[at] : '\0';
}

llvm::StringRef IrScanner::nextWord() {
  if (isBracket(peek())) {
    return rest().take_front();
  }
  return rest().take_until([](char c) { return isBracket(c) || llvm::isSpace(c) || c == '"' || c == ';'; });
}

bool IrScanner::accept(llvm::StringRef token) {
  if (nextWord() != token) {
    return false;
  }
  at += token.size();
  return true;
}

void IrScanner::expect(llvm::StringRef token) {
  if (!accept(token)) {
    fail("expected `" + token + "`");
  }
}

bool IrScanner::more(llvm::StringRef closer) {
  if (accept(closer)) {
    return false;
  }
  if (at == all.size()) {
    fail("the file ends where a `" + closer + "` is missing");
  }
  return !first;
}

llvm::StringRef IrScanner::word(llvm::StringRef what) {
  const llvm::StringRef taken = nextWord();
  if (taken.empty() || isBracket(taken.front())) {
    fail("expected " + what);
    return "";
  }
  at += taken.size();
  return taken;
}

std::string IrScanner::string() {
  std::string bytes;
  if (peek() != '"') {
    fail("expected a string in double quotes");
    return bytes;
  }
  for (++at; at < all.size() && all[at] != '"' && all[at] != '\n'; ++at) {
    const llvm::StringRef escape = all.substr(at + 1, 3);
    unsigned byte = 0;
    if (all[at] != '\\') {
      bytes += all[at];
    } else if (escape.startswith("n") || escape.startswith("\"") || escape.startswith("\\")) {
      bytes += escape.front() == 'n' ? '\n' : escape.front();
      ++at;
    } else if (escape.size() == 3 && escape.front() == 'x' && !escape.substr(1).getAsInteger(16, byte)) {
      bytes += static_cast<char>(byte);
      at += escape.size();
    } else {
      fail(R"(this string has an escape other than \n, \", \\ and \xHH)");
      return bytes;
    }
  }
  if (!rest().startswith("\"")) {
    fail("this string is not closed on its line");
    return bytes;
  }
  ++at;
  return bytes;
}

} // namespace ceuc
