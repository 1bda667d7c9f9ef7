/* ---- The entry points ---- */

CEU_ENTRY void ceu_start(int argc, char* argv[]) {
  (void)argc, (void)argv;
#ifdef CEU_FEATURES_OS
  CEU_APP.argc = argc;
  CEU_APP.argv = argv;
#endif
#ifdef CEU_FEATURES_THREAD
  CEU_THREADS_MUTEX_LOCK(&CEU_APP.threads_mutex);
#endif
  ceu_callback_start(CEU_TRACE_null);
  ceu_react_boot();
}

static inline void ceu_pass_time(s32 us) {
  (void)us;
  ceu_callback_wclock_min(CEU_WCLOCK_INACTIVE, CEU_TRACE_null);
  ceu_react_clock(us);
}

CEU_ENTRY void ceu_input(tceu_nevt id, void* params) {
  s32 us;
  if (CEU_HAS_ENDED) return;
  us = ceu_callback_wclock_dt(CEU_TRACE_null);
  if (us != CEU_WCLOCK_INACTIVE) {
    ceu_pass_time(us);
    if (CEU_HAS_ENDED) return;
  }
  switch (id) {
  CEU_INPUT_CASES
  case CEU_INPUT__WCLOCK:
    ceu_pass_time(*(s32*)params);
    break;
  case CEU_INPUT__ASYNC:
#ifdef CEU_HAS_THREADS
    ceu_threads_poll();
#endif
#ifdef ceu_react_async
    if (CEU_APP.async_pending && !CEU_HAS_ENDED) {
      CEU_APP.async_pending = 0;
      ceu_react_async();
#ifdef CEU_HAS_THREADS
      if (ceu_threads_unheard) ceu_input(CEU_INPUT__JOINED, NULL); /* the round may have ended a pause */
#endif
    }
#endif
    break;
  }
}

CEU_ENTRY void ceu_stop(void) {
#ifdef CEU_HAS_THREADS
  ceu_threads_stop();
#elif defined(CEU_FEATURES_THREAD)
  CEU_THREADS_MUTEX_UNLOCK(&CEU_APP.threads_mutex);
#endif
#ifdef CEU_HAS_LUA
  ceu_lua_release(ceu_lua_global);
  ceu_lua_global = NULL;
#endif
  ceu_callback_stop(CEU_TRACE_null);
}

CEU_ENTRY int ceu_loop(int argc, char* argv[]) {
  ceu_start(argc, argv);
  while (!CEU_APP.end_ok) {
    ceu_callback_step(CEU_TRACE_null);
    ceu_input(CEU_INPUT__ASYNC, NULL);
  }
  ceu_stop();
  return CEU_APP.end_val;
}
