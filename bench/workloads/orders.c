#include "../floor.h"

static u32 wanted[8], number;
static u8 count;

static inline void boot(void) {}

static inline void ceu_input(int id, void *payload) {
  if (id == CEU_INPUT_START) {
    number++;
    if (count < 8) wanted[count++] = (number & 63) << 18;
  } else if (id == CEU_INPUT_DATA) {
    u32 value = *(u32 *)payload;
    u8 kept = 0;
    for (u8 at = 0; at < count; at++) {
      if (value >= wanted[at]) observe(wanted[at]);
      else wanted[kept++] = wanted[at] - value;
    }
    count = kept;
  }
}
