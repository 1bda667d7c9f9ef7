/* ---- What the program's code is written with ---- */
#ifdef __cplusplus
#define CEU_ZERO(T) ceu_zero<T>()
template <class T> static T ceu_zero() { return T(); }
#else
#define CEU_ZERO(T) ((T){0})
#endif
#define CEU_TYPE_OF(...) __typeof__(((void)0, __VA_ARGS__))
#define CEU_CONTAINER(pointer, T, field) ((T*)(void*)((char*)(pointer) - offsetof(T, field)))

/* A real that becomes an integer is truncated and saturates, and NaN gives 0. */
#define CEU_TO_UNSIGNED(T, x) ((T)ceu_saturate(x, (T)-1))
#define CEU_TO_SIGNED(T, x) ((T)ceu_saturate_signed(x, (s64)(U64_MAX >> (65 - 8 * sizeof(T)))))
CEU_HELPER u64 ceu_saturate(double x, u64 max) { return x >= (double)max ? max : x > 0 ? (u64)x : 0; }
CEU_HELPER s64 ceu_saturate_signed(double x, s64 max) {
  return x >= (double)max ? max : x <= (double)(-max - 1) ? -max - 1 : x == x ? (s64)x : 0;
}

#ifndef ceu_time_emitted
#define ceu_time_emitted(us) (void)(us)
#endif
#ifndef ceu_offer_output
#define ceu_offer_output(id, payload, otherwise) (otherwise)
#endif

CEU_HELPER void ceu_exit(int result) {
  CEU_APP.end_ok = 1;
  CEU_APP.end_val = result;
}

CEU_HELPER void ceu_want_round(void) {
  CEU_APP.async_pending = 1;
  ceu_callback_async_pending(CEU_TRACE_null);
}

CEU_HELPER void* ceu_reallocate(void* old, usize size) { return ceu_callback_realloc(old, size, CEU_TRACE_null); }
