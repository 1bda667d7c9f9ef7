// The statements and blocks of a Céu text, found by keywords alone. The reducer edits this and not
// the IR, so it also shrinks texts that crash the parser, or that use a plugin's syntax.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ceuc::testing {

struct Clause;

/// A simple statement is one part. A compound one has a part for each block, and one for its `end`.
using Statement = std::vector<Clause>;
using Outline = std::vector<Statement>;

/// Text such as `par/or do` or `with`, and the block that follows it.
struct Clause {
  std::string text;
  Outline block;
};

/// Splits a text into words, literals and single marks, without comments. The views point into
/// `text`. A preprocessor line, or a piece of C or Lua in brackets, is one token.
std::vector<std::string_view> tokensOf(std::string_view text);

Outline outlineOf(std::string_view text);
std::string textOf(const Outline& outline);

} // namespace ceuc::testing
