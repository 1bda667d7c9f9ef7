#include "../floor.h"

static const s16 period[3] = {3000, 5000, 7000};
static s32 left[3];
static u8 lit[3];
static bool on;

static inline void boot(void) {}

static inline void ceu_input(int id, void *payload) {
  if (id == CEU_INPUT_START && !on) {
    on = true;
    for (u8 at = 0; at < 3; at++) {
      left[at] = period[at];
      lit[at] = 1;
      observe(at * 2 + 3);
    }
  } else if (id == CEU_INPUT_STOP) {
    on = false;
  } else if (id == CEU_INPUT__WCLOCK && on) {
    for (u8 at = 0; at < 3; at++) {
      if ((left[at] -= *(s32 *)payload) > 0) continue;
      left[at] += period[at];
      lit[at] ^= 1;
      observe(at * 2 + 2 + lit[at]);
    }
  }
}
