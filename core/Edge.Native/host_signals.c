/* Keeps the .NET runtime inside libedge.so away from its host's signals. The linker sends the runtime's calls here (--wrap).
 *
 * The runtime would ignore SIGPIPE, and handle SIGSEGV, SIGFPE and SIGRTMIN. The library can do without them all. It writes to no pipe.
 * It checks its input, and does not count on a fault becoming an exception. SIGRTMIN only hurries a thread to a stop for a garbage
 * collection, which can as well wait until that thread's call returns or reaches its callback.
 */
#include <pthread.h>
#include <signal.h>
#include <stddef.h>

int __real_sigaction(int number, const struct sigaction *action, struct sigaction *previous);
int __real_pthread_sigmask(int how, const sigset_t *signals, sigset_t *previous);
int __real_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument);

typedef void (*handler)(int);

handler __wrap_signal(int number, handler wanted) { return SIG_DFL; }

int __wrap_sigaction(int number, const struct sigaction *wanted, struct sigaction *previous) {
    return __real_sigaction(number, NULL, previous);
}

int __wrap_pthread_sigmask(int how, const sigset_t *wanted, sigset_t *previous) { return __real_pthread_sigmask(how, NULL, previous); }

int __wrap_pthread_kill(pthread_t thread, int number) { return 0; }

/* A thread inherits its creator's mask. With every signal blocked, the runtime's thread takes none that the host waits for. */
int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument) {
    sigset_t all, before;
    sigfillset(&all);
    __real_pthread_sigmask(SIG_SETMASK, &all, &before);
    int result = __real_pthread_create(thread, attributes, run, argument);
    __real_pthread_sigmask(SIG_SETMASK, &before, NULL);
    return result;
}
