// A stand-in for the part of liblsl's C interface that Edge and lsl_peer.py use. It opens no socket.
//
// $LSL_STAND_IN is a folder that plays the network. An outlet is a file in it: the description, then one record for each sample.
// The outlet holds a lock on its file, so the stream vanishes when its process does.
// A process that is stopped plays a computer that has lost power: it answers no search, and its inlets hear nothing, not even of a loss.
// $LSL_STAND_IN_CLOCK_SHIFT puts this process's clock so many seconds ahead, as another computer's would be.
#define _GNU_SOURCE
#include <dirent.h>
#include <fcntl.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <time.h>
#include <unistd.h>

enum { TEXT = 128, NODES = 256, STREAMS = 16, STRING_FORMAT = 3, TIMEOUT = -1, LOST = -2, ARGUMENT = -3 };

struct node {
    int index, parent;
    char name[32], value[64];
};

struct info {
    char name[TEXT], type[TEXT], source_id[TEXT], path[1024];
    int channels, format, node_count, process;
    double rate, clock_shift, created_at;
    struct node nodes[NODES];
};

struct end {
    struct info info;
    int file;
    off_t offset;
};

struct resolver {
    double forget_after, seen_at[STREAMS];
    int count;
    struct info *seen[STREAMS];
};

static double clock_shift(void) { return atof(getenv("LSL_STAND_IN_CLOCK_SHIFT") ?: "0"); }

static void *copy(const void *from, size_t size) { return memcpy(malloc(size), from, size); }

static size_t sample_bytes(const struct info *info) { return info->channels * (info->format == STRING_FORMAT ? TEXT : sizeof(float)); }

static int is_alive(int file) { return flock(file, LOCK_SH | LOCK_NB) != 0 || (flock(file, LOCK_UN), 0); }

static int is_stopped(const struct info *info) {
    char path[32], status[256] = "";
    snprintf(path, sizeof path, "/proc/%d/stat", info->process);
    int file = open(path, O_RDONLY | O_CLOEXEC), length = read(file, status, sizeof status - 1);
    close(file);
    return length > 0 && strstr(status, ") T ");
}

int lsl_library_version(void) { return 116; }

double lsl_local_clock(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9 + clock_shift();
}

void lsl_destroy_string(char *text) { free(text); }

// Descriptions

struct info *lsl_create_streaminfo(const char *name, const char *type, int channels, double rate, int format, const char *source_id) {
    struct info info = {.channels = channels, .rate = rate, .format = format, .node_count = 1, .nodes[0].parent = -1};
    snprintf(info.name, TEXT, "%s", name);
    snprintf(info.type, TEXT, "%s", type);
    snprintf(info.source_id, TEXT, "%s", source_id);
    return copy(&info, sizeof info);
}

struct info *lsl_copy_streaminfo(struct info *info) { return copy(info, sizeof *info); }
void lsl_destroy_streaminfo(struct info *info) { free(info); }
const char *lsl_get_name(struct info *info) { return info->name; }
const char *lsl_get_type(struct info *info) { return info->type; }
const char *lsl_get_source_id(struct info *info) { return info->source_id; }
const char *lsl_get_hostname(struct info *info) { return "stand-in"; }
const char *lsl_get_uid(struct info *info) { return info->path; }
double lsl_get_created_at(struct info *info) { return info->created_at; }
int lsl_get_channel_count(struct info *info) { return info->channels; }
int lsl_get_channel_format(struct info *info) { return info->format; }
double lsl_get_nominal_srate(struct info *info) { return info->rate; }
struct node *lsl_get_desc(struct info *info) { return info->nodes; }

static struct info *owner(struct node *node) { return (struct info *)((char *)(node - node->index) - offsetof(struct info, nodes)); }

static struct node *find_after(struct node *node, int parent, const char *name) {
    struct info *info = owner(node);
    for (struct node *next = node + 1; next < info->nodes + info->node_count; next++)
        if (next->parent == parent && !strcmp(next->name, name)) return next;
    return NULL;
}

int lsl_empty(struct node *node) { return !node; }
struct node *lsl_child(struct node *node, const char *name) { return node ? find_after(node, node->index, name) : NULL; }
struct node *lsl_next_sibling_n(struct node *node, const char *name) { return node ? find_after(node, node->parent, name) : NULL; }
const char *lsl_child_value_n(struct node *node, const char *name) { return lsl_child(node, name) ? lsl_child(node, name)->value : ""; }

struct node *lsl_append_child(struct node *node, const char *name) {
    struct info *info = owner(node);
    if (info->node_count == NODES) abort();
    struct node *child = &info->nodes[info->node_count];
    *child = (struct node){.index = info->node_count++, .parent = node->index};
    snprintf(child->name, sizeof child->name, "%s", name);
    return child;
}

struct node *lsl_append_child_value(struct node *node, const char *name, const char *value) {
    snprintf(lsl_append_child(node, name)->value, sizeof node->value, "%s", value);
    return node;
}

// Outlets

