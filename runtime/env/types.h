/* Céu's primitive types. */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef void none;
typedef unsigned char byte;
typedef unsigned int uint;
typedef size_t usize;
typedef ptrdiff_t ssize;
typedef int8_t s8;
typedef int16_t s16;
typedef int32_t s32;
typedef int64_t s64;
typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;
typedef float real;
typedef float r32;
typedef double r64;
