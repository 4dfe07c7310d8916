// SPDX-License-Identifier: MIT OR GPL-2.0
/* A GPIO controller with a Pi 4's label and edge interrupts. It keeps a list of each change of level. */
#include <linux/gpio/driver.h>
#include <linux/irq.h>
#include <linux/module.h>
#include <linux/pinctrl/pinconf-generic.h>
#include "fakepi.h"

static bool strict_gpiod;
module_param(strict_gpiod, bool, 0644);
MODULE_PARM_DESC(strict_gpiod, "A freed output becomes an input. Otherwise it keeps its level, as on a Pi");

enum { PINS = 58, MAX_CHANGES = 4096, FLOATING = -1, PIN_CE1 = 7, PIN_CE0 = 8 };

static struct pin {
	bool is_output, is_claimed, is_unmasked;
	int output, outside, pull;
	unsigned int edges;
} pins[PINS];

static struct change {
	s64 time_ns, result;
	int pin, level;
} changes[MAX_CHANGES];

static int change_count;
static struct gpio_chip __rcu *controller;
static DEFINE_RAW_SPINLOCK(lock);

static int level_of(int number)
{
	const struct pin *pin = &pins[number];

	if (pin->is_output)
		return pin->output;
	return pin->outside == FLOATING ? pin->pull : pin->outside;
}

/* Lists the pin's level if it is no longer `before`, and says whether that is so. Call it with the lock held. */
static bool note_change(int number, int before)
{
	s64 now = ktime_get_ns();
	int level = level_of(number);

	/* The second chip's select moves with every frame, and would fill the list. */
	if (level != before && number != PIN_SECOND_SELECT && change_count < MAX_CHANGES)
		changes[change_count++] = (struct change){ now, ads1299_result_at(&fakepi_chips[0], now), number, level };
	return level != before;
}

static void interrupt(int number, unsigned int edge)
{
	guard(rcu)();
	struct gpio_chip *chip = rcu_dereference(controller);

	if (chip && pins[number].is_unmasked && (pins[number].edges & edge))
		generic_handle_domain_irq_safe(chip->irq.domain, number);
}

static void configure(int number, bool is_output, int output)
{
	guard(raw_spinlock_irqsave)(&lock);
	int before = level_of(number);

	pins[number].is_output = is_output;
	pins[number].output = !!output;
	note_change(number, before);
}

bool pins_is_driven_low(int number)
{
	return pins[number].is_output && !pins[number].output;
}

void pins_pulse_low(int number)
{
	interrupt(number, IRQ_TYPE_EDGE_FALLING);
}

int pins_drive(int number, int level)
{
	bool has_changed;

	if (number < 0 || number >= PINS || level < FLOATING || level > 1)
		return -EINVAL;

	scoped_guard(raw_spinlock_irqsave, &lock) {
		int before = level_of(number);

		pins[number].outside = level;
		has_changed = note_change(number, before);
	}
	if (has_changed)
		interrupt(number, level_of(number) ? IRQ_TYPE_EDGE_RISING : IRQ_TYPE_EDGE_FALLING);
	return 0;
}

void pins_forget(void)
{
	change_count = 0;
}

static void show_pins_that(struct seq_file *out, const char *name, bool (*holds)(int number))
{
	const char *comma = "";

	seq_printf(out, "\"%s\":[", name);
	for (int number = 0; number < PINS; number++) {
		if (holds(number)) {
			seq_printf(out, "%s%d", comma, number);
			comma = ",";
		}
	}
	seq_puts(out, "],\n");
}

static bool is_driven_high(int number)
{
	return pins[number].is_output && pins[number].output;
}

static bool is_claimed(int number)
{
	return pins[number].is_claimed;
}

