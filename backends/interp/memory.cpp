#include "backends/interp/memory.hpp"

#include <llvm/Support/MathExtras.h>

#include <algorithm>
#include <cstring>

namespace ceuc::interp {
namespace {

constexpr unsigned offsetBits = 28;
constexpr unsigned numberBits = 23;
constexpr unsigned generations = 1U << 12U;
/// Larger buffers go back to the system when their block is released.
constexpr size_t keptCapacity = 1024;

constexpr Address highStart = Address{1} << 30U;

uint64_t offsetOf(Address address) { return address & Memory::maxBlock; }
uint32_t numberOf(Address address) { return (address >> offsetBits) & ((1U << numberBits) - 1); }
uint64_t generationOf(Address address) { return address >> (offsetBits + numberBits); }

} // namespace

Address Memory::tryAllocate(uint64_t size, Region region) {
  if (size > maxBlock || total + size > maxTotal) {
    return 0;
  }
  if (linear) {
    return allocateAbove(size);
  }
  if (unused.empty()) {
    if (blocks.size() >> numberBits != 0) {
      return 0;
    }
    unused.push_back(static_cast<uint32_t>(blocks.size()));
    blocks.emplace_back();
  }
  const uint64_t number = unused.back();
  unused.pop_back();
  Block& block = blocks[number];
  block.bytes.assign(2 * size, 0);
  block.region = region;
  total += size;
  return ((uint64_t{block.generation} << numberBits) | number) << offsetBits;
}

Address Memory::allocate(uint64_t size) {
  const Address address = tryAllocate(size, Region::Variable);
  if (address == 0) {
    stop.end(Ending::Limit, "the program needs more memory than the interpreter has");
  }
  return address;
}

void Memory::release(Address address, Region region) {
  if (linear) {
    forget(address, sizes.lookup(address));
    spare[sizes.lookup(address)].push_back(address);
    return;
  }
  Block* block = blockOf(address);
  if (block == nullptr) {
    return;
  }
  if (block->region != region || offsetOf(address) != 0) {
    stop.undefined("freeing memory that was not allocated");
    return;
  }
  total -= block->bytes.size() / 2;
  if (block->bytes.size() > keptCapacity) {
    decltype(block->bytes)(std::move(block->bytes)).clear();
  }
  block->region = Region::Free;
  // A number whose generations are spent is retired.
  if (++block->generation < generations) {
    unused.push_back(numberOf(address));
  }
}

Address Memory::reallocate(Address address, uint64_t size) {
  const Address moved = tryAllocate(size, Region::Heap);
  if (const Block* block = address != 0 && moved != 0 ? blockOf(address) : nullptr) {
    copy(moved, address, std::min<uint64_t>(size, block->bytes.size() / 2));
    release(address, Region::Heap);
  }
  return moved;
}

void Memory::makeLinear(uint64_t size) {
  linear = true;
  if (!growLinear(size)) {
    allocate(size);
  }
}

bool Memory::growLinear(uint64_t end) {
  if (end <= maxBlock && end > low.data.size()) {
    low.data.resize(end, 0);
    low.written.resize(end, 1);
  }
  return end <= maxBlock;
}

Address Memory::allocateAbove(uint64_t size) {
  if (std::vector<Address>& free = spare[size]; !free.empty()) {
    const Address address = free.back();
    free.pop_back();
    return address;
  }
  const Address address = highStart + total;
  total += llvm::alignTo(size + 1, 8);
  high.data.resize(total);
  high.written.resize(total);
  sizes[address] = size;
  return address;
}

Memory::Span Memory::accessLinear(Address address, uint64_t size) {
  Area& area = address >= highStart ? high : low;
  const uint64_t offset = address >= highStart ? address - highStart : address;
  if (address == 0 || size > area.data.size() || offset > area.data.size() - size) {
    stop.undefined(address == 0 ? "use of a null pointer" : "use of an address outside the memory");
    return {};
  }
  return {area.data.data() + offset, area.written.data() + offset};
}

Memory::Block* Memory::blockOf(Address address) {
  const uint32_t number = numberOf(address);
  const bool exists = number != 0 && number < blocks.size();
  if (exists && generationOf(address) == blocks[number].generation && blocks[number].region != Region::Free) {
    return &blocks[number];
  }
  if (number == 0) {
    stop.undefined("use of a null pointer");
  } else {
    const bool freed = exists && generationOf(address) < blocks[number].generation;
    stop.undefined(freed ? "use of freed memory" : "use of a pointer to no object");
  }
  return nullptr;
}

Memory::Span Memory::access(Address address, uint64_t size) {
  if (stop.stopped) {
    return {};
  }
  if (linear) {
    return accessLinear(address, size);
  }
  Block* block = blockOf(address);
  if (block == nullptr) {
    return {};
  }
  const uint64_t length = block->bytes.size() / 2;
  const uint64_t offset = offsetOf(address);
  if (size > length || offset > length - size) {
    stop.undefined("use of memory outside its object");
    return {};
  }
  uint8_t* data = block->bytes.data() + offset;
  return {data, data + length};
}

uint64_t Memory::load(Address address, unsigned size) {
  const Span span = access(address, size);
  if (span.data == nullptr) {
    return 0;
  }
  uint64_t bits = 0;
  unsigned written = 1;
  for (unsigned i = 0; i < size; ++i) {
    bits |= uint64_t{span.data[i]} << (8 * i);
    written &= span.written[i];
  }
  if (written == 0) {
    stop.undefined("use of uninitialised memory");
  }
  return bits;
}

void Memory::store(Address address, unsigned size, uint64_t bits) {
  const Span span = access(address, size);
  for (unsigned i = 0; span.data != nullptr && i < size; ++i) {
    span.data[i] = static_cast<uint8_t>(bits >> (8 * i));
    span.written[i] = 1;
  }
}

void Memory::transfer(Address address, void* into, const void* from, size_t size) {
  const Span span = access(address, size);
  if (span.data != nullptr && into != nullptr) {
    std::memcpy(into, span.data, size);
  } else if (span.data != nullptr && from != nullptr) {
    std::memcpy(span.data, from, size);
    std::memset(span.written, 1, size);
  }
}

void Memory::copy(Address to, Address from, uint64_t size) {
  if (size == 0) {
    return;
  }
  const Span source = access(from, size);
  const Span target = access(to, size);
  if (source.data != nullptr && target.data != nullptr) {
    std::memmove(target.data, source.data, size);
    std::memmove(target.written, source.written, size);
  }
}

void Memory::zero(Address address, uint64_t size) {
  if (const Span span = access(address, size); span.data != nullptr) {
    std::memset(span.data, 0, size);
    std::memset(span.written, 1, size);
  }
}

void Memory::forget(Address address, uint64_t size) {
  if (const Span span = access(address, size); span.data != nullptr) {
    std::memset(span.written, 0, size);
  }
}

std::string Memory::loadText(Address address, uint64_t limit) {
  std::string text;
  while (text.size() < limit) {
    const uint64_t byte = load(address + text.size(), 1);
    if (byte == 0) {
      break;
    }
    text += static_cast<char>(byte);
  }
  return text;
}

Address Memory::storeText(llvm::StringRef text) {
  const Address address = allocate(text.size() + 1);
  zero(address, text.size() + 1);
  transfer(address, nullptr, text.data(), text.size());
  return address;
}

} // namespace ceuc::interp
