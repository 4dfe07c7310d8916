// A stand-in for a Raspberry Pi's /dev/spidev0.* and /dev/gpiochip*, with a PiEEG or PiEEG-16 behind them, for LD_PRELOAD.
// It takes its structures and request numbers from Linux's own headers and shares nothing with the C# simulator, so it checks both.
//
// $STAND_IN is a folder that plays /dev: a node exists if a file of its name does, and a gpiochip file holds the chip's label.
// What happens is appended to $STAND_IN/log. A line "PIN LEVEL" appended to $STAND_IN/edges makes an edge on an input pin.
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/spi/spidev.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { DESCRIPTORS = 256, PINS = 64, REGISTERS = 24, SECOND_SELECT = 19 };
enum kind { OTHER, SPI, GPIO_CHIP, GPIO_LINES };

static struct node {
    enum kind kind;
    int index, mode, events, pins[PINS], count;
    __u64 flags;
    char label[GPIO_MAX_NAME_SIZE];
} nodes[DESCRIPTORS];
static struct chip {
    __u8 reg[REGISTERS];
    int continuous, data_ready;
    double started, period;
    long signalled;
} chips[2] = {{.data_ready = 26}, {.data_ready = 13}};
static int level[PINS];
static double first_sample;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

static int open_inside(const char *name, int flags) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", getenv("STAND_IN"), name);
    return openat(AT_FDCWD, path, flags, 0644);
}

static void note(const char *format, ...) {
    static int log = -1;
    log = log < 0 ? open_inside("log", O_WRONLY | O_CREAT | O_APPEND) : log;
    va_list arguments;
    va_start(arguments, format);
    vdprintf(log, format, arguments);
    va_end(arguments);
}

static void reset(struct chip *chip) {
    static const __u8 defaults[REGISTERS] = {0x3E, 0x96, 0xC0, 0x60, 0, 0x61, 0x61, 0x61, 0x61, 0x61, 0x61, 0x61, 0x61, [0x14] = 0x0F};
    memcpy(chip->reg, defaults, REGISTERS);
    chip->continuous = 1;
    chip->started = 0;
}

// The newest result since START; negative before the first.
static long newest(struct chip *chip) { return (long)floor((now() - chip->started) / chip->period) - 4; }

// Input n, from 1, sits at n mV with alternating sign. All carry a 10 Hz wave of 50 µV.
static void frame(struct chip *chip, __u8 *bytes) {
    static const int gains[] = {1, 2, 4, 6, 8, 12, 24, 0};
    double seconds = newest(chip) * chip->period;
    bytes[0] = 0xC0;
    bytes[2] = chip->reg[0x14] >> 4;
    for (int c = 0; c < 8; c++) {
        int setting = chip->reg[5 + c], input = 8 * (chip - chips) + c + 1;
        double microvolts = 0.5 * (drand48() - 0.5);
        if ((setting & 7) == 0) microvolts += (input % 2 ? 1000 : -1000) * input + 50 * sin(2 * M_PI * 10 * seconds);
        if ((setting & 7) == 5) microvolts += fmod(seconds, 0.512) < 0.256 ? 1875 : -1875;
        long code = lround(microvolts * gains[(setting >> 4) & 7] * 8388608 / 4.5e6);
        for (int i = 0; i < 3; i++) bytes[3 + 3 * c + i] = code >> (16 - 8 * i);
    }
}

