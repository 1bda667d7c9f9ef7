/* A pointer to a record is cast to one to its subtype, or to the frame around it. gcc warns of that on paths never taken. */
#if defined(__GNUC__) && __GNUC__ >= 11 && !defined(__clang__)
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Warray-bounds"
#pragma GCC diagnostic ignored "-Wstringop-overflow"
#define CEU_RESTORE_WARNINGS _Pragma("GCC diagnostic pop")
#else
#define CEU_RESTORE_WARNINGS
#endif
