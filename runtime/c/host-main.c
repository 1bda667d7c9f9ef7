
/* ---- The main loop ---- */

#ifdef CEU_HAS_THREADS
static int ceu_threads_are_running(void);
#else
#define ceu_threads_are_running() 0
#endif

static void ceu_host_close_trace(void) {
  if (ceu_host.trace && (fflush(ceu_host.trace) != 0 || ferror(ceu_host.trace))) {
    fprintf(stderr, "ceuc: error: cannot write the trace: %s\n", strerror(errno));
    exit(2);
  }
}

static void ceu_host_give_up(void) {
  ceu_stop();
  fflush(stdout);
  ceu_host_close_trace();
  fputs("ceuc: nothing can wake the program any more\n", stderr);
  exit(0);
}

#ifdef CEU_HOST_REAL_CLOCK
static long long ceu_host_wall_time(void) {
  static long long origin = -1;
  struct timespec now;
  long long us;
  clock_gettime(CLOCK_MONOTONIC, &now);
  us = now.tv_sec * 1000000LL + now.tv_nsec / 1000;
  if (origin < 0) origin = us;
  return us - origin;
}

/* Sleeps until a timer is due or stdin has something to say, and reacts to it. */
CEU_UNUSED static void ceu_host_step(void) {
  static int listening = CEU_HOST_HAS_INPUTS;
  static long long deaf_until;
  long long now = ceu_host_wall_time(), wait = 1000000;
  struct pollfd input = {0, POLLIN, 0};
  int reading = listening && now >= deaf_until, ready;
  if (!listening && !ceu_host.has_deadline && !CEU_APP.async_pending && !ceu_threads_are_running()) ceu_host_give_up();
  if (ceu_host.has_deadline) wait = MIN(wait, ceu_host.deadline - ceu_host.simulated - now);
  if (listening && !reading) wait = MIN(wait, deaf_until - now);
  if (CEU_APP.async_pending || ceu_threads_are_running()) wait = 0;
  if (wait > 0) fflush(NULL);
  ready = (reading || wait > 0) && poll(&input, (nfds_t)reading, (int)((MAX(wait, 0) + 999) / 1000)) > 0;
  ceu_host_advance(MAX(ceu_host_wall_time() - ceu_host.now + ceu_host.simulated, 0));
#if CEU_HOST_HAS_INPUTS
  if (ready && !CEU_APP.end_ok) {
    int c = getchar();
    tceu_step step;
    listening = c != EOF;
    if (!ceu_steps_add(listening ? c : '\n')) return;
    if (ceu_steps_parse("-", &step) && step.input != CEU_STEP_NOTHING) {
      if (step.input == CEU_STEP_TIME) deaf_until = ceu_host_wall_time() + step.microseconds;
      else ceu_steps_send(&ceu_host_inputs()[step.input]);
    }
    ceu_steps.size = ceu_steps.next = 0;
  }
#endif
  (void)ready;
}
#else
/* Lets threads and `async` blocks run, and then takes a step of the script. */
CEU_UNUSED static void ceu_host_step(void) {
  ceu_host_restamp();
#ifdef CEU_HOST_SCRIPT
  {
    static int rounds;
    if ((CEU_APP.async_pending || ceu_threads_are_running()) && rounds < 10000) {
      rounds++;
    } else if (ceu_steps_take()) {
      rounds = 0;
      return;
    }
  }
#endif
  if (!CEU_APP.async_pending && !ceu_threads_are_running()) ceu_host_give_up();
}
#endif

int main(int argc, char* argv[]) {
  int result;
#ifdef CEU_HOST_SCRIPT
  ceu_steps_load();
#endif
#ifdef CEU_HOST_TRACE
  ceu_host.trace = ceu_host_open(CEU_HOST_TRACE, "w");
  fputs("# ceuc trace 1\n", ceu_host.trace);
#endif
#ifdef CEU_HOST_REAL_CLOCK
  if (CEU_HOST_HAS_INPUTS) setvbuf(stdin, NULL, _IONBF, 0); /* so that `poll` sees all that is unread */
  ceu_host_wall_time();
#endif
  result = ceu_loop(argc, argv);
  fflush(stdout);
  ceu_host_close_trace();
#ifdef CEU_HOST_SHOW_RESULT
  fprintf(stderr, "result: %d\n", result);
#endif
  return result & 255;
}
