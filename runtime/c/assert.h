/* ---- Failed checks. A host that defines ceu_assert_ex gets every one of them. ---- */
#ifndef ceu_assert
#ifndef ceu_assert_ex
#ifdef CEU_FEATURES_TRACE
CEU_UNUSED static void ceu_log_calls(const tceu_trace* call) {
  if (!call || !call->file) return;
  ceu_log_calls(call->up);
  ceu_callback_log_str("[", *call);
  ceu_callback_log_str(call->file, *call);
  ceu_callback_log_str(":", *call);
  ceu_callback_log_num(call->line, *call);
  ceu_callback_log_str("] -> ", *call);
}

CEU_UNUSED static void ceu_log_failure(const char* message, tceu_trace trace) {
  (void)message;
  ceu_log_calls(&trace);
  ceu_callback_log_str("runtime error: ", trace);
  ceu_callback_log_str(message, trace);
  ceu_callback_log_str("\n", trace);
  ceu_callback_log_flush(trace);
}
#else
#define ceu_log_failure(message, trace)
#endif
/* A block, and no do-while: programs write it with and without a semicolon. */
#define ceu_assert_ex(condition, message, trace) \
  if (!(condition)) { ceu_log_failure(message, trace); ceu_callback_abort(0, trace); }
#endif
#ifndef ceu_assert_sys
#define ceu_assert_sys(condition, message) ceu_assert_ex(condition, message, CEU_TRACE_null)
#endif
#define ceu_assert(condition, message) ceu_assert_ex(condition, message, CEU_TRACE(0))
/* ceu-libuv uses this older spelling. */
#define ceu_dbg_assert(condition) ceu_assert(condition, "an assertion failed")

/* A failed check whose message has values. A host that drops messages pays nothing for it. */
#ifndef ceu_trap
#define ceu_trap(trace, ...) ceu_assert_ex(0, ceu_format(__VA_ARGS__), trace)
CEU_HELPER const char* ceu_format(const char* format, ...) {
  static char message[256];
  va_list values;
  va_start(values, format);
  vsnprintf(message, sizeof message, format, values);
  va_end(values);
  return message;
}
#endif
#endif
