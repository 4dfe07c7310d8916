// SPDX-License-Identifier: MIT OR GPL-2.0
/*
 * Reading /proc/fakepi gives the chips, the pins and each change of a pin, as JSON. It takes these lines:
 *
 *   PIN LEVEL   drives an input to 0 or 1; -1 lets go of it
 *   brown-out   makes the chips forget their settings
 *   forget      empties the list of changes
 *
 * /proc/fakepi_wave takes a signal for the electrodes to play in a loop: frames of eight 32-bit numbers of nanovolts.
 */
#include <linux/module.h>
#include <linux/proc_fs.h>
#include "fakepi.h"

static struct platform_device *pins_device, *bus_device;

static int show_state(struct seq_file *out, void *unused)
{
	seq_puts(out, "{");
	ads1299_show(out);
	seq_puts(out, ",\n");
	pins_show(out);
	seq_puts(out, "}\n");
	return 0;
}

static int open_state(struct inode *inode, struct file *file)
{
	return single_open(file, show_state, NULL);
}

static int obey(const char *line)
{
	int pin, level;

	if (sscanf(line, "%d %d", &pin, &level) == 2)
		return pins_drive(pin, level);

	if (sysfs_streq(line, "forget")) {
		pins_forget();
		return 0;
	}

	if (sysfs_streq(line, "brown-out")) {
		for (int i = 0; i < CHIPS; i++)
			ads1299_reset(&fakepi_chips[i]);
		return 0;
	}

	return -EINVAL;
}

static ssize_t write_line(struct file *file, const char __user *text, size_t length, loff_t *offset)
{
	char line[32] = {};

	if (copy_from_user(line, text, min(length, sizeof(line) - 1)))
		return -EFAULT;
	return obey(line) ?: length;
}

static const struct proc_ops state_file = {
	.proc_open = open_state,
	.proc_read = seq_read,
	.proc_write = write_line,
	.proc_release = single_release,
};

static const struct proc_ops wave_file = { .proc_write = electrodes_write_wave };

static struct platform_driver *const drivers[] = { &pins_driver, &bus_driver };

/* Each controller is a device with a driver, so that a test can take it away through sysfs. */
static int __init fakepi_load(void)
{
	int error = platform_register_drivers(drivers, ARRAY_SIZE(drivers));

	if (error)
		return error;

	ads1299_power_on();
	pins_device = platform_device_register_simple(pins_driver.driver.name, PLATFORM_DEVID_NONE, NULL, 0);
	bus_device = platform_device_register_simple(bus_driver.driver.name, PLATFORM_DEVID_NONE, NULL, 0);
	proc_create("fakepi", 0644, NULL, &state_file);
	proc_create("fakepi_wave", 0200, NULL, &wave_file);
	return 0;
}

static void __exit fakepi_unload(void)
{
	remove_proc_entry("fakepi", NULL);
	remove_proc_entry("fakepi_wave", NULL);
	platform_device_unregister(bus_device);
	ads1299_power_off();
	platform_device_unregister(pins_device);
	platform_unregister_drivers(drivers, ARRAY_SIZE(drivers));
}

module_init(fakepi_load);
module_exit(fakepi_unload);
MODULE_LICENSE("Dual MIT/GPL");
MODULE_DESCRIPTION("A Raspberry Pi's header with a PiEEG on it, for tests");
