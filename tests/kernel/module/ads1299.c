// SPDX-License-Identifier: MIT OR GPL-2.0
/* The digital side of an ADS1299: commands, registers, the grid of conversions, and the data-ready line. */
#include <linux/module.h>
#include <linux/prandom.h>
#include <linux/unaligned.h>
#include "fakepi.h"

static int clock_ppm = 1500;
module_param(clock_ppm, int, 0644);
MODULE_PARM_DESC(clock_ppm, "How much too fast the first chip runs, from its next START. The second is 400 ppm faster still");

static unsigned int late_percent, late_us;
module_param(late_percent, uint, 0644);
MODULE_PARM_DESC(late_percent, "The share of data-ready interrupts that come late");
module_param(late_us, uint, 0644);
MODULE_PARM_DESC(late_us, "How late they come, at most");

enum { RESET = 0x06, START = 0x08, STOP = 0x0A, RDATAC = 0x10, SDATAC = 0x11, RREG = 0x20, WREG = 0x40, ADDRESS_BITS = 0x1F };
enum { SECOND_CHIP_PPM = 400, MAX_COMMAND_HERTZ = 4096000, SETTLING_PERIODS = 4, SETTLING_EXTRA_NS = 4394 };
enum { RATE_BITS = 0x07, BIAS_ON = 0x04, COMPARATORS_ON = 0x02, STATUS_MARK = 0xC00000 };
#define FASTEST_PERIOD_PS 62500000LL
#define MILLION 1000000

struct ads1299 fakepi_chips[CHIPS] = {
	{ .position = 0, .ready_pin = PIN_FIRST_READY },
	{ .position = 1, .ready_pin = PIN_SECOND_READY },
};

/* Seeded, so that a run repeats. */
static struct rnd_state dice;

/* The number of the newest result since START; -1 if there is none. */
s64 ads1299_result_at(const struct ads1299 *chip, s64 time_ns)
{
	if (!chip->converting || time_ns < chip->first_result_ns)
		return -1;
	return div64_s64((time_ns - chip->first_result_ns) * 1000, chip->period_ps);
}

static s64 interrupt_time(const struct ads1299 *chip, s64 result)
{
	s64 time_ns = chip->first_result_ns + div64_s64(result * chip->period_ps, 1000) + 1;

	if (late_us && prandom_u32_state(&dice) % 100 < late_percent)
		time_ns += prandom_u32_state(&dice) % (late_us * NSEC_PER_USEC);
	return time_ns;
}

/* Edges that come while an interrupt still waits are merged into it, as a real controller's are. */
static enum hrtimer_restart signal_ready(struct hrtimer *timer)
{
	struct ads1299 *chip = container_of(timer, struct ads1299, interrupt);

	if (!chip->converting)
		return HRTIMER_NORESTART;

	hrtimer_set_expires(timer, interrupt_time(chip, ads1299_result_at(chip, ktime_get_ns()) + 1));
	pins_pulse_low(chip->ready_pin);
	return HRTIMER_RESTART;
}

static void start(struct ads1299 *chip)
{
	s64 nominal_ps = FASTEST_PERIOD_PS << (chip->registers[CONFIG1] & RATE_BITS);

	if (chip->converting)
		return;

	hrtimer_cancel(&chip->interrupt);
	chip->period_ps = div64_s64(nominal_ps * MILLION, MILLION + clock_ppm + SECOND_CHIP_PPM * chip->position);
	chip->first_result_ns = ktime_get_ns() + div64_s64(SETTLING_PERIODS * chip->period_ps, 1000) + SETTLING_EXTRA_NS;
	chip->last_read = -1;
	chip->converting = true;
	hrtimer_start(&chip->interrupt, interrupt_time(chip, 0), HRTIMER_MODE_ABS_HARD);
}

void ads1299_reset(struct ads1299 *chip)
{
	static const u8 at_reset[REGISTERS] = { 0x3E, 0x96, 0xC0, 0x60, 0x00, [CH1SET ... CH1SET + CHANNELS - 1] = 0x61, [GPIO] = 0x0F };

	memcpy(chip->registers, at_reset, REGISTERS);
	chip->converting = false;
	chip->continuous = true;
}

