// What a statement does when it runs, as a C++ coroutine that halts where the statement does.
#pragma once

#include <coroutine>
#include <cstdlib>
#include <utility>

namespace ceuc::interp {

/// The rest of a statement's work. A function that returns one either finishes at once, by `return {}`, or hands on
/// another routine, or is a coroutine that `co_await`s other routines, each as soon as it has asked for it.
///
/// A jump, an abortion or a runtime error destroys the coroutine where it stands. So no meaning passes on a `break`,
/// or asks whether its trail is still alive.
class [[nodiscard]] Routine {
public:
  struct promise_type; // NOLINT(readability-identifier-naming): C++ fixes this name, and those below
  using Frame = std::coroutine_handle<promise_type>;

  // NOLINTBEGIN(readability-identifier-naming,readability-convert-member-functions-to-static)
  struct promise_type {
    /// What this frame has just asked to run first.
    Frame callee;
    /// Its code is under way on the machine's stack.
    bool running = false;
    /// Its trail left it while it was running, so it is destroyed as soon as it suspends.
    bool abandoned = false;

    Routine get_return_object() { return Routine(Frame::from_promise(*this)); }
    std::suspend_always initial_suspend() noexcept { return {}; }
    std::suspend_always final_suspend() noexcept { return {}; }
    void return_void() {}
    [[noreturn]] void unhandled_exception() { std::abort(); }
  };

  bool await_ready() const noexcept { return !frame && !yields; }
  void await_suspend(Frame caller) noexcept { caller.promise().callee = release(); }
  void await_resume() const noexcept {}
  // NOLINTEND(readability-identifier-naming,readability-convert-member-functions-to-static)

  Routine() = default;
  Routine(const Routine&) = delete;
  Routine(Routine&& other) noexcept : frame(other.release()), yields(other.yields) {}
  Routine& operator=(const Routine&) = delete;
  Routine& operator=(Routine&&) = delete;
  ~Routine() {
    if (frame) {
      frame.destroy();
    }
  }

  /// Gives control back to the scheduler, which has been told what comes next.
  static Routine yield() {
    Routine routine;
    routine.yields = true;
    return routine;
  }

  Frame release() noexcept { return std::exchange(frame, nullptr); }

private:
  explicit Routine(Frame started) : frame(started) {}

  Frame frame;
  bool yields = false;
};

} // namespace ceuc::interp
