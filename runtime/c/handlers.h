/* The host interface of Céu v0.30: a chain of handlers, which the callback macros ask in turn. */
enum {
  CEU_CALLBACK_START, CEU_CALLBACK_STOP, CEU_CALLBACK_STEP, CEU_CALLBACK_ABORT, CEU_CALLBACK_LOG,
  CEU_CALLBACK_TERMINATING, CEU_CALLBACK_ASYNC_PENDING, CEU_CALLBACK_THREAD_TERMINATING, CEU_CALLBACK_ISR_ENABLE,
  CEU_CALLBACK_ISR_ATTACH, CEU_CALLBACK_ISR_DETACH, CEU_CALLBACK_ISR_EMIT, CEU_CALLBACK_WCLOCK_MIN,
  CEU_CALLBACK_WCLOCK_DT, CEU_CALLBACK_OUTPUT, CEU_CALLBACK_REALLOC
};

typedef union tceu_callback_val {
  void* ptr;
  s32 num;
  usize size;
} tceu_callback_val;

typedef int (*tceu_callback_f)(int cmd, tceu_callback_val p1, tceu_callback_val p2 CEU_IF_TRACE(tceu_trace trace));

typedef struct tceu_callback {
  tceu_callback_f f;
  struct tceu_callback* nxt;
} tceu_callback;

CEU_UNUSED static tceu_callback_val ceu_callback_ret;
static tceu_callback* ceu_handlers;

CEU_HELPER void ceu_callback_register(tceu_callback* handler) {
  handler->nxt = ceu_handlers;
  ceu_handlers = handler;
}

/* Whether a handler took the request. */
CEU_UNUSED static int ceu_request(int cmd, tceu_callback_val p1, tceu_callback_val p2) {
  tceu_callback* handler;
  for (handler = ceu_handlers; handler; handler = handler->nxt)
    if (handler->f(cmd, p1, p2 CEU_IF_TRACE(CEU_TRACE_null))) return 1;
  return 0;
}

CEU_HELPER tceu_callback_val ceu_num(s32 num) {
  tceu_callback_val value = {NULL};
  value.num = num;
  return value;
}

CEU_HELPER tceu_callback_val ceu_ptr(const void* ptr) {
  tceu_callback_val value = {NULL};
  value.ptr = (void*)ptr;
  return value;
}

CEU_HELPER int ceu_notify(int cmd, s32 num) { return ceu_request(cmd, ceu_num(num), ceu_ptr(NULL)); }

CEU_HELPER void* ceu_request_memory(void* old, usize size) {
  tceu_callback_val bytes = {NULL};
  bytes.size = size;
  return ceu_request(CEU_CALLBACK_REALLOC, ceu_ptr(old), bytes) ? ceu_callback_ret.ptr : NULL;
}

#define ceu_offer_output(id, payload, otherwise) \
  (ceu_request(CEU_CALLBACK_OUTPUT, ceu_num(id), ceu_ptr(payload)) ? (int)ceu_callback_ret.num : (otherwise))
#define ceu_log(text) ceu_callback_log_str(text, CEU_TRACE_null)
