// SPDX-License-Identifier: MIT OR GPL-2.0
/* SPI bus 0 with spidev on both chip selects. The first chip is on select 0; the second listens while GPIO 19 is low. */
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/spi/spi.h>
#include "fakepi.h"

static int failing_transfers;
module_param(failing_transfers, int, 0644);
MODULE_PARM_DESC(failing_transfers, "So many of the next transfers time out");

enum { SELECTS = 2, MAX_HERTZ = 125000000 };

/* A Pi's controller polls for a transfer that is shorter than this, and sleeps for a longer one. */
#define POLLING_LIMIT_NS (30 * NSEC_PER_USEC)

static void take_time(u64 duration_ns)
{
	if (duration_ns < POLLING_LIMIT_NS)
		ndelay(duration_ns);
	else
		usleep_range(duration_ns / NSEC_PER_USEC, duration_ns / NSEC_PER_USEC + 1);
}

static void exchange(struct ads1299 *chip, struct spi_device *device, struct spi_transfer *transfer)
{
	if ((device->mode & SPI_MODE_USER_MASK) != SPI_MODE_1 || !transfer->tx_buf || !transfer->rx_buf)
		chip->violations++;
	else
		ads1299_transfer(chip, transfer->tx_buf, transfer->rx_buf, transfer->len, transfer->speed_hz);
}

static int transfer_one(struct spi_controller *controller, struct spi_device *device, struct spi_transfer *transfer)
{
	if (failing_transfers > 0) {
		failing_transfers--;
		return -ETIMEDOUT;
	}

	if (transfer->rx_buf)
		memset(transfer->rx_buf, 0, transfer->len);
	if (spi_get_chipselect(device, 0) == 0)
		exchange(&fakepi_chips[0], device, transfer);
	if (pins_is_driven_low(PIN_SECOND_SELECT))
		exchange(&fakepi_chips[1], device, transfer);
	take_time(div_u64((u64)transfer->len * BITS_PER_BYTE * NSEC_PER_SEC, transfer->speed_hz));
	return 0;
}

static int add_controller(struct platform_device *device)
{
	struct spi_controller *controller = devm_spi_alloc_host(&device->dev, 0);
	int error;

	if (!controller)
		return -ENOMEM;

	controller->bus_num = 0;
	controller->num_chipselect = SELECTS;
	controller->max_speed_hz = MAX_HERTZ;
	controller->mode_bits = SPI_CPOL | SPI_CPHA | SPI_CS_HIGH | SPI_NO_CS | SPI_3WIRE;
	controller->bits_per_word_mask = SPI_BPW_MASK(8);
	controller->transfer_one = transfer_one;
	error = devm_spi_register_controller(&device->dev, controller);
	for (int select = 0; !error && select < SELECTS; select++) {
		/* spidev binds only to the parts that it lists, and this is one. */
		struct spi_board_info part = { .modalias = "dh2228fv", .max_speed_hz = MAX_HERTZ, .chip_select = select };

		error = spi_new_device(controller, &part) ? 0 : -ENODEV;
	}
	return error;
}

struct platform_driver bus_driver = {
	.driver.name = "fakepi-spi",
	.probe = add_controller,
};
