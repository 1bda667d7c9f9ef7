#include "../floor.h"

enum { COUNT = 100 };

static s32 left[COUNT];

static inline s32 timeout(u32 id) { return (3 + (id & 3)) * 1000; }

static inline void boot(void) {
  for (u32 at = 0; at < COUNT; at++) left[at] = timeout(at);
}

static inline void ceu_input(int id, void *payload) {
  if (id == CEU_INPUT_DATA) {
    boot();
  } else if (id == CEU_INPUT__WCLOCK) {
    s32 step = *(s32 *)payload;
    for (u32 at = 0; at < COUNT; at++) {
      if ((left[at] -= step) > 0) continue;
      observe(at);
      left[at] += timeout(at);
    }
  }
}
