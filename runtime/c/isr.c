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

CEU_HELPER void ceu_isr_enable(bool on) {
  (void)on;
  ceu_callback_isr_enable(on, CEU_TRACE_null);
}

#ifdef CEU_FEATURES_ISR_STATIC
CEU_HELPER void ceu_isr_emit(int slot, tceu_nevt id, void* payload, usize size) {
  tceu_isr_evt event = {id, (u8)size, payload};
  ceu_callback_isr_emit(slot, &event, CEU_TRACE_null);
}
#elif CEU_ISRS_N > 0
/* The host knows an attached interrupt by its first argument. */
static int ceu_isr_vectors[CEU_ISRS_N];

#define ceu_isr_attach(on, slot, function, shared, ...) \
  { int ceu_arguments[] = {__VA_ARGS__, 0}; ceu_isr_connect(on, slot, function, shared, ceu_arguments); }

CEU_HELPER void ceu_isr_connect(bool on, int slot, void (*function)(void*), void* shared, int* arguments) {
  tceu_isr isr = {function, shared, {CEU_INPUT__NONE, NULL}};
  (void)isr;
  ceu_isr_vectors[slot] = arguments[0];
  ceu_callback_isr_attach(on, &isr, arguments, CEU_TRACE_null);
}

CEU_HELPER void ceu_isr_emit(int slot, tceu_nevt id, void* payload, usize size) {
  tceu_evt_id_params event = {id, payload};
  (void)size;
  ceu_callback_isr_emit(ceu_isr_vectors[slot], &event, CEU_TRACE_null);
}
#endif
