/* What a floor includes: it then defines `boot` and `ceu_input` by hand. */
#include "types.h"

enum { CEU_INPUT__WCLOCK, CEU_INPUT_DATA, CEU_INPUT_START, CEU_INPUT_STOP };

static inline void boot(void);
static inline void ceu_input(int id, void *payload);

#define ceu_start(argc, argv) boot()
#include "host.h"
