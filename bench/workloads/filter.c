#include "../floor.h"

static u32 last, highest, count;

static inline void boot(void) {}

static inline void ceu_input(int id, void *payload) {
  if (id != CEU_INPUT_DATA) return;
  u32 size = *(u32 *)payload ^ last;
  last = *(u32 *)payload;
  highest -= highest >> 3;
  if (size > highest) {
    highest = size;
    observe(size + ++count);
  }
}
