/* ---- The callbacks that the host has not defined ---- */
#ifndef ceu_callback_start
#define ceu_callback_start(trace)
#endif
#ifndef ceu_callback_stop
#define ceu_callback_stop(trace)
#endif
#ifndef ceu_callback_step
#define ceu_callback_step(trace)
#endif
#ifndef ceu_callback_terminating
#define ceu_callback_terminating(trace)
#endif
#ifndef ceu_callback_async_pending
#define ceu_callback_async_pending(trace)
#endif
#ifndef ceu_callback_thread_terminating
#define ceu_callback_thread_terminating(trace)
#endif
#ifndef ceu_callback_wclock_dt
#define ceu_callback_wclock_dt(trace) CEU_WCLOCK_INACTIVE
#endif
#ifndef ceu_callback_wclock_min
#define ceu_callback_wclock_min(us, trace) (void)(us)
#endif
#ifndef ceu_callback_abort
#define ceu_callback_abort(code, trace) abort()
#endif
#ifndef ceu_callback_log_str
#define ceu_callback_log_str(text, trace) (void)(text)
#endif
#ifndef ceu_callback_log_num
#define ceu_callback_log_num(number, trace) (void)(number)
#endif
#ifndef ceu_callback_log_ptr
#define ceu_callback_log_ptr(pointer, trace) (void)(pointer)
#endif
#ifndef ceu_callback_log_flush
#define ceu_callback_log_flush(trace)
#endif
#ifndef ceu_callback_realloc
#define ceu_callback_realloc(pointer, size, trace) realloc(pointer, size)
#endif
#ifndef ceu_callback_free
#define ceu_callback_free(pointer, trace) free(pointer)
#endif
