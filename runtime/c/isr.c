/* ---- Interrupts: what the code from lower-interrupts calls ---- */
#ifndef ceu_callback_isr_enable
#define ceu_callback_isr_enable(on, trace)
#endif
#ifndef ceu_callback_isr_attach
#define ceu_callback_isr_attach(on, isr, arguments, trace) ((void)(on), (void)(isr), (void)(arguments))
#endif
#ifndef ceu_callback_isr_emit
#define ceu_callback_isr_emit(slot, event, trace) ((void)(slot), (void)(event))
#endif
