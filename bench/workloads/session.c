#include "../floor.h"

static bool is_open;
static u32 sum;
static s32 silence_left;

static inline void boot(void) {}

static inline void ceu_input(int id, void *payload) {
  if (!is_open) {
    if (id != CEU_INPUT_START) return;
    is_open = true;
    sum = 0;
    silence_left = 4000;
  } else if (id == CEU_INPUT_DATA) {
    sum += *(u32 *)payload;
    silence_left = 4000;
  } else if (id == CEU_INPUT_STOP || (id == CEU_INPUT__WCLOCK && (silence_left -= *(s32 *)payload) <= 0)) {
    if (id != CEU_INPUT_STOP) observe(0);
    observe(sum);
    is_open = false;
  }
}
