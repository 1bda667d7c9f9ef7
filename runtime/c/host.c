
/* ---- The host that ceuc supplies ----
 * It feeds the program from a script or from stdin, keeps its clock, and writes its trace. It comes before the program,
 * so that no macro of native code can change it. CEU_HOST_SCRIPT and CEU_HOST_TRACE are paths; `-` is stdin or stdout. */
#include <errno.h>
#ifdef CEU_HOST_REAL_CLOCK
#include <poll.h>
#include <time.h>
#endif

static struct {
  long long now;       /* in microseconds since boot */
  long long stamp;     /* the time of the current reaction: for timers, their deadline */
  long long deadline;  /* of the nearest timer */
  long long simulated; /* how much of `now` was emitted by `async` blocks */
  int has_deadline;
  FILE* trace;
} ceu_host;

CEU_UNUSED CEU_FATAL static void ceu_host_fail(tceu_trace at, const char* format, ...) {
  va_list values;
  fflush(NULL);
  fprintf(stderr, "%s:%lu: runtime error: ", at.file ? at.file : CEU_SOURCE, (unsigned long)at.line);
  va_start(values, format);
  vfprintf(stderr, format, values);
  va_end(values);
  fputs("\n", stderr);
  fflush(stderr);
  _Exit(134);
}

CEU_UNUSED static FILE* ceu_host_open(const char* path, const char* mode) {
  FILE* file = strcmp(path, "-") != 0 ? fopen(path, mode) : *mode == 'r' ? stdin : stdout;
  if (!file || (*mode == 'r' && ungetc(getc(file), file) == EOF && ferror(file))) { /* a folder opens, but cannot be read */
    fprintf(stderr, "ceuc: error: cannot %s %s: %s\n", *mode == 'r' ? "read" : "write", path, strerror(errno));
    exit(2);
  }
  return file;
}

CEU_HELPER void ceu_host_wclock_min(s32 us) {
  ceu_host.has_deadline = us != CEU_WCLOCK_INACTIVE;
  ceu_host.deadline = ceu_host.now + us;
}

static int ceu_host_timer_is_due(void) {
  return !CEU_APP.end_ok && ceu_host.has_deadline && ceu_host.deadline <= ceu_host.now;
}

/* Dates the reaction that comes next. */
static void ceu_host_restamp(void) {
  ceu_host.stamp = ceu_host_timer_is_due() ? MAX(ceu_host.stamp, ceu_host.deadline) : ceu_host.now;
}

CEU_HELPER void ceu_host_time_emitted(long long us) {
  ceu_host.now += us;
  ceu_host.simulated += us;
  ceu_host_restamp();
}

static void ceu_host_tick(s32 us) {
  ceu_host.now += us;
  ceu_host_restamp();
  ceu_input(CEU_INPUT__WCLOCK, &us);
}

/* Moves the clock, and runs every batch of timers that falls due. */
CEU_UNUSED static void ceu_host_advance(long long us) {
  do {
    s32 part = (s32)MIN(us, CEU_WCLOCK_INACTIVE - 1);
    if (!ceu_host_timer_is_due()) ceu_host_tick(0); /* the deadline may be that of a timer that was aborted */
    ceu_host_tick(part);
    while (ceu_host_timer_is_due()) ceu_host_tick(0);
    us -= part;
  } while (us > 0 && !CEU_APP.end_ok);
  ceu_host_restamp();
}

