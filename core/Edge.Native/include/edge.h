/* Runs an Edge EEG model on a stream of samples. Link with -ledge. A research tool, not a medical device.
 *
 * Functions return EDGE_OK, or a negative code with its cause in edge_error_message(). All text is UTF-8.
 * A decoder takes its memory when it is made, and nothing is allocated while it runs.
 * One model can serve many decoders on many threads; a decoder belongs to one thread at a time.
 *
 * The library handles no signal, and changes no thread's signal mask. Its first call starts one thread, which blocks every signal.
 * fork() does not copy that thread. So a child may call the library only if its parent had not called it before the fork.
 *
 * The library owns every struct and string that it hands out. Later versions only add fields at the end of a struct, so a program
 * keeps working with them. To run with an older library too, check `size` before reading a newer field.
 */
#ifndef EDGE_H
#define EDGE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum edge_result {
    EDGE_OK = 0,
    EDGE_IGNORED = 1,         /* edge_mark: the model does not decide on that marker */
    EDGE_ERROR_ARGUMENT = -1, /* a null pointer, a freed handle, or a number out of range */
    EDGE_ERROR_MODEL = -2,    /* the model is missing, damaged, or from a newer Edge */
    EDGE_ERROR_SOURCE = -3,   /* the inputs or the rate do not suit the model */
    EDGE_ERROR_BUSY = -4,     /* the decoder was used from its own callback, or from two threads at once */
    EDGE_ERROR_MEMORY = -5,
    EDGE_ERROR_INTERNAL = -6  /* a fault in Edge; make a new decoder */
};

enum edge_status {
    EDGE_STATUS_OK = 0,        /* one class reached the model's threshold */
    EDGE_STATUS_UNCERTAIN = 1, /* the signal is good, but no class did */
    EDGE_STATUS_BAD_SIGNAL = 2 /* the signal is damaged, so there is no answer */
};

typedef struct edge_model edge_model;
typedef struct edge_decoder edge_decoder;

/* Valid until its model is freed. */
typedef struct edge_model_info {
    size_t size;
    size_t channel_count;
    const char *const *channels; /* the electrodes that it needs */
    size_t class_count;
    const char *const *classes;  /* in the order of a decision's probabilities */
    size_t trigger_count;
    const char *const *triggers; /* the markers that it decides on; none if it decides every hop */
    double rate;                 /* the rate at which it works; a decoder resamples to it */
    double window_seconds;
    double hop_seconds;
    size_t command_count;
    const char *const *commands; /* the commands that it can issue, if any */
} edge_model_info;

/* The answer for one window. Valid only during the callback. */
typedef struct edge_decision {
    size_t size;
    double time;                /* seconds from the first frame to the window's end */
    int32_t status;             /* an edge_status */
    int32_t class_index;        /* -1 unless the status is ok */
    const char *label;          /* NULL unless the status is ok */
    size_t probability_count;   /* one per class; 0 on bad signal */
    const float *probabilities;
    const char *fault;          /* on bad signal, such as "lead-off" or "gap"; otherwise NULL */
    const char *fault_channel;  /* the electrode with that fault, or NULL */
    const char *event;          /* the marker that the decision is about, or NULL */
    double event_time;
    size_t without_count;
    const char *const *without; /* the lost electrodes that it was made without */
    const char *command;        /* the command that enough evidence has now gathered for, or NULL */
} edge_decision;

/* What a cohort model makes of the session so far: a research result, never a diagnosis. Valid until its decoder's next call. */
typedef struct edge_screening {
    size_t size;
    const char *outcome;  /* the group that the session resembles more; NULL if inconclusive, and then the score means nothing */
    const char *positive; /* the group that the score refers to */
    double score;         /* from 0 to 1 */
    double low, high;     /* its 95 % interval */
    int32_t trials_used, trials_rejected;
    const char *summary;  /* in plain words, with the reason if it is inconclusive */
} edge_screening;

/* Called on the thread that pushes, skips or finishes. It must return: no longjmp, and no C++ exception. */
typedef void edge_callback(const edge_decision *decision, void *user);

/* Why this thread's last failed call failed. Never NULL; valid until its next failure. */
const char *edge_error_message(void);
const char *edge_version(void);
/* All bytes that the library has ever taken for its own objects. It stands still while decoders run. */
int64_t edge_allocated_bytes(void);

int edge_model_load(const char *path, edge_model **model);
int edge_model_from_bytes(const void *bytes, size_t length, edge_model **model);
int edge_model_describe(const edge_model *model, const edge_model_info **info);
/* Its decoders keep working. NULL is allowed. */
int edge_model_free(edge_model *model);

/* `inputs` names the values of a frame; the model's electrodes are found among them. `rails` is NULL, or for each input the
 * magnitude in microvolts at which it saturates. `rate` is in frames per second. */
int edge_decoder_create(const edge_model *model, const char *const *inputs, const double *rails, size_t input_count, double rate,
                        edge_callback *callback, void *user, edge_decoder **decoder);
/* NULL is allowed. */
int edge_decoder_free(edge_decoder *decoder);

/* Takes whole frames, one after another, in microvolts. A frame with a NaN counts as lost. */
int edge_push(edge_decoder *decoder, const float *microvolts, size_t frames);
/* Reports frames that were lost. */
int edge_skip(edge_decoder *decoder, int64_t frames);
/* Reports a stimulus at a frame (counted from 0, lost frames included), up to a second late. */
int edge_mark(edge_decoder *decoder, const char *label, int64_t frame);
/* Reports a fault that the next frame does not show, such as "lead-off", on one input or with -1 on all. */
int edge_flag(edge_decoder *decoder, int32_t input, const char *fault);
/* Ends the stream, and delivers the decisions that were still waiting. */
int edge_finish(edge_decoder *decoder);
/* For a cohort model only. */
int edge_screen(edge_decoder *decoder, const edge_screening **screening);

#ifdef __cplusplus
}
#endif

#endif