static void make_frame(const struct ads1299 *chip, s64 result, u8 *frame)
{
	u8 off = chip->registers[CONFIG4] & COMPARATORS_ON ? electrodes_off() & chip->registers[LOFF_SENSP] : 0;

	put_unaligned_be24(STATUS_MARK | off << 12 | chip->registers[GPIO] >> 4, frame);
	for (int channel = 0; channel < CHANNELS; channel++)
		put_unaligned_be24(electrodes_code(chip, result, channel), frame + 3 + 3 * channel);
}

/* A result is shifted out once. One that arrives during the read takes over half-way, and leaves the status word valid. */
static void shift_out(struct ads1299 *chip, u8 *received, int length, u32 hertz)
{
	s64 now = ktime_get_ns();
	s64 first = ads1299_result_at(chip, now);
	s64 last = ads1299_result_at(chip, now + div_u64((u64)length * BITS_PER_BYTE * NSEC_PER_SEC, hertz));
	u8 frame[FRAME_BYTES] = {}, next[FRAME_BYTES];

	if (first > chip->last_read)
		make_frame(chip, first, frame);
	chip->last_read = first;
	if (last != first && length >= FRAME_BYTES) {
		make_frame(chip, last, next);
		memcpy(frame + FRAME_BYTES / 2, next + FRAME_BYTES / 2, FRAME_BYTES - FRAME_BYTES / 2);
		chip->torn_frames++;
	}
	memcpy(received, frame, min_t(int, length, FRAME_BYTES));
}

static void access_registers(struct ads1299 *chip, const u8 *sent, u8 *received, int length)
{
	int first = sent[0] & ADDRESS_BITS;
	int count = length < 2 ? 0 : (sent[1] & ADDRESS_BITS) + 1;

	if (chip->continuous || length != 2 + count || first + count > REGISTERS) {
		chip->violations++;
		return;
	}

	for (int i = 0; i < count; i++) {
		int address = first + i;

		if (sent[0] < WREG)
			received[2 + i] = chip->registers[address];
		else if (address != 0 && address != LOFF_STATP && address != LOFF_STATN)
			chip->registers[address] = sent[2 + i];
	}
}

/* One pulse of chip select, which holds one command or none. */
void ads1299_transfer(struct ads1299 *chip, const u8 *sent, u8 *received, int length, u32 hertz)
{
	if (chip->continuous && chip->converting)
		shift_out(chip, received, length, hertz);
	if (sent[0] && hertz > MAX_COMMAND_HERTZ)
		chip->violations++;

	switch (sent[0]) {
	case RESET:
		ads1299_reset(chip);
		break;
	case START:
		start(chip);
		break;
	case STOP:
		chip->converting = false;
		break;
	case RDATAC:
	case SDATAC:
		chip->continuous = sent[0] == RDATAC;
		break;
	case RREG ... WREG + ADDRESS_BITS:
		access_registers(chip, sent, received, length);
		break;
	}
}

void ads1299_show(struct seq_file *out)
{
	seq_puts(out, "\"chips\":[");
	for (int i = 0; i < CHIPS; i++) {
		const struct ads1299 *chip = &fakepi_chips[i];
		bool has_current = chip->registers[LOFF_SENSP] || (chip->registers[CONFIG3] & BIAS_ON);

		seq_printf(out, "%s{\"parked\":%s,\"tornFrames\":%u,\"violations\":%u}", i ? "," : "",
			   chip->converting || has_current ? "false" : "true", chip->torn_frames, chip->violations);
	}
	seq_puts(out, "]");
}

void ads1299_power_on(void)
{
	prandom_seed_state(&dice, 1);
	for (int i = 0; i < CHIPS; i++) {
		ads1299_reset(&fakepi_chips[i]);
		hrtimer_init(&fakepi_chips[i].interrupt, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
		fakepi_chips[i].interrupt.function = signal_ready;
	}
}

void ads1299_power_off(void)
{
	for (int i = 0; i < CHIPS; i++)
		hrtimer_cancel(&fakepi_chips[i].interrupt);
}
