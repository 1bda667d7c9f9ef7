/* A host for a bare ATmega328P: it sends the inputs that interrupts leave with it, and sleeps when there are none. */
#include <avr/interrupt.h>
#include <avr/sleep.h>

#define ceu_callback_isr_enable(on, trace) if (on) { sei(); } else { cli(); }
#define ceu_callback_isr_emit(slot, event, trace) (pending[slot] = *(event))

static tceu_isr_evt pending[CEU_ISRS_N];

int main(void) {
  ceu_start(0, NULL);
  sleep_enable();
  for (;;) {
    tceu_isr_evt event;
    int slot = 0;
    cli();
    while (slot < CEU_ISRS_N && pending[slot].id == CEU_INPUT__NONE) slot++;
    if (slot == CEU_ISRS_N) {
      sei(); /* it takes effect after the next instruction, so no interrupt slips in before the sleep */
      sleep_cpu();
      continue;
    }
    event = pending[slot];
    pending[slot].id = CEU_INPUT__NONE;
    sei();
    ceu_input(event.id, event.args);
  }
}
