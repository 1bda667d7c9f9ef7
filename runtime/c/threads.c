/* ---- Threads: what the code from lower-threads calls ----
 * The synchronous side holds CEU_APP.threads_mutex except between reactions, so an `atomic` block of a thread sees no
 * reaction half done. A thread is named by the address of its copy of what it shares. */
#ifdef __GNUC__
#define CEU_LOAD(flag) __atomic_load_n(&(flag), __ATOMIC_ACQUIRE)
#define CEU_STORE(flag, value) __atomic_store_n(&(flag), value, __ATOMIC_RELEASE)
static __thread void* ceu_thread_current;
#else
#define CEU_LOAD(flag) (flag)
#define CEU_STORE(flag, value) ((flag) = (value))
#define ceu_thread_current NULL
#endif

enum { CEU_THREAD_NEW, CEU_THREAD_BEGUN, CEU_THREAD_LOOPING, CEU_THREAD_WANTS_LOCK, CEU_THREAD_FINISHED };

typedef struct tceu_thread {
  struct tceu_thread* next;
  CEU_THREADS_T id;
  void (*body)(void*);
  volatile int stage;   /* written by the thread */
  volatile int aborted; /* written by the synchronous side */
  int joined, locks;
  void* shared[1];
} tceu_thread;

#define ceu_thread_of(handle) CEU_CONTAINER(handle, tceu_thread, shared)
#define ceu_thread_has_ended(handle) (!(handle) || ceu_thread_of(handle)->joined)

static tceu_thread* ceu_threads; /* started and not yet joined, newest first */
static int ceu_threads_unheard;  /* joined, but their trails have not woken: those may be paused */

CEU_UNUSED static int ceu_threads_are_running(void) {
  tceu_thread* thread = ceu_threads;
  while (thread && thread->aborted) thread = thread->next;
  return thread != NULL;
}

static CEU_THREADS_PROTOTYPE(ceu_thread_main, void* argument) {
  tceu_thread* thread = (tceu_thread*)argument;
#ifdef __GNUC__
  ceu_thread_current = thread->shared;
#endif
  CEU_STORE(thread->stage, CEU_THREAD_BEGUN);
  thread->body(thread->shared);
  CEU_STORE(thread->stage, CEU_THREAD_FINISHED);
  ceu_callback_thread_terminating(CEU_TRACE_null);
  CEU_THREADS_RETURN(NULL);
}

/* Waits until the thread has come as far as `stage`, but for a few milliseconds at most: it may be blocked in C. */
static void ceu_thread_await(tceu_thread* thread, int stage) {
  int naps;
  for (naps = 0; naps < 100 && CEU_LOAD(thread->stage) < stage; naps++) { CEU_THREADS_SLEEP(20); }
}

/* Gives null if it cannot. The thread gets a head start, so that one with no loop and no `atomic` usually ends first. */
CEU_HELPER void* ceu_thread_start(void (*body)(void*), const void* shared, usize size) {
  tceu_thread* thread = (tceu_thread*)ceu_reallocate(NULL, sizeof(tceu_thread) + size);
  if (!thread) return NULL;
  memset(thread, 0, sizeof *thread);
  if (shared) memcpy((char*)thread + offsetof(tceu_thread, shared), shared, size);
  thread->body = body;
  if (CEU_THREADS_CREATE(&thread->id, ceu_thread_main, thread) != 0) {
    ceu_callback_free(thread, CEU_TRACE_null);
    return NULL;
  }
  thread->next = ceu_threads;
  ceu_threads = thread;
  while (CEU_LOAD(thread->stage) == CEU_THREAD_NEW) { CEU_THREADS_SLEEP(10); }
  ceu_thread_await(thread, CEU_THREAD_LOOPING);
  return thread->shared;
}

/* In the thread: whether it has been aborted, and must return. */
CEU_HELPER bool ceu_thread_must_stop(void* handle) {
  tceu_thread* thread = ceu_thread_of(handle);
  if (CEU_LOAD(thread->stage) == CEU_THREAD_BEGUN) CEU_STORE(thread->stage, CEU_THREAD_LOOPING);
  return CEU_LOAD(thread->aborted) != 0;
}

/* The synchronous side, whose handle is null, has the mutex already. */
CEU_HELPER void ceu_thread_lock(void* handle) {
  if (!handle || ceu_thread_of(handle)->locks++ > 0) return;
  CEU_STORE(ceu_thread_of(handle)->stage, CEU_THREAD_WANTS_LOCK);
  CEU_THREADS_MUTEX_LOCK(&CEU_APP.threads_mutex);
  CEU_STORE(ceu_thread_of(handle)->stage, CEU_THREAD_LOOPING);
}

CEU_HELPER void ceu_thread_unlock(void* handle) {
  if (handle && --ceu_thread_of(handle)->locks == 0) { CEU_THREADS_MUTEX_UNLOCK(&CEU_APP.threads_mutex); }
}

/* The trail is done with the thread. If that still runs, it gets a moment to leave the trail's variables alone. */
CEU_HELPER void ceu_thread_release(void* handle) {
  tceu_thread* thread = handle ? ceu_thread_of(handle) : NULL;
  if (thread && thread->joined) {
    ceu_threads_unheard--;
    ceu_callback_free(thread, CEU_TRACE_null);
  } else if (thread) {
    CEU_STORE(thread->aborted, 1);
    ceu_thread_await(thread, CEU_THREAD_WANTS_LOCK);
  }
}

static void ceu_thread_join(tceu_thread** link) {
  tceu_thread* thread = *link;
  *link = thread->next;
  CEU_THREADS_JOIN(thread->id);
  thread->joined = 1;
  if (thread->aborted) { ceu_callback_free(thread, CEU_TRACE_null); }
  else ceu_threads_unheard++;
}

/* Between reactions: lets threads into their `atomic` blocks, and wakes the trails of those that have finished. */
static void ceu_threads_poll(void) {
  tceu_thread** link = &ceu_threads;
  int make_way = !CEU_APP.async_pending;
  while (*link) {
    int stage = CEU_LOAD((*link)->stage);
    make_way |= stage == CEU_THREAD_WANTS_LOCK;
    if (stage == CEU_THREAD_FINISHED) ceu_thread_join(link);
    else link = &(*link)->next;
  }
  if (ceu_threads_unheard) ceu_input(CEU_INPUT__JOINED, NULL);
  if (ceu_threads && make_way) {
    CEU_THREADS_MUTEX_UNLOCK(&CEU_APP.threads_mutex);
    CEU_THREADS_SLEEP(50);
    CEU_THREADS_MUTEX_LOCK(&CEU_APP.threads_mutex);
  }
}

/* Aborts every thread, gives up the mutex, and waits for them. */
static void ceu_threads_stop(void) {
  tceu_thread* thread;
  for (thread = ceu_threads; thread; thread = thread->next) CEU_STORE(thread->aborted, 1);
  for (thread = ceu_threads; thread; thread = thread->next) {
    ceu_thread_await(thread, CEU_THREAD_WANTS_LOCK);
    if (CEU_LOAD(thread->stage) < CEU_THREAD_WANTS_LOCK) { CEU_THREADS_CANCEL(thread->id); }
  }
  CEU_THREADS_MUTEX_UNLOCK(&CEU_APP.threads_mutex);
  while (ceu_threads) ceu_thread_join(&ceu_threads);
}
