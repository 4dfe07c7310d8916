/* A host with signals, threads and children of its own. It prints whatever libedge.so disturbs, and then "done".
 * Usage: neighbour MODEL */
#include <edge.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { FRAMES = 1000, MAX_CHANNELS = 64, GARBAGE_BYTES = 400 << 20 };

static const char *path;
static atomic_int is_ending;

static void ignore(int number) { (void)number; }

static void count(const edge_decision *it, void *decisions) { *(long *)decisions += it != NULL; }

/* Decides at least once, and until the end. */
static void *decide(void *decisions) {
    static const float flat[FRAMES * MAX_CHANNELS];
    const edge_model_info *info;
    edge_model *model;
    edge_decoder *decoder;
    if (edge_model_load(path, &model) || edge_model_describe(model, &info)) abort();
    if (edge_decoder_create(model, info->channels, NULL, info->channel_count, 250, count, decisions, &decoder)) abort();
    do edge_push(decoder, flat, FRAMES);
    while (!is_ending);
    edge_decoder_free(decoder), edge_model_free(model);
    return NULL;
}

static void decide_in_a_child(void) {
    int status;
    long decisions = 0;
    if (!fork()) {
        is_ending = 1;
        decide(&decisions);
        _exit(!decisions);
    }
    if (wait(&status) < 0 || status) puts("A child of fork could not decide.");
}

/* A collection has to stop the thread that decides. */
static void collect_garbage_beside_a_decoder(void) {
    pthread_t thread;
    long decisions = 0;
    pthread_create(&thread, NULL, decide, &decisions);
    for (edge_model *model; edge_allocated_bytes() < GARBAGE_BYTES; edge_model_free(model))
        if (edge_model_load(path, &model)) abort();
    is_ending = 1;
    pthread_join(thread, NULL);
    if (!decisions) puts("The thread did not decide.");
}

int main(int argc, char **argv) {
    struct sigaction before[NSIG] = {0}, after;
    sigset_t mask, mask_after;
    path = argv[argc - 1];
    decide_in_a_child();

    signal(SIGPIPE, ignore);
    sigemptyset(&mask), sigaddset(&mask, SIGRTMIN), sigprocmask(SIG_SETMASK, &mask, NULL);
    for (int number = 1; number < NSIG; number++) sigaction(number, NULL, &before[number]);
    collect_garbage_beside_a_decoder();
    sigprocmask(SIG_SETMASK, NULL, &mask_after);
    for (int number = 1; number < NSIG; number++) {
        if (!sigaction(number, NULL, &after) && after.sa_handler != before[number].sa_handler) printf("Signal %d is handled.\n", number);
        if (sigismember(&mask, number) != sigismember(&mask_after, number)) printf("Signal %d has another mask.\n", number);
    }

    /* Blocked only after the library's thread has started. If that thread took it, the process would end here. */
    int taken;
    sigemptyset(&mask), sigaddset(&mask, SIGTERM), sigprocmask(SIG_BLOCK, &mask, NULL);
    kill(getpid(), SIGTERM);
    sigwait(&mask, &taken);
    puts("done");
    return 0;
}
