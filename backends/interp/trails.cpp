#include "backends/interp/trails.hpp"

namespace ceuc::interp {
namespace {

void keepFrames(Trail& trail, size_t count) {
  while (trail.frames.size() > count) {
    const Routine::Frame frame = trail.frames.pop_back_val();
    if (frame.promise().running) {
      frame.promise().abandoned = true;
    } else {
      frame.destroy();
    }
  }
}

Trail* nextToSweep(Trail& trail, uint64_t since) {
  if (trail.children.empty()) {
    return nullptr;
  }
  Trail& child = trail.kind == Trail::Pool ? trail.children.front() : trail.children.back();
  return child.serial > since ? &child : nullptr;
}

Routine haltWhenRun(Trails& trails) { co_await trails.halt(); }

} // namespace

bool precedes(const Trail* a, const Trail* b) {
  const bool deeper = a->depth > b->depth;
  while (a->depth > b->depth) {
    a = a->parent;
  }
  while (b->depth > a->depth) {
    b = b->parent;
  }
  if (a == b) {
    return deeper;
  }
  while (a->parent != b->parent) {
    a = a->parent;
    b = b->parent;
  }
  return a->serial < b->serial;
}

Trails::~Trails() {
  for (Trail& trail : storage) {
    keepFrames(trail, 0);
  }
}

Trail& Trails::add(Trail* parent, Routine routine, Trail::Kind kind) {
  if (unused.empty()) {
    unused.push_back(&storage.emplace_back());
  }
  Trail& trail = *unused.back();
  unused.pop_back();
  trail.kind = kind;
  trail.slicing = false;
  trail.callee = nullptr;
  trail.serial = ++serials;
  trail.parent = parent;
  trail.depth = parent == nullptr ? 0 : parent->depth + 1;
  if (parent != nullptr) {
    parent->children.push_back(trail);
  }
  if (current != nullptr) {
    trail.scope = {current->activation(), current->scope.catcher};
  }
  if (const Routine::Frame frame = routine.release()) {
    trail.frames.push_back(frame);
  }
  return trail;
}

void Trails::retire(Trail& trail) {
  unlisten(trail);
  trail.ticket = 0;
  trail.landings.clear();
  keepFrames(trail, 0);
  if (current == &trail) {
    current = nullptr;
  }
}

void Trails::remove(Trail& trail) {
  retire(trail);
  while (!trail.children.empty()) {
    remove(trail.children.back());
  }
  setPaused(trail, false);
  if (trail.parent != nullptr) {
    trail.parent->children.remove(trail);
  }
  trail.serial = 0;
  if (trail.onRemove) {
    std::exchange(trail.onRemove, nullptr)();
  }
  trail.beforeSweep = nullptr;
  trail.scope = {};
  trail.payload = {};
  unused.push_back(&trail);
}

void Trails::setPaused(Trail& trail, bool paused) {
  if (trail.paused != paused) {
    trail.paused = paused;
    pausedRegions = paused ? pausedRegions + 1 : pausedRegions - 1;
    pausesChanged = true;
  }
}

void Trails::push(Trail& trail) {
  // A loop that aborts its own emitter would otherwise pile up dead entries.
  while (!ready.empty() && ready.back().trail->ticket != ready.back().ticket) {
    ready.pop_back();
  }
  trail.ticket = ++serials;
  ready.push_back({&trail, trail.ticket});
}

bool Trails::pop() {
  while (!ready.empty()) {
    const Ready top = ready.back();
    ready.pop_back();
    if (top.trail->ticket == top.ticket) {
      current = top.trail;
      return true;
    }
  }
  return false;
}

Routine Trails::halt() {
  current = nullptr;
  return Routine::yield();
}

Routine Trails::runFirst(Trail& other) {
  push(*current);
  current = &other;
  return Routine::yield();
}

void Trails::step() {
  Trail& trail = *current;
  if (trail.frames.empty()) {
    current = nullptr;
    if (trail.kind == Trail::Helper) {
      remove(trail);
    }
    return;
  }
  const Routine::Frame frame = trail.frames.back();
  Routine::promise_type& promise = frame.promise();
  promise.running = true;
  frame.resume();
  promise.running = false;
  if (standIn != nullptr) {
    remove(*std::exchange(standIn, nullptr));
    current = heir;
    stop.resume();
  }
  const Routine::Frame callee = std::exchange(promise.callee, nullptr);
  if (promise.abandoned) {
    if (callee) {
      callee.destroy();
    }
    frame.destroy();
  } else if (callee) {
    trail.frames.push_back(callee);
  } else if (frame.done()) {
    trail.frames.pop_back();
    frame.destroy();
  }
}

void Trails::drain() {
  while (!stop.stopped && (current != nullptr || pop())) {
    step();
  }
}

void Trails::call(Routine routine) {
  Trail& caller = *current;
  const Scope scope{caller.activation(), nullptr};
  // A guard calls from a trail that is not running, and that nothing aborts meanwhile.
  const bool running = !caller.frames.empty() && caller.frames.back().promise().running;
  const Routine::promise_type* frame = running ? &caller.frames.back().promise() : nullptr;
  const auto isAborted = [&] { return frame != nullptr && frame->abandoned; };
  current = &add(&caller, std::move(routine), Trail::Helper);
  const TrailRef helper(*current);
  Activation* const callee = std::exchange(caller.callee, nullptr);
  while (!stop.stopped && helper.get() != nullptr && !isAborted()) {
    if (current == nullptr && !pop()) {
      stop.undefined("a call halted instead of returning");
    } else {
      step();
    }
  }
  if (!stop.stopped && !isAborted()) {
    caller.callee = callee;
    current = &caller;
    return;
  }
  heir = current;
  current = &add(nullptr);
  current->scope = scope;
  if (!stop.stopped) {
    standIn = current;
    stop.suspend();
  }
}

Routine Trails::sweep(Trail& root, uint64_t since) {
  // A finalizer may run any trail, so afterwards the walk checks what is left.
  const TrailRef top(root);
  Trail* at = &root;
  while (at != nullptr) {
    Trail* next = nextToSweep(*at, at == &root ? since : 0);
    if (next == nullptr && at == &root) {
      break;
    }
    if (next == nullptr) {
      remove(*std::exchange(at, at->parent));
    } else if (next->kind == Trail::Finalizer || next->beforeSweep) {
      const TrailRef place(*at);
      const TrailRef reached(*next);
      Trail* finalizer = next;
      if (next->beforeSweep) {
        finalizer = &add(at, next->beforeSweep());
        finalizer->scope = next->scope;
      }
      finalizer->kind = Trail::Plain;
      co_await runFirst(*finalizer);
      if (Trail* done = reached.get()) {
        done->beforeSweep = nullptr;
      }
      at = place.get() != nullptr ? place.get() : top.get();
    } else {
      retire(*next);
      at = next;
    }
  }
}

Routine Trails::region(Target target, Routine body, uint64_t since) {
  Trail& trail = *current;
  trail.landings.push_back({target, trail.frames.size()});
  co_await body;
  // A finalizer may jump here again, which drops the sweep under way.
  while (holdsSince(since)) {
    co_await sweep(trail, since);
  }
  trail.landings.pop_back();
}

Routine Trails::join(Target target, uint64_t since) { return region(target, haltWhenRun(*this), since); }

Routine Trails::jump(Trail& from, Target target) {
  if (stop.stopped) {
    return Routine::yield();
  }
  const Activation* activation = from.scope.activation.get();
  for (Trail* trail = &from; trail != nullptr && trail->scope.activation == activation; trail = trail->parent) {
    for (size_t i = trail->landings.size(); i-- > 0;) {
      if (trail->landings[i].target == target) {
        unlisten(*trail);
        trail->ticket = 0;
        keepFrames(*trail, trail->landings[i].frames);
        trail->landings.truncate(i + 1);
        current = trail;
        return Routine::yield();
      }
    }
  }
  return halt();
}

} // namespace ceuc::interp
