/* ---- What hosts and native code can use ---- */
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __GNUC__
#define CEU_UNUSED __attribute__((unused))
#define CEU_FATAL __attribute__((noreturn, cold))
#define CEU_MAY_ALIAS __attribute__((may_alias))
#else
#define CEU_UNUSED
#define CEU_FATAL
#define CEU_MAY_ALIAS
#endif
/* A function that costs nothing unless it is called. */
#define CEU_HELPER CEU_UNUSED static inline

#define S8_MIN (-S8_MAX - 1)
#define S8_MAX 127
#define U8_MAX 255
#define S16_MIN (-S16_MAX - 1)
#define S16_MAX 32767
#define U16_MAX 65535
#define S32_MIN (-S32_MAX - 1)
#define S32_MAX 2147483647
#define U32_MAX 4294967295U
#define S64_MIN (-S64_MAX - 1)
#define S64_MAX 9223372036854775807LL
#define U64_MAX 18446744073709551615ULL
#ifndef MIN
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#endif
#ifndef MAX
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#endif
#define CEU_WCLOCK_INACTIVE S32_MAX

enum { CEU_INPUT__NONE, CEU_INPUT__ASYNC, CEU_INPUT__WCLOCK };

CEU_ENTRY void ceu_start(int argc, char* argv[]);
CEU_ENTRY void ceu_input(tceu_nevt id, void* params);
CEU_ENTRY void ceu_stop(void);
CEU_ENTRY int ceu_loop(int argc, char* argv[]);

typedef struct tceu_app {
  bool end_ok, async_pending;
  int end_val;
#ifdef CEU_FEATURES_OS
  int argc;
  char** argv;
#endif
#ifdef CEU_FEATURES_THREAD
  CEU_THREADS_MUTEX_T threads_mutex;
#endif
} tceu_app;
CEU_UNUSED static tceu_app CEU_APP;

/* A place in the source, and the call that led there. */
typedef struct tceu_trace {
  struct tceu_trace* up;
  const char* file;
  u32 line;
} tceu_trace;

CEU_HELPER tceu_trace CEU_IN(const char* file, u32 line) {
  tceu_trace trace = {NULL, file, line};
  return trace;
}
#define CEU_AT(line) CEU_IN(CEU_SOURCE, line)
#define CEU_TRACE(lines) CEU_IN(__FILE__, __LINE__ + (lines))
#define CEU_TRACE_null CEU_IN(NULL, 0)

/* A last parameter or argument that is there only with the `trace` feature. */
#ifdef CEU_FEATURES_TRACE
#define CEU_IF_TRACE(last) , last
#else
#define CEU_IF_TRACE(last)
#endif

/* `len` of the `max` items are in use, from `ini` on. Only one that wraps, a ring, starts anywhere but at 0. */
typedef struct tceu_vector {
  byte* items;
  usize len, max, ini, item_size;
  bool wraps, is_fixed;
} tceu_vector;
