/* ---- The callbacks behind the functions of --header ---- */
#ifdef __cplusplus
#define CEU_EXTERN extern "C"
#else
#define CEU_EXTERN
#endif

static s32 ceu_nearest_timer = CEU_WCLOCK_INACTIVE;
#undef ceu_callback_wclock_min
#define ceu_callback_wclock_min(us, trace) (ceu_nearest_timer = (us))

#ifndef ceu_assert_ex
#define ceu_assert_ex(condition, message, trace) if (!(condition)) { ceu_report(message, trace); }
CEU_UNUSED CEU_FATAL static void ceu_report(const char* message, tceu_trace at) {
  fprintf(stderr, "%s:%lu: runtime error: %s\n", at.file ? at.file : CEU_SOURCE, (unsigned long)at.line, message);
  abort();
}
#endif
