// The interpreter's memory: separate blocks, whose every byte knows whether it was ever written.
#pragma once

#include "backends/interp/stop.hpp"
#include "ceuc/meaning.hpp"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/SmallVector.h>

#include <string>
#include <vector>

namespace ceuc::interp {

/// An address holds a block's generation and number, and an offset into it. Adding to it moves within the block, so
/// pointer arithmetic is plain arithmetic, and a stale address never reaches the block that took its number.
/// A wrong access stops the run, and reads as zero.
class Memory {
public:
  enum class Region : uint8_t { Free, Variable, Heap };

  /// The most bytes that one block, and all blocks together, may hold.
  static constexpr uint64_t maxBlock = (uint64_t{1} << 28U) - 1;
  static constexpr uint64_t maxTotal = uint64_t{1} << 29U;

  explicit Memory(Stop& status) : stop(status) { blocks.reserve(64); }

  /// From now on, and before any use, addresses have 32 bits. The low ones are WebAssembly's linear memory, which
  /// starts as `size` zeros. Blocks lie side by side above that, so a stray access between them goes unnoticed.
  void makeLinear(uint64_t size);
  bool isLinear() const { return linear; }
  /// Makes the linear memory reach up to an address, and says whether it could.
  bool growLinear(uint64_t end);

  /// A block of uninitialised bytes, or null if there is no room.
  Address tryAllocate(uint64_t size, Region region);
  Address allocate(uint64_t size);
  void release(Address address, Region region = Region::Variable);
  /// As C's `realloc`, but the block always moves, so that a pointer kept across it is caught.
  Address reallocate(Address address, uint64_t size);

  /// Of 8 bytes at most, the lowest first.
  uint64_t load(Address address, unsigned size);
  void store(Address address, unsigned size, uint64_t bits);
  /// The ranges may overlap. Bytes that were never written stay so in the copy.
  void copy(Address to, Address from, uint64_t size);
  void zero(Address address, uint64_t size);
  /// Makes bytes uninitialised again.
  void forget(Address address, uint64_t size);

  /// For the interpreter's own records, such as the header of a vector.
  template <class T> T read(Address address) {
    T value{};
    transfer(address, &value, nullptr, sizeof value);
    return value;
  }
  template <class T> void write(Address address, const T& value) { transfer(address, nullptr, &value, sizeof value); }

  /// The C string at an address, cut at `limit` bytes.
  std::string loadText(Address address, uint64_t limit = maxBlock);
  /// A new block that holds a C string.
  Address storeText(llvm::StringRef text);

private:
  struct Block {
    /// The data, then a flag for each byte of it.
    llvm::SmallVector<uint8_t, 16> bytes;
    uint16_t generation = 0;
    Region region = Region::Free;
  };
  /// Null after a wrong access.
  struct Span {
    uint8_t* data = nullptr;
    uint8_t* written = nullptr;
  };

  struct Area {
    std::vector<uint8_t> data;
    std::vector<uint8_t> written;
  };

  Address allocateAbove(uint64_t size);
  Span accessLinear(Address address, uint64_t size);
  Block* blockOf(Address address);
  Span access(Address address, uint64_t size);
  void transfer(Address address, void* into, const void* from, size_t size);

  Stop& stop;
  /// Block 0 is null's.
  std::vector<Block> blocks{1};
  std::vector<uint32_t> unused;
  uint64_t total = 0;

  bool linear = false;
  Area low;
  Area high;
  /// Of the blocks in `high`: the size of each, and those that are free, by size.
  llvm::DenseMap<Address, uint64_t> sizes;
  llvm::DenseMap<uint64_t, std::vector<Address>> spare;
};

} // namespace ceuc::interp
