
/* ---- The functions of the header ---- */

CEU_EXTERN void PROGRAM_start(void) { ceu_start(0, NULL); }

CEU_EXTERN void PROGRAM_elapse(int32_t microseconds) {
  do {
    ceu_input(CEU_INPUT__WCLOCK, &microseconds);
    microseconds = 0;
  } while (!CEU_APP.end_ok && ceu_nearest_timer <= 0);
}

CEU_EXTERN int32_t PROGRAM_deadline(void) { return CEU_APP.end_ok ? CEU_WCLOCK_INACTIVE : MAX(ceu_nearest_timer, 0); }

CEU_EXTERN bool PROGRAM_idle(void) {
  ceu_input(CEU_INPUT__ASYNC, NULL);
#ifdef CEU_HAS_THREADS
  if (ceu_threads_are_running()) return !CEU_APP.end_ok;
#endif
  return !CEU_APP.end_ok && CEU_APP.async_pending;
}

CEU_EXTERN bool PROGRAM_ended(int* result) {
  if (CEU_APP.end_ok && result) *result = CEU_APP.end_val;
  return CEU_APP.end_ok;
}

CEU_EXTERN void PROGRAM_stop(void) { ceu_stop(); }
