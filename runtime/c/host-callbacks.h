/* The callbacks of ceuc's own host, unless native code has defined its own. */
#ifndef ceu_callback_step
#define ceu_callback_step(trace) ceu_host_step()
#endif
#ifndef ceu_callback_wclock_min
#define ceu_callback_wclock_min(us, trace) ceu_host_wclock_min(us)
#endif
#ifndef ceu_callback_abort
#define ceu_callback_abort(code, trace) ceu_host_fail(trace, "aborted with code %d", (int)(code))
#endif
#ifndef ceu_callback_log_str
#define ceu_callback_log_str(text, trace) fputs(text, stderr)
#endif
#ifndef ceu_callback_log_num
#define ceu_callback_log_num(number, trace) fprintf(stderr, "%lld", (long long)(number))
#endif
#ifndef ceu_callback_log_ptr
#define ceu_callback_log_ptr(pointer, trace) fprintf(stderr, "%p", (const void*)(pointer))
#endif
#ifndef ceu_assert_ex
#define ceu_assert_ex(condition, message, trace) if (!(condition)) { ceu_host_fail(trace, "%s", message); }
#define ceu_trap ceu_host_fail
#endif
#define ceu_time_emitted ceu_host_time_emitted
