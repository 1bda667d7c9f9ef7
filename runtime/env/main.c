/* A main file for --env-main: it runs the program, and logs on stderr. Clocks and inputs are left to native code. */
#include <stdio.h>
#include <stdlib.h>

#ifdef CEU_HANDLER_CHAIN

static int ceu_last_handler(int cmd, tceu_callback_val p1, tceu_callback_val p2 CEU_IF_TRACE(tceu_trace trace CEU_UNUSED)) {
  switch (cmd) {
  case CEU_CALLBACK_ABORT:
    fflush(NULL);
    abort();
  case CEU_CALLBACK_LOG:
    if (p1.num == 0) fputs((const char*)p2.ptr, stderr);
    else if (p1.num == 1) fprintf(stderr, "%p", p2.ptr);
    else fprintf(stderr, "%ld", (long)p2.num);
    return 1;
  case CEU_CALLBACK_REALLOC:
    ceu_callback_ret.ptr = p2.size ? realloc(p1.ptr, p2.size) : NULL;
    if (!p2.size) free(p1.ptr);
    return 1;
  default:
    return 0;
  }
}

int main(int argc, char* argv[]) {
  static tceu_callback last = {ceu_last_handler, NULL};
#ifdef CEU_CALLBACK_ENV
  CEU_CALLBACK_ENV.nxt = &last;
  return ceu_loop(&CEU_CALLBACK_ENV, argc, argv);
#else
  return ceu_loop(&last, argc, argv);
#endif
}

#else

#ifndef ceu_callback_abort
#define ceu_callback_abort(code, trace) (fflush(NULL), abort())
#endif
#ifndef ceu_callback_log_str
#define ceu_callback_log_str(text, trace) fputs(text, stderr)
#endif
#ifndef ceu_callback_log_num
#define ceu_callback_log_num(number, trace) fprintf(stderr, "%lld", (long long)(number))
#endif
#ifndef ceu_callback_log_ptr
#define ceu_callback_log_ptr(pointer, trace) fprintf(stderr, "%p", (const void*)(pointer))
#endif

int main(int argc, char* argv[]) { return ceu_loop(argc, argv); }

#endif
