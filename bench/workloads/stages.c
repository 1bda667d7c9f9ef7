#include "../floor.h"

static u32 sums[4];

static inline void boot(void) {}

static inline u32 stage(u32 *sum, u32 value, u32 gain) { return *sum = *sum - (*sum >> 2) + value * gain; }

static inline void ceu_input(int id, void *payload) {
  if (id != CEU_INPUT_DATA) return;
  observe(stage(sums + 3, stage(sums + 2, stage(sums + 1, stage(sums, *(u32 *)payload, 3), 5), 7), 9));
}
