/* Threads, on POSIX. A host that has defined these macros keeps its own. */
#ifndef CEU_THREADS_T
#include <pthread.h>
#include <time.h>

#define CEU_THREADS_T pthread_t
#define CEU_THREADS_MUTEX_T pthread_mutex_t
#define CEU_THREADS_CREATE(thread, function, argument) pthread_create(thread, NULL, function, argument)
#define CEU_THREADS_CANCEL(thread) pthread_cancel(thread)
#define CEU_THREADS_JOIN(thread) pthread_join(thread, NULL)
#define CEU_THREADS_JOIN_TRY(thread) 0
#define CEU_THREADS_MUTEX_LOCK(mutex) pthread_mutex_lock(mutex)
#define CEU_THREADS_MUTEX_UNLOCK(mutex) pthread_mutex_unlock(mutex)
#define CEU_THREADS_SLEEP(us) do { struct timespec ceu_nap = {0, (us) * 1000L}; nanosleep(&ceu_nap, NULL); } while (0)
#define CEU_THREADS_PROTOTYPE(function, parameter) void* function(parameter)
#define CEU_THREADS_RETURN(value) return value
#endif