static void transfer(struct node *node, struct spi_ioc_transfer *message) {
    struct chip *chip = &chips[node->index];
    __u8 *tx = (__u8 *)(unsigned long)message->tx_buf, *rx = (__u8 *)(unsigned long)message->rx_buf;
    memset(rx, 0, message->len);
    if (node->mode != SPI_MODE_1 || (tx[0] && message->speed_hz > 4096000)) return note("violation: mode or speed\n");
    if (node->index == level[SECOND_SELECT]) return note("violation: the second chip's select\n");
    if (tx[0] == 0x00 && chip->continuous && chip->started && message->len == 27) frame(chip, rx);
    if (tx[0] == 0x06) reset(chip);
    if (tx[0] == 0x0A) chip->started = 0;
    if (tx[0] == 0x10 || tx[0] == 0x11) chip->continuous = tx[0] == 0x10;
    if (tx[0] == 0x08 && !chip->started) {
        chip->started = now();
        chip->period = (1 << (chip->reg[1] & 7)) / 16000.0 * (1 + 400e-6 * node->index);
        chip->signalled = -1;
        if (chip == chips && chip->continuous && !first_sample) first_sample = chip->started + 4 * chip->period;
    }
    if (tx[0] >= 0x20 && chip->continuous) return note("violation: register access in RDATAC\n");
    for (int i = 0; tx[0] >= 0x20 && i <= tx[1]; i++) {
        if (tx[0] >= 0x40) chip->reg[(tx[0] & 0x1F) + i] = tx[2 + i];
        else rx[2 + i] = chip->reg[(tx[0] & 0x1F) + i];
    }
}

static void edge(int pin, int rising, double time) {
    struct gpio_v2_line_event event = {
        .timestamp_ns = time * 1e9, .id = rising ? GPIO_V2_LINE_EVENT_RISING_EDGE : GPIO_V2_LINE_EVENT_FALLING_EDGE, .offset = pin};
    for (struct node *node = nodes; node < nodes + DESCRIPTORS; node++)
        for (int i = 0; node->kind == GPIO_LINES && i < node->count; i++)
            if (node->pins[i] == pin && node->flags & (rising ? GPIO_V2_LINE_FLAG_EDGE_RISING : GPIO_V2_LINE_FLAG_EDGE_FALLING))
                (void)!write(node->events, &event, sizeof event);
}

static void *interrupts(void *unused) {
    FILE *script = fdopen(open_inside("edges", O_RDONLY | O_CREAT), "r");
    for (;; usleep(200)) {
        pthread_mutex_lock(&lock);
        for (struct chip *chip = chips; chip < chips + 2; chip++)
            while (chip->started && chip->signalled < newest(chip))
                edge(chip->data_ready, 0, chip->started + (++chip->signalled + 4) * chip->period);
        double time = now();
        for (int pin, rising; clearerr(script), fscanf(script, "%d %d", &pin, &rising) == 2;) {
            edge(pin, rising, time);
            note("edge %d %d %.6f\n", pin, rising, time - first_sample);
        }
        pthread_mutex_unlock(&lock);
    }
    return unused;
}

static void set_level(int pin, int value) {
    if (level[pin] != value && pin != SECOND_SELECT) note("level %d %d\n", pin, value);
    level[pin] = value;
}

static int request_lines(struct gpio_v2_line_request *request) {
    int ends[2], held = atoi(getenv("STAND_IN_BUSY_PIN") ?: "-1");
    for (unsigned i = 0; i < request->num_lines; i++)
        if (request->offsets[i] >= 54 || (int)request->offsets[i] == held) return errno = request->offsets[i] >= 54 ? EINVAL : EBUSY, -1;
    if (pipe2(ends, O_NONBLOCK)) return -1;
    struct node *node = &nodes[request->fd = ends[0]];
    *node = (struct node){.kind = GPIO_LINES, .events = ends[1], .count = request->num_lines, .flags = request->config.flags};
    struct gpio_v2_line_config_attribute *first = request->config.attrs;
    for (int i = 0; i < node->count; i++) {
        node->pins[i] = request->offsets[i];
        note("claim %d %s %s\n", node->pins[i], node->flags & GPIO_V2_LINE_FLAG_OUTPUT ? "output" : "input", request->consumer);
        if (request->config.num_attrs == 1 && first->attr.id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES && first->mask >> i & 1)
            set_level(node->pins[i], first->attr.values >> i & 1);
    }
    return 0;
}

