#include "../floor.h"

static u32 m[64], v[8], r[8];

static inline void boot(void) {
  for (int i = 0; i < 64; i++) m[i] = i * 7 + 1;
  for (int i = 0; i < 8; i++) v[i] = 1;
}

static inline void ceu_input(int id, void *payload) {
  if (id != CEU_INPUT_DATA) return;
  u32 value = *(u32 *)payload;
  v[value & 7] = value;
  for (int row = 0; row < 8; row++) {
    u32 sum = 0;
    for (int col = 0; col < 8; col++) sum += m[row * 8 + col] * v[col];
    r[row] = sum;
  }
  observe(r[value >> 3 & 7]);
}
