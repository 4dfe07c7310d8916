/* SPDX-License-Identifier: MIT OR GPL-2.0 */
/*
 * A Raspberry Pi's header with a PiEEG or PiEEG-16 on it, for a virtual machine. Programs reach it through the kernel's own spidev
 * and GPIO character device. The chip follows the same reading of the datasheet as Edge's driver, so this tests Linux's interfaces
 * and not the silicon.
 *
 *   main.c        loading, and /proc/fakepi
 *   pins.c        the GPIO controller and its interrupts
 *   bus.c         the SPI controller
 *   ads1299.c     the chip's commands and timing
 *   electrodes.c  what the chip measures
 *
 * Each file declares its own controls as module parameters, which can be written in /sys/module/fakepi/parameters.
 */
#ifndef FAKEPI_H
#define FAKEPI_H

#include <linux/hrtimer.h>
#include <linux/platform_device.h>
#include <linux/seq_file.h>

enum { CHIPS = 2, CHANNELS = 8, FRAME_BYTES = 3 + 3 * CHANNELS };
enum { PIN_SECOND_READY = 13, PIN_SECOND_SELECT = 19, PIN_FIRST_READY = 26 };
enum { CONFIG1 = 1, CONFIG2, CONFIG3, LOFF, CH1SET, LOFF_SENSP = 0x0F, LOFF_STATP = 0x12, LOFF_STATN, GPIO, CONFIG4 = 0x17, REGISTERS };

/* Which result a chip holds is a function of the time, so a timer that fires late is a late interrupt and not a slow chip. */
struct ads1299 {
	int position, ready_pin;
	u8 registers[REGISTERS];
	bool converting, continuous;
	s64 first_result_ns, period_ps, last_read;
	unsigned int torn_frames, violations;
	struct hrtimer interrupt;
};

extern struct ads1299 fakepi_chips[CHIPS];

void ads1299_power_on(void);
void ads1299_power_off(void);
void ads1299_reset(struct ads1299 *chip);
s64 ads1299_result_at(const struct ads1299 *chip, s64 time_ns);
void ads1299_transfer(struct ads1299 *chip, const u8 *sent, u8 *received, int length, u32 hertz);
void ads1299_show(struct seq_file *out);

s32 electrodes_code(const struct ads1299 *chip, s64 result, int channel);
u8 electrodes_off(void);
ssize_t electrodes_write_wave(struct file *file, const char __user *bytes, size_t length, loff_t *offset);

extern struct platform_driver pins_driver;
bool pins_is_driven_low(int pin);
void pins_pulse_low(int pin);
int pins_drive(int pin, int level);
void pins_forget(void);
void pins_show(struct seq_file *out);

extern struct platform_driver bus_driver;

#endif
