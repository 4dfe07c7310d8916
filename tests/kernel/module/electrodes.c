// SPDX-License-Identifier: MIT OR GPL-2.0
/* The analog side: synthetic voltages, in nanovolts and whole numbers, since a kernel has no floating point. */
#include <linux/fixp-arith.h>
#include <linux/fs.h>
#include <linux/module.h>
#include "fakepi.h"

static bool counter;
module_param(counter, bool, 0644);
MODULE_PARM_DESC(counter, "Every input carries 64 times the result's number, with alternating sign, which shows slips and torn frames");

static unsigned int tone_hz = 10;
module_param(tone_hz, uint, 0644);
MODULE_PARM_DESC(tone_hz, "The frequency of a 10 uV sine on every electrode, over 5 uV of noise");

static unsigned int kiloohms = 10;
module_param(kiloohms, uint, 0644);
MODULE_PARM_DESC(kiloohms, "The first electrode's impedance. Each further one has 5 more");

static unsigned char off, flat;
module_param(off, byte, 0644);
MODULE_PARM_DESC(off, "The electrodes that have come off, a bit each");
module_param(flat, byte, 0644);
MODULE_PARM_DESC(flat, "The inputs that do not move, a bit each");

enum { POWERED_DOWN = 0x80, SOURCE_BITS = 0x07, FROM_ELECTRODE = 0, FROM_TEST_SIGNAL = 5, REFERENCE_ON = 0x80 };
enum { RATE_BITS = 0x07, SLOWEST_RATE = 6, LEAD_OFF_BITS = 0x03, LEAD_OFF_AT_31_HZ = 2, TEST_IS_FAST = 0x01, TEST_IS_DOUBLE = 0x04 };
enum { MAX_CODE = 0x7FFFFF, COUNTER_STEP = 64, COUNTER_BITS = 0xFFFF, MAX_WAVE_FRAMES = 60 * 250 };
enum { MASTER_HERTZ = 2048000, EXCITATION_TICKS = 65536, TEST_HALF_PERIOD_TICKS = 1 << 20 };
enum { TONE_NV = 10000, BACKGROUND_NV = 5000, TEST_NV = 1875000, SERIES_KILOOHMS = 5, KILOOHMS_STEP = 5 };
#define REFERENCE_NV 4500000000LL

/* By the GAIN bits: the gain, and the datasheet's noise at 250 Hz. */
static const int gains[] = { 1, 2, 4, 6, 8, 12, 24, 24 };
static const int noise_nv[] = { 1080, 570, 310, 230, 200, 160, 140, 140 };

/* Frames of nanovolts, which take the place of the tone and its noise. */
static s32 wave[MAX_WAVE_FRAMES][CHANNELS];
static size_t wave_frames;

ssize_t electrodes_write_wave(struct file *file, const char __user *bytes, size_t length, loff_t *offset)
{
	ssize_t written = simple_write_to_buffer(wave, sizeof(wave), offset, bytes, length);

	wave_frames = *offset / sizeof(wave[0]);
	return written ?: -ENOSPC;
}

/* Noise of this deviation that depends only on the key: four uniform parts of its SplitMix64 hash, summed. */
static s64 noise(u64 key, s64 deviation)
{
	const s64 mean = 2 * U16_MAX, sum_deviation = 37837;
	u64 bits = (key + 1) * 0x9E3779B97F4A7C15ULL;
	s64 sum = 0;

	bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9ULL;
	bits = (bits ^ bits >> 27) * 0x94D049BB133111EBULL;
	for (bits ^= bits >> 31; bits; bits >>= 16)
		sum += bits & U16_MAX;
	return (sum - mean) * deviation / sum_deviation;
}

static s64 sine(s64 amplitude, s64 phase, s64 whole_turn)
{
	return amplitude * fixp_sin32(phase % whole_turn * 360 / whole_turn) >> 31;
}

/* A square current of 6 nA has a fundamental of 4/pi times that, of which the chip's filter passes 92.5 % at 250 Hz. */
static s64 excitation(const struct ads1299 *chip, s64 ticks, int channel)
{
	s64 ohms = 1000 * (SERIES_KILOOHMS + kiloohms + KILOOHMS_STEP * channel);
	int passed_permille = (chip->registers[CONFIG1] & RATE_BITS) == SLOWEST_RATE ? 925 : 990;

	if ((chip->registers[LOFF] & LEAD_OFF_BITS) != LEAD_OFF_AT_31_HZ || !(chip->registers[LOFF_SENSP] & BIT(channel)))
		return 0;
	return sine(6 * ohms * 1273 / 1000 * passed_permille / 1000, ticks, EXCITATION_TICKS);
}

static s64 test_signal(const struct ads1299 *chip, s64 ticks)
{
	u8 settings = chip->registers[CONFIG2];
	s64 half_period = settings & TEST_IS_FAST ? TEST_HALF_PERIOD_TICKS / 2 : TEST_HALF_PERIOD_TICKS;
	s64 level = settings & TEST_IS_DOUBLE ? 2 * TEST_NV : TEST_NV;

	return ticks / half_period % 2 ? -level : level;
}

u8 electrodes_off(void)
{
	return off;
}

s32 electrodes_code(const struct ads1299 *chip, s64 result, int channel)
{
	u8 settings = chip->registers[CH1SET + channel];
	int gain_bits = settings >> 4 & 7, rate_bits = chip->registers[CONFIG1] & RATE_BITS;
	s64 ticks = result * (128 << rate_bits);
	u64 key = (result * CHIPS + chip->position) * CHANNELS + channel;
	s64 nanovolts = 0;

	if ((settings & POWERED_DOWN) || !(chip->registers[CONFIG3] & REFERENCE_ON))
		return 0;

	switch (settings & SOURCE_BITS) {
	case FROM_TEST_SIGNAL:
		nanovolts = test_signal(chip, ticks);
		break;
	case FROM_ELECTRODE:
		if (counter)
			return (channel % 2 ? -COUNTER_STEP : COUNTER_STEP) * (result & COUNTER_BITS);
		if ((off | flat) & BIT(channel))
			return off & BIT(channel) ? MAX_CODE : 0;
		if (wave_frames)
			nanovolts = wave[result % wave_frames][channel];
		else
			nanovolts = noise(~key, BACKGROUND_NV) + sine(TONE_NV, ticks * tone_hz, MASTER_HERTZ);
		nanovolts += excitation(chip, ticks, channel);
		break;
	}

	/* The chip's own noise grows with the root of the rate. */
	nanovolts += noise(key, noise_nv[gain_bits] * int_sqrt(100 << (SLOWEST_RATE - rate_bits)) / 10);
	return clamp_t(s64, nanovolts * gains[gain_bits] * (MAX_CODE + 1) / REFERENCE_NV, -MAX_CODE - 1, MAX_CODE);
}
