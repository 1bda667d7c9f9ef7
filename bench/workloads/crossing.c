#include "../floor.h"

enum { GREEN, READY, AMBER, RED };
static u8 phase;
static s32 phase_left, beat_left;

static inline void boot(void) {
  observe(1);
  phase_left = 5000;
  beat_left = 13000;
}

static void advance(void) {
  phase = (phase + 1) & 3;
  if (phase != READY) observe(phase == GREEN ? 1 : phase);
  phase_left += phase == GREEN ? 5000 : phase == READY ? 20000 : phase == AMBER ? 2000 : 8000;
}

static inline void ceu_input(int id, void *payload) {
  if (id == CEU_INPUT_START && phase == READY) {
    phase_left = 0;
    advance();
  } else if (id == CEU_INPUT__WCLOCK) {
    s32 step = *(s32 *)payload;
    if ((phase_left -= step) <= 0) advance();
    if ((beat_left -= step) <= 0) {
      observe(4);
      beat_left += 13000;
    }
  }
}