struct end *lsl_create_outlet(struct info *info, int chunk, int buffered) {
    static int outlets;
    struct end outlet = {.info = *info};
    outlet.info.clock_shift = clock_shift();
    outlet.info.created_at = lsl_local_clock();
    outlet.info.process = getpid();
    snprintf(outlet.info.path, sizeof info->path, "%s/%d-%d.stream", getenv("LSL_STAND_IN"), getpid(), outlets++);
    outlet.file = open(outlet.info.path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
    if (flock(outlet.file, LOCK_EX) || write(outlet.file, &outlet.info, sizeof *info) < 0) return NULL;
    return copy(&outlet, sizeof outlet);
}

static int push(struct end *outlet, const void *sample, double stamp) {
    char record[sizeof stamp + sample_bytes(&outlet->info)];
    memcpy(record, &stamp, sizeof stamp);
    memcpy(record + sizeof stamp, sample, sample_bytes(&outlet->info));
    return write(outlet->file, record, sizeof record) < 0 ? ARGUMENT : 0;
}

int lsl_push_sample_ftp(struct end *outlet, const float *values, double stamp, int push_through) { return push(outlet, values, stamp); }

int lsl_push_sample_strtp(struct end *outlet, const char **values, double stamp, int push_through) {
    char texts[outlet->info.channels][TEXT];
    for (int c = 0; c < outlet->info.channels; c++) snprintf(texts[c], TEXT, "%s", values[c]);
    return push(outlet, texts, stamp);
}

// Inlets

// As in liblsl, a stream that is merely found has no description yet.
int lsl_resolve_all(struct info **found, unsigned room, double seconds) {
    usleep(seconds * 1e6 / 10);
    unsigned count = 0;
    DIR *folder = opendir(getenv("LSL_STAND_IN"));
    for (struct dirent *entry; count < room && (entry = readdir(folder));) {
        if (!strstr(entry->d_name, ".stream")) continue;
        struct info info;
        int file = openat(dirfd(folder), entry->d_name, O_RDONLY | O_CLOEXEC);
        if (read(file, &info, sizeof info) == sizeof info && is_alive(file) && !is_stopped(&info)) {
            info.node_count = 1;
            found[count++] = copy(&info, sizeof info);
        }
        close(file);
    }
    closedir(folder);
    return count;
}

// The predicate is ignored, so this finds more than liblsl would.
struct resolver *lsl_create_continuous_resolver_bypred(const char *predicate, double forget_after) {
    return copy(&(struct resolver){.forget_after = forget_after}, sizeof(struct resolver));
}

// As in liblsl, a stream that has gone is still listed until it is forgotten.
int lsl_resolver_results(struct resolver *resolver, struct info **found, unsigned room) {
    struct info *answers[STREAMS];
    for (int answer = lsl_resolve_all(answers, STREAMS, 0) - 1; answer >= 0; answer--) {
        int at = 0;
        while (at < resolver->count && strcmp(resolver->seen[at]->path, answers[answer]->path)) at++;
        if (at == STREAMS) abort();
        resolver->count += at == resolver->count;
        free(resolver->seen[at]);
        resolver->seen[at] = answers[answer];
        resolver->seen_at[at] = lsl_local_clock();
    }
    unsigned count = 0;
    for (int at = 0; at < resolver->count && count < room; at++)
        if (lsl_local_clock() - resolver->seen_at[at] < resolver->forget_after) found[count++] = lsl_copy_streaminfo(resolver->seen[at]);
    return count;
}

void lsl_destroy_continuous_resolver(struct resolver *resolver) {
    while (resolver->count) free(resolver->seen[--resolver->count]);
    free(resolver);
}

struct end *lsl_create_inlet(struct info *info, int buffered, int chunk, int recover) {
    struct end inlet = {.file = open(info->path, O_RDONLY | O_CLOEXEC)};
    return read(inlet.file, &inlet.info, sizeof *info) == sizeof *info ? copy(&inlet, sizeof inlet) : NULL;
}

void lsl_destroy_inlet(struct end *inlet) {
    close(inlet->file);
    free(inlet);
}

struct info *lsl_get_fullinfo(struct end *inlet, double timeout, int *error) {
    *error = is_alive(inlet->file) && !is_stopped(&inlet->info) ? 0 : TIMEOUT;
    if (*error) usleep(timeout * 1e6);
    return *error ? NULL : copy(&inlet->info, sizeof inlet->info);
}

double lsl_time_correction(struct end *inlet, double timeout, int *error) {
    *error = 0;
    return clock_shift() - inlet->info.clock_shift;
}

// Only what is pushed from now on arrives.
void lsl_open_stream(struct end *inlet, double timeout, int *error) {
    off_t end = lseek(inlet->file, 0, SEEK_END);
    inlet->offset = end - (end - sizeof inlet->info) % (sizeof(double) + sample_bytes(&inlet->info));
    *error = 0;
}

static double pull(struct end *inlet, void *sample, int channels, double timeout, int *error) {
    double stamp, deadline = lsl_local_clock() + timeout;
    char record[sizeof stamp + sample_bytes(&inlet->info)];
    *error = channels == inlet->info.channels ? 0 : ARGUMENT;
    while (!*error && pread(inlet->file, record, sizeof record, inlet->offset) < (ssize_t)sizeof record) {
        if (!is_alive(inlet->file)) *error = LOST;
        if (lsl_local_clock() >= deadline) return 0;
        usleep(2000);
    }
    if (*error) return 0;
    inlet->offset += sizeof record;
    memcpy(&stamp, record, sizeof stamp);
    memcpy(sample, record + sizeof stamp, sample_bytes(&inlet->info));
    return stamp;
}

double lsl_pull_sample_f(struct end *inlet, float *values, int channels, double timeout, int *error) {
    return pull(inlet, values, channels, timeout, error);
}

double lsl_pull_sample_str(struct end *inlet, char **values, int channels, double timeout, int *error) {
    char texts[channels][TEXT];
    memset(texts, 0, sizeof texts);
    double stamp = pull(inlet, texts, channels, timeout, error);
    for (int c = 0; c < channels && !*error; c++) values[c] = strdup(texts[c]);
    return stamp;
}
