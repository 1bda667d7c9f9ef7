/* ---- loop/parallel. Each thread runs one stretch of the turns; a target with no threads runs them all in order. ---- */
typedef struct tceu_chunk {
  void* shared;
  u64 begin, end;
} tceu_chunk;
#define ceu_chunk_shared(chunk) (((tceu_chunk*)(chunk))->shared)
#define ceu_chunk_begin(chunk) (((tceu_chunk*)(chunk))->begin)
#define ceu_chunk_end(chunk) (((tceu_chunk*)(chunk))->end)

static void ceu_parallel_in_order(void (*body)(void*), void* shared, u64 turns) {
  tceu_chunk all = {shared, 0, turns};
  body(&all);
}

#if (defined(__unix__) || defined(__APPLE__)) && !defined(CEU_NO_PARALLEL)
#include <pthread.h>
#include <unistd.h>

#define CEU_PARALLEL_MOST 64

typedef struct tceu_worker {
  tceu_chunk chunk;
  void (*body)(void*);
  /* Has the turns just before this one's. Null if they are known to have run. */
  struct tceu_worker* before;
  pthread_t thread;
} tceu_worker;

/* The worker that the current thread is, if any. */
static pthread_key_t ceu_parallel_key;
static pthread_once_t ceu_parallel_once = PTHREAD_ONCE_INIT;
static void ceu_parallel_make_key(void) { pthread_key_create(&ceu_parallel_key, NULL); }

static tceu_worker* ceu_parallel_self(void) {
  pthread_once(&ceu_parallel_once, ceu_parallel_make_key);
  return (tceu_worker*)pthread_getspecific(ceu_parallel_key);
}

/* Waits until all earlier turns have run. Each worker does so before it ends, so to join one is to join all. */
static void ceu_parallel_settle(void) {
  tceu_worker* self = ceu_parallel_self();
  if (self && self->before) {
    pthread_join(self->before->thread, NULL);
    self->before = NULL;
  }
}

static void* ceu_parallel_work(void* worker) {
  pthread_setspecific(ceu_parallel_key, worker);
  ((tceu_worker*)worker)->body(&((tceu_worker*)worker)->chunk);
  ceu_parallel_settle();
  pthread_setspecific(ceu_parallel_key, NULL);
  return NULL;
}

/* `threads` is at most 0 for one a core. The caller takes the last stretch, and any that no thread can be started for. */
static void ceu_parallel_run(void (*body)(void*), void* shared, u64 turns, long threads) {
  tceu_worker workers[CEU_PARALLEL_MOST];
  u64 count, i, begin = 0;
  if (threads <= 0) threads = sysconf(_SC_NPROCESSORS_ONLN);
  if (threads <= 1 || turns <= 1 || ceu_parallel_self()) {
    ceu_parallel_in_order(body, shared, turns);
    return;
  }
  count = threads < CEU_PARALLEL_MOST ? (u64)threads : CEU_PARALLEL_MOST;
  if (count > turns) count = turns;
  for (i = 0;; i++) {
    tceu_worker* worker = &workers[i];
    worker->chunk.shared = shared;
    worker->chunk.begin = begin;
    worker->chunk.end = begin += (turns - begin) / (count - i);
    worker->body = body;
    worker->before = i > 0 ? worker - 1 : NULL;
    if (i + 1 == count || pthread_create(&worker->thread, NULL, ceu_parallel_work, worker) != 0) break;
  }
  workers[i].chunk.end = turns;
  ceu_parallel_work(&workers[i]);
}
#else
#define ceu_parallel_settle() ((void)0)
#define ceu_parallel_run(body, shared, turns, threads) ((void)(threads), ceu_parallel_in_order(body, shared, turns))
#endif