static int control(struct node *node, __u32 request, void *argument) {
    struct gpio_v2_line_values *values = argument;
    if (node->kind == SPI && request == SPI_IOC_WR_MODE) return node->mode = *(__u8 *)argument, 0;
    if (node->kind == SPI && request == SPI_IOC_MESSAGE(1)) return transfer(node, argument), ((struct spi_ioc_transfer *)argument)->len;
    if (node->kind == GPIO_CHIP && request == GPIO_GET_CHIPINFO_IOCTL)
        return strcpy(((struct gpiochip_info *)argument)->label, node->label), 0;
    if (node->kind == GPIO_CHIP && request == GPIO_V2_GET_LINEINFO_IOCTL)
        return strcpy(((struct gpio_v2_line_info *)argument)->consumer, "doorbell"), 0;
    if (node->kind == GPIO_CHIP && request == GPIO_V2_GET_LINE_IOCTL) return request_lines(argument);
    if (node->kind != GPIO_LINES || request != GPIO_V2_LINE_SET_VALUES_IOCTL || !(node->flags & GPIO_V2_LINE_FLAG_OUTPUT))
        return note("violation: ioctl %x\n", request), errno = EINVAL, -1;
    for (int i = 0; i < node->count; i++)
        if (values->mask >> i & 1) set_level(node->pins[i], values->bits >> i & 1);
    return 0;
}

int ioctl(int descriptor, unsigned long request, ...) {
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (descriptor < 0 || descriptor >= DESCRIPTORS || nodes[descriptor].kind == OTHER) return REAL(ioctl)(descriptor, request, argument);
    pthread_mutex_lock(&lock);
    int result = control(&nodes[descriptor], request, argument);
    pthread_mutex_unlock(&lock);
    return result;
}

int open(const char *path, int flags, ...) {
    va_list arguments;
    va_start(arguments, flags);
    int mode = va_arg(arguments, int);
    va_end(arguments);
    enum kind kind = !strncmp(path, "/dev/spidev", 11) ? SPI : !strncmp(path, "/dev/gpiochip", 13) ? GPIO_CHIP : OTHER;
    if (kind == OTHER) return openat(AT_FDCWD, path, flags, mode);
    if (getenv("STAND_IN_DENIED")) return errno = EACCES, -1;
    int descriptor = open_inside(path + strlen("/dev/"), flags);
    if (descriptor >= 0) {
        nodes[descriptor] = (struct node){.kind = kind, .index = path[strlen(path) - 1] == '1'};
        (void)!read(descriptor, nodes[descriptor].label, GPIO_MAX_NAME_SIZE - 1);
    }
    return descriptor;
}

int close(int descriptor) {
    pthread_mutex_lock(&lock);
    if (descriptor >= 0 && descriptor < DESCRIPTORS) nodes[descriptor].kind = OTHER;
    pthread_mutex_unlock(&lock);
    return REAL(close)(descriptor);
}

DIR *opendir(const char *path) { return REAL(opendir)(strcmp(path, "/dev") ? path : getenv("STAND_IN")); }

__attribute__((constructor)) static void power_on(void) {
    // The host's watcher is a shell, which inherits this library and must not play a second board.
    if (strcmp(program_invocation_short_name, "edge-host")) return;
    reset(&chips[0]);
    reset(&chips[1]);
    level[SECOND_SELECT] = 1;

    // A kernel takes no signals, so neither may the thread that plays its interrupts.
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pthread_create(&(pthread_t){0}, NULL, interrupts, NULL);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

__attribute__((destructor)) static void report_state(void) {
    if (strcmp(program_invocation_short_name, "edge-host")) return;
    for (struct chip *chip = chips; chip < chips + 2; chip++)
        note("%s %d\n", chip->started || chip->reg[0x0F] || chip->reg[3] & 0x04 ? "live" : "parked", (int)(chip - chips));
}
