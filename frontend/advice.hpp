// Guesses what a user meant from the tokens around a slip.
#pragma once

#include "ceuc/options.hpp"
#include "frontend/lexer.hpp"

#include <optional>

namespace ceuc {
inline namespace frontend {

struct Slip {
  const Lexer& lexer;
  /// The first token of the statement, the last one that fitted, and the one that does not.
  Token first;
  Token previous;
  Token found;
};

struct Need {
  Token token;
  std::string message;
};

/// Set if the statement is in the syntax of an extension that ships with `ceuc` and is off.
std::optional<Need> extensionNeeded(const Slip& slip, const Options& options);

/// The keyword that the statement's first word misspells, or is another language's for. Empty if there is none.
llvm::StringRef keywordMeant(const Slip& slip);
/// How Céu spells what other languages write so. Empty if nothing comes to mind.
llvm::StringRef adviceFor(const Slip& slip);

} // namespace frontend
} // namespace ceuc
