/* Drives libedge through every function of edge.h, and prints what it gives as JSON lines.
 * Usage: probe MODEL RATE ELECTRODE... with lines on standard input: "push V V...", "skip N", "mark FRAME LABEL", "flag INPUT FAULT".
 * With the model alone, it makes one mistake after another instead. */
#include <edge.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const edge_model_info *info;
static edge_decoder *decoder;

static void text(const char *key, const char *value) {
    if (value) printf(",\"%s\":\"%s\"", key, value);
}

static void show(const edge_decision *it, void *user) {
    static const char *statuses[] = {"ok", "uncertain", "bad-signal"};
    if (it->size != sizeof *it || user != &info || (it->label && strcmp(it->label, info->classes[it->class_index]))) abort();
    printf("{\"type\":\"decision\",\"time\":%.6f,\"status\":\"%s\"", it->time, statuses[it->status]);
    text("label", it->label), text("event", it->event), text("command", it->command);
    if (it->event) printf(",\"eventTime\":%.6f", it->event_time);
    if (it->fault) printf(",\"reason\":\"%s%s%s\"", it->fault, it->fault_channel ? " " : "", it->fault_channel ? it->fault_channel : "");
    for (size_t i = 0; i < it->without_count; i++)
        printf("%s\"%s\"%s", i ? "," : ",\"without\":[", it->without[i], i + 1 == it->without_count ? "]" : "");
    for (size_t k = 0; k < it->probability_count; k++)
        printf("%s\"%s\":%.6f", k ? "," : ",\"probabilities\":{", info->classes[k], it->probabilities[k]);
    puts(it->probability_count ? "}}" : "}");
}

static void report(const char *name, int result) {
    printf("%s|%d|%s\n", name, result, result < 0 ? edge_error_message() : "");
}

static void reenter(const edge_decision *it, void *seen) {
    (void)it;
    if (!(*(int *)seen)++) report("finish in callback", edge_finish(decoder)), report("free in callback", edge_decoder_free(decoder));
}

static int make_mistakes(const edge_model *model) {
    const char *const *names = info->channels, *wrong[] = {"X1"}, *none[] = {NULL};
    size_t count = info->channel_count;
    const edge_screening *screening;
    edge_model *other;
    float frame[64] = {0};
    double rails[64] = {0};
    int seen = 0;
    report("missing model", edge_model_load("/no/such.edge", &other));
    report("not a model", edge_model_from_bytes("hello, world", 12, &other));
    report("null path", edge_model_load(NULL, &other));
    report("null result", edge_model_load("m.edge", NULL));
    report("null model", edge_decoder_create(other, names, NULL, count, 250, reenter, &seen, &decoder));
    report("wrong electrodes", edge_decoder_create(model, wrong, NULL, 1, 250, reenter, &seen, &decoder));
    report("null electrode", edge_decoder_create(model, none, NULL, 1, 250, reenter, &seen, &decoder));
    report("zero rail", edge_decoder_create(model, names, rails, count, 250, reenter, &seen, &decoder));
    report("no rate", edge_decoder_create(model, names, NULL, count, NAN, reenter, &seen, &decoder));
    report("null callback", edge_decoder_create(model, names, NULL, count, 250, NULL, NULL, &decoder));
    report("create", edge_decoder_create(model, names, NULL, count, 250, reenter, &seen, &decoder));
    report("null frames", edge_push(decoder, NULL, 1));
    report("negative skip", edge_skip(decoder, -1));
    report("endless skip", edge_skip(decoder, INT64_MAX));
    report("null label", edge_mark(decoder, NULL, 0));
    report("unknown label", edge_mark(decoder, "\xff nothing", 0));
    report("unknown fault", edge_flag(decoder, 0, "smoke"));
    report("unknown input", edge_flag(decoder, 99, "lead-off"));
    report("no cohort", edge_screen(decoder, &screening));
    report("model as decoder", edge_finish((edge_decoder *)model));
    report("free model", edge_model_free((edge_model *)model));
    for (int i = 0; i < 2500; i++) edge_push(decoder, frame, 1);
    report("free", edge_decoder_free(decoder));
    report("push after free", edge_push(decoder, frame, 1));
    report("free twice", edge_decoder_free(decoder));
    return 0;
}

int main(int argc, char **argv) {
    edge_model *model;
    if (edge_model_load(argv[1], &model) || edge_model_describe(model, &info) || info->size != sizeof *info) return 1;
    if (argc == 2) return make_mistakes(model);
    int inputs = argc - 3, result = 0;
    if (edge_decoder_create(model, (const char **)argv + 3, NULL, inputs, atof(argv[2]), show, &info, &decoder)) return 1;

    int64_t before = edge_allocated_bytes();
    char word[64];
    long number;
    float frame[64];
    while (result >= 0 && scanf("%63s", word) == 1) {
        char command = word[0];
        for (int i = 0; command == 'p' && i < inputs; i++) result |= scanf("%f", &frame[i]) - 1;
        if (command == 'p') result = edge_push(decoder, frame, 1);
        if (command == 's' && scanf("%ld", &number) == 1) result = edge_skip(decoder, number);
        if (command == 'm' && scanf("%ld %63[^\n]", &number, word) == 2) result = edge_mark(decoder, word, number);
        if (command == 'f' && scanf("%ld %63s", &number, word) == 2) result = edge_flag(decoder, number, word);
    }
    if (result < 0 || edge_finish(decoder)) return fputs(edge_error_message(), stderr), 1;

    const edge_screening *it;
    if (edge_screen(decoder, &it) == EDGE_OK && it->size == sizeof *it)
        printf("{\"type\":\"screening\",\"outcome\":\"%s\",\"score\":%.4f,\"trialsUsed\":%d,\"summary\":\"%s\"}\n",
               it->outcome ? it->outcome : "inconclusive", it->score, it->trials_used, it->summary);
    printf("{\"type\":\"end\",\"allocatedBytes\":%ld,\"version\":\"%s\"}\n", (long)(edge_allocated_bytes() - before), edge_version());
    return edge_decoder_free(decoder) || edge_model_free(model);
}