void pins_show(struct seq_file *out)
{
	show_pins_that(out, "high", is_driven_high);
	show_pins_that(out, "claimed", is_claimed);
	seq_puts(out, "\"changes\":[");
	for (int i = 0; i < change_count; i++)
		seq_printf(out, "%s\n{\"ns\":%lld,\"sample\":%lld,\"pin\":%d,\"level\":%d}", i ? "," : "",
			   changes[i].time_ns, changes[i].result, changes[i].pin, changes[i].level);
	seq_puts(out, "]");
}

static int claim(struct gpio_chip *chip, unsigned int number)
{
	if (number == PIN_CE0 || number == PIN_CE1)
		return -EBUSY;
	pins[number].is_claimed = true;
	return 0;
}

static void release(struct gpio_chip *chip, unsigned int number)
{
	pins[number].is_claimed = false;
	if (strict_gpiod)
		configure(number, false, 0);
}

static int get_level(struct gpio_chip *chip, unsigned int number)
{
	return level_of(number);
}

static void set_level(struct gpio_chip *chip, unsigned int number, int level)
{
	configure(number, pins[number].is_output, level);
}

static int get_direction(struct gpio_chip *chip, unsigned int number)
{
	return pins[number].is_output ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int make_input(struct gpio_chip *chip, unsigned int number)
{
	configure(number, false, 0);
	return 0;
}

static int make_output(struct gpio_chip *chip, unsigned int number, int level)
{
	configure(number, true, level);
	return 0;
}

static int set_pull(struct gpio_chip *chip, unsigned int number, unsigned long config)
{
	enum pin_config_param wanted = pinconf_to_config_param(config);

	if (wanted != PIN_CONFIG_BIAS_PULL_UP && wanted != PIN_CONFIG_BIAS_PULL_DOWN && wanted != PIN_CONFIG_BIAS_DISABLE)
		return -ENOTSUPP;
	pins[number].pull = wanted == PIN_CONFIG_BIAS_PULL_UP;
	return 0;
}

static void acknowledge(struct irq_data *line)
{
}

static void mask(struct irq_data *line)
{
	pins[line->hwirq].is_unmasked = false;
	gpiochip_disable_irq(irq_data_get_irq_chip_data(line), line->hwirq);
}

static void unmask(struct irq_data *line)
{
	gpiochip_enable_irq(irq_data_get_irq_chip_data(line), line->hwirq);
	pins[line->hwirq].is_unmasked = true;
}

static int set_edges(struct irq_data *line, unsigned int edges)
{
	pins[line->hwirq].edges = edges;
	return 0;
}

static const struct irq_chip interrupts = {
	.name = "fakepi",
	.irq_ack = acknowledge,
	.irq_mask = mask,
	.irq_unmask = unmask,
	.irq_set_type = set_edges,
	.flags = IRQCHIP_IMMUTABLE,
	GPIOCHIP_IRQ_RESOURCE_HELPERS,
};

static int add_controller(struct platform_device *device)
{
	struct gpio_chip *chip = devm_kzalloc(&device->dev, sizeof(*chip), GFP_KERNEL);
	int error;

	if (!chip)
		return -ENOMEM;

	for (int number = 0; number < PINS; number++)
		pins[number] = (struct pin){ .outside = FLOATING };
	*chip = (struct gpio_chip){
		.label = "pinctrl-bcm2711",
		.parent = &device->dev,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = PINS,
		.request = claim,
		.free = release,
		.get = get_level,
		.set = set_level,
		.get_direction = get_direction,
		.direction_input = make_input,
		.direction_output = make_output,
		.set_config = set_pull,
		.irq.handler = handle_edge_irq,
	};
	gpio_irq_chip_set_chip(&chip->irq, &interrupts);
	error = devm_gpiochip_add_data(&device->dev, chip, NULL);
	if (!error)
		rcu_assign_pointer(controller, chip);
	return error;
}

static void remove_controller(struct platform_device *device)
{
	RCU_INIT_POINTER(controller, NULL);
	synchronize_rcu();
}

struct platform_driver pins_driver = {
	.driver.name = "fakepi-gpio",
	.probe = add_controller,
	.remove = remove_controller,
};
