#include "passes/tune/loop-ranges.hpp"

#include "ceuc/forms/control.hpp"

namespace ceuc::tune {
namespace {

constexpr unsigned attempts = 2;

Wide floorOf(Wide dividend, Wide divisor) { return dividend / divisor - (dividend % divisor < 0 ? 1 : 0); }

} // namespace

LoopRanges::LoopRanges(const Loop& loop, Ranges entry, Iteration iterate) : unchanged(std::move(entry)) {
  walk(unchanged.knowsNothing() ? nullptr : &loop, formSet<Assign, EmitOutput>(), [&](const Node& node) {
    for (const Exp* target : storedBy(node)) {
      const std::optional<Cell> cell = is<Name>(target) ? unchanged.cellAt(target) : std::nullopt;
      if (const Range* first = cell ? unchanged.find(*cell) : nullptr) {
        changes.push_back({*cell, *first, {first->low, first->high}});
      }
      unchanged.forget(target);
    }
    return false;
  });
  if (!changes.empty()) {
    guess(iterate);
    for (unsigned i = 0; i < attempts; ++i) {
      if (const std::optional<Ranges> end = confirm(iterate)) {
        for (Changing& changing : changes) {
          changing.step = stepOf(changing, *end);
          const Range* last = end->isReachable() ? end->find(changing.cell) : &changing.first;
          if (last != nullptr) {
            changing.always = {std::min(changing.first.low, last->low), std::max(changing.first.high, last->high)};
          }
        }
        boundIterations();
        rebuildHead();
        return;
      }
    }
  }
  changes.clear();
  rebuildHead();
}

void LoopRanges::rebuildHead() {
  atHead = unchanged;
  for (const Changing& changing : changes) {
    atHead.set(changing.cell, changing.always);
  }
}

Wide LoopRanges::stepOf(const Changing& changing, const Ranges& end) const {
  const Range* before = atHead.find(changing.cell);
  const Range* after = end.find(changing.cell);
  return before != nullptr && after != nullptr && after->origin == before->origin ? after->offset : 0;
}

/// The first iteration shows which way each variable moves. One that falls is hoped to stop at zero.
void LoopRanges::guess(Iteration iterate) {
  rebuildHead();
  const Ranges end = iterate(atHead);
  for (Changing& changing : changes) {
    const Range any = rangeOf(changing.cell.place->type);
    const Range* after = end.isReachable() ? end.find(changing.cell) : &changing.first;
    const Wide step = stepOf(changing, end);
    if (after == nullptr || (step == 0 && !after->isWithin(changing.first))) {
      changing.always = any;
    } else if (step > 0) {
      changing.always.high = any.high;
    } else if (step < 0) {
      changing.always.low = changing.first.low >= 0 ? 0 : any.low;
    }
  }
}

std::optional<Ranges> LoopRanges::confirm(Iteration iterate) {
  rebuildHead();
  Ranges end = iterate(atHead);
  bool confirmed = true;
  for (Changing& changing : changes) {
    const Range any = rangeOf(changing.cell.place->type);
    const Range* after = end.find(changing.cell);
    if (end.isReachable() && !(after != nullptr ? *after : any).isWithin(changing.always)) {
      changing.always = any;
      confirmed = false;
    }
  }
  return confirmed ? std::optional(std::move(end)) : std::nullopt;
}

void LoopRanges::boundIterations() {
  std::optional<Wide> most;
  for (const auto& [cell, first, always, step] : changes) {
    if (step != 0) {
      const Wide own = step > 0 ? (always.high - first.low) / step : (first.high - always.low) / -step;
      most = std::min(most.value_or(own), own);
    }
  }
  for (auto& [cell, first, always, step] : changes) {
    if (step > 0) {
      always = {first.low, std::min(always.high, first.high + step * *most)};
    } else if (step < 0) {
      always = {std::max(always.low, first.low + step * *most), first.high};
      always.ceiling = first.ceiling;
      always.ceilingOffset = first.ceilingOffset;
    }
  }
}

void LoopRanges::relateCounters(Ranges& inside) const {
  Wide fewest = 0;
  std::optional<Wide> most;
  for (const auto& [cell, first, always, step] : changes) {
    const Range* start = atHead.find(cell);
    const Range* now = inside.find(cell);
    if (step == 0 || start == nullptr || now == nullptr || now->origin != start->origin) {
      continue;
    }
    const Wide low = now->low - now->offset;
    const Wide high = now->high - now->offset;
    const Wide stride = step > 0 ? step : -step;
    fewest = std::max(fewest, -floorOf(step > 0 ? first.high - low : high - first.low, stride));
    const Wide own = floorOf(step > 0 ? high - first.low : first.high - low, stride);
    most = std::min(most.value_or(own), own);
  }
  for (const auto& [cell, first, always, step] : changes) {
    const Range* start = atHead.find(cell);
    if (step != 0 && most && start != nullptr) {
      inside.narrow(start->origin, first.low + step * (step > 0 ? fewest : *most),
                    first.high + step * (step > 0 ? *most : fewest));
    }
  }
}

} // namespace ceuc::tune
