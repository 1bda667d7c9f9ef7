// Random Céu programs, for `ceuc fuzz`. A plugin adds its own statements with a StatementKind.
#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace ceuc {

/// A program with the input script that drives it.
struct TestCase {
  std::string program;
  std::string inputs;
  bool operator==(const TestCase&) const = default;
};

class Generator;

/// What a statement may do, in rising order. Each place in a program allows up to some level.
enum class Power : uint8_t {
  Computes, ///< Anywhere, a `code/call` included.
  Emits,    ///< Emits, throws, kills or spawns into a pool: also in a finalizer.
  Owns,     ///< Declares vectors or handles, or iterates a pool: also in an `every`.
  Awaits,
};

/// One way to write a statement. It must be valid and end in bounded time in each reaction.
struct StatementKind {
  /// Each program favours a few features and omits some others, so that rare ones meet.
  std::string_view feature;
  unsigned weight;
  Power needs;
  /// Writes nothing if the statement does not fit here.
  void (*write)(Generator&);
};

/// The fuzzer's table of hooks: `registry.hooks<FuzzHooks>().statements.push_back(...)`.
struct FuzzHooks {
  static constexpr const char* key = "fuzz";
  std::vector<StatementKind> statements;
};

/// Writes one program. The same seed gives the same text with every compiler.
class Generator {
public:
  enum class Kind : uint8_t {
    Number,
    Counter,
    Option,
    Vector,
    Record,
    Shape,
    Event,
    Lock,
    Function,
    Code,
    Pool,
    Handle
  };

  /// A name in scope. A Counter is a number that may not be assigned.
  struct Entity {
    Kind kind;
    std::string name;
    /// Of a number or an event's payload; for a code, its pools and its handles, the result.
    std::string type = "int";
    /// For a code and its pools: the pattern of an invocation. For a handle: the code's name.
    std::string call = {};
    bool throws = false;
    unsigned codeDepth = 0;
  };

  /// What holds where the next statement goes.
  struct Context {
    Power allows = Power::Awaits;
    bool catches = false; ///< Every exception is caught or declared.
    bool repeats = false; ///< This place may be reached any number of times.
    unsigned codeDepth = 0;
    std::vector<std::string> jumps = {};  ///< Patterns of the jumps that are allowed.
    std::vector<std::string> hidden = {}; ///< Names that may not be used.
  };

  using Arguments = std::initializer_list<std::string_view>;
  using Action = std::function<void()>;

  Generator(uint64_t seed, std::span<const StatementKind> extraKinds);
  TestCase generate();

  unsigned below(unsigned limit);
  bool chance(unsigned percent) { return below(100) < percent; }
  std::string pick(Arguments choices);
  std::string fresh(std::string_view prefix);
  bool favours(std::string_view feature) const;

  /// Fills a pattern from left to right. `{0}` is an argument, and `{a|b}` one of the patterns.
  /// `{int}`, `{u8}` and so on are expressions of that type, `{bool}` a condition, `{mark}` a new
  /// constant, `{#3}` a number below 3, `{input}` an input or a time, `{wait}` any event.
  std::string text(std::string_view pattern, Arguments arguments = {});
  void line(std::string_view pattern, Arguments arguments = {});
  /// Writes `header`, then an indented scope that `contents` fills. The caller writes the `end`.
  void scope(std::string_view header, Context inner, const Action& contents);
  /// A scope of random statements, which may finish with a jump.
  void block(std::string_view header, Context inner);
  void block(std::string_view header) { block(header, context); }
  void statements();
  /// Puts a declaration at the top of the program, once.
  void require(std::string_view declaration);

  void declare(Entity entity);
  /// A random entity in scope, with `outer.` in its name where needed; the name is empty if none.
  Entity find(Kind kind, std::string_view type = {});

  Context context;

private:
  std::string fill(std::string_view hole, Arguments arguments);
  std::string number(std::string_view type, unsigned depth);
  std::string operand(std::string_view type);
  std::string condition(unsigned depth);
  void statement();
  std::string script();

  uint64_t state;
  std::vector<StatementKind> kinds;
  std::set<std::string_view> favoured;
  std::vector<Entity> entities;
  std::vector<std::string> required;
  std::string body;
  unsigned indent = 0, names = 0, marks = 0, lines = 0, budget = 0;
};

} // namespace ceuc
