/* Decides on frames from standard input: microvolts between commas, one frame a line.
 * Usage: decide MODEL RATE ELECTRODE... */
#include <edge.h>
#include <stdio.h>
#include <stdlib.h>

static void show(const edge_decision *decision, void *out) {
    fprintf(out, "%.3f %s\n", decision->time, decision->label ? decision->label : "-");
}

int main(int argc, char **argv) {
    if (argc < 4) return fputs("Usage: decide MODEL RATE ELECTRODE...\n", stderr), 2;
    edge_model *model = NULL;
    edge_decoder *decoder = NULL;
    int inputs = argc - 3, filled = 0;
    float frame[inputs];

    int result = edge_model_load(argv[1], &model);
    if (result == EDGE_OK)
        result = edge_decoder_create(model, (const char **)argv + 3, NULL, inputs, atof(argv[2]), show, stdout, &decoder);
    while (result == EDGE_OK && scanf("%f,", &frame[filled]) == 1) {
        filled = (filled + 1) % inputs;
        if (filled == 0) result = edge_push(decoder, frame, 1);
    }
    if (result == EDGE_OK) result = edge_finish(decoder);
    if (result != EDGE_OK) fprintf(stderr, "%s\n", edge_error_message());

    edge_decoder_free(decoder);
    edge_model_free(model);
    return result == EDGE_OK ? 0 : 2;
}
