/* The host of every workload, for the compiled program and for its floor alike.
 *
 * On a PC it sends argv[1] pseudo-random inputs and prints a hash of the outputs, in order.
 * On an AVR it is only built, for its size, with inputs and outputs that the optimiser cannot see. */
#include <stdlib.h>

__attribute__((noinline, noclone)) void deliver(int id, u32 value) { ceu_input(id, &value); }

/* Of sixteen inputs, eight are steps of the clock, six are DATA, one is START and one is STOP. */
static void deliver_any(u32 bits) {
  u8 kind = bits & 15;
  if (kind < 8) deliver(CEU_INPUT__WCLOCK, 1000);
  else deliver(kind < 14 ? CEU_INPUT_DATA : kind == 14 ? CEU_INPUT_START : CEU_INPUT_STOP, bits >> 4);
}

#ifdef __AVR__
#include <avr/io.h>

__attribute__((noinline)) static void observe(u32 value) { OCR1A = (u16)value ^ (u16)(value >> 16); }

int main(void) {
  ceu_start(0, NULL);
  for (;;) deliver_any((u32)ADC << 16 | TCNT1);
}
#else
#include <stdio.h>

static u32 hash = 2166136261u;

static void observe(u32 value) { hash = (hash ^ value) * 16777619u; }

int main(int argc, char *argv[]) {
  u32 bits = 2463534242u;
  ceu_start(argc, argv);
  for (long count = argc > 1 ? atol(argv[1]) : 0; count > 0; count--) {
    bits ^= bits << 13;
    bits ^= bits >> 17;
    bits ^= bits << 5;
    deliver_any(bits >> 8);
  }
  printf("%08lx\n", (unsigned long)hash);
  return 0;
}
#endif

#define ceu_callback_output_SHOW(payload, trace) (observe(*(u32 *)(payload)), 0)
#define ceu_callback_wclock_dt(trace) CEU_WCLOCK_INACTIVE
#define ceu_callback_abort(code, trace) abort()
#define ceu_callback_realloc(block, size, trace) realloc(block, size)
#define ceu_callback_free(block, trace) free(block)
