/* An instance finds its caller's frame from its own address. gcc warns of that on paths that a global one never takes. */
#if defined(__GNUC__) && __GNUC__ >= 11 && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Warray-bounds"
#pragma GCC diagnostic ignored "-Wstringop-overflow"
#define CEU_RESTORE_WARNINGS _Pragma("GCC diagnostic pop")
#else
#define CEU_RESTORE_WARNINGS
#endif
