// SPDX-License-Identifier: GPL-2.0-only
/* A board's GPIO lines and rails. */

#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>

#include "board.h"

static bool operation_fails(struct vbus_board *board, unsigned int signal)
{
	u32 *knob = board->knob;

	if (!(knob[VBUS_FAIL_SIGNALS] & BIT(signal)) || !knob[VBUS_FAIL_COUNT])
		return false;
	if (knob[VBUS_FAIL_SKIP]) {
		knob[VBUS_FAIL_SKIP]--;
		return false;
	}
	knob[VBUS_FAIL_COUNT]--;
	return true;
}

static int set_signal(struct vbus_board *board, unsigned int signal, bool level)
{
	struct vbus_event event = { .type = VBUS_EVENT_SIGNAL, .target = signal, .value = level };
	int ret = 0;

	mutex_lock(&board->lock);
	if (operation_fails(board, signal)) {
		ret = -EIO;
	} else if (board->level[signal] != level) {
		board->level[signal] = level;
		/* Each SPI transfer carries the level of D/C. */
		if (signal != VBUS_DC)
			vbus_record(board, &event, NULL);
	}
	mutex_unlock(&board->lock);

	return ret;
}

static int line_set(struct gpio_chip *chip, unsigned int line, int level)
{
	return set_signal(gpiochip_get_data(chip), line, level);
}

static void line_set_quietly(struct gpio_chip *chip, unsigned int line, int level)
{
	line_set(chip, line, level);
}

static int line_get(struct gpio_chip *chip, unsigned int line)
{
	struct vbus_board *board = gpiochip_get_data(chip);

	return board->level[line];
}

static int line_get_direction(struct gpio_chip *chip, unsigned int line)
{
	return GPIO_LINE_DIRECTION_OUT;
}

int vbus_add_gpio(struct vbus_board *board)
{
	struct gpio_chip *chip = devm_kzalloc(board->dev, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return -ENOMEM;
	chip->label = dev_name(board->dev);
	chip->parent = board->dev;
	chip->owner = THIS_MODULE;
	chip->base = -1;
	chip->ngpio = VBUS_DC + 1;
	/* As on an expander, so that a driver that takes no account of it gets a warning. */
	chip->can_sleep = true;
	chip->get = line_get;
	chip->get_direction = line_get_direction;
	chip->direction_output = line_set;
	/* Older kernels have no way to report that setting a line failed. */
	chip->set = __builtin_choose_expr(__same_type(chip->set, &line_set),
					  line_set, line_set_quietly);

	return devm_gpiochip_add_data(board->dev, chip, board);
}

static int rail_enable(struct regulator_dev *rail)
{
	return set_signal(rdev_get_drvdata(rail), rdev_get_id(rail), true);
}

static int rail_disable(struct regulator_dev *rail)
{
	return set_signal(rdev_get_drvdata(rail), rdev_get_id(rail), false);
}

static int rail_is_enabled(struct regulator_dev *rail)
{
	struct vbus_board *board = rdev_get_drvdata(rail);

	return board->level[rdev_get_id(rail)];
}

static const struct regulator_ops rail_ops = {
	.enable = rail_enable,
	.disable = rail_disable,
	.is_enabled = rail_is_enabled,
};

#define RAIL(signal, label) \
	{ .id = signal, .name = label, .ops = &rail_ops, .owner = THIS_MODULE }

/*
 * A driver that asks for a supply that its device lacks gets any regulator of
 * that name. One is named so, to catch it.
 */
static const struct regulator_desc rails[] = {
	RAIL(VBUS_VDD, "vbus-vdd"),
	RAIL(VBUS_VBAT, "vbat"),
	RAIL(VBUS_VCC, "vbus-vcc"),
};

int vbus_add_rails(struct vbus_board *board)
{
	static const struct regulator_init_data switchable = {
		.constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS,
	};
	struct regulator_config config = {
		.dev = board->dev,
		.init_data = &switchable,
		.driver_data = board,
	};
	unsigned int i;
	int ret = 0;

	for (i = 0; i < ARRAY_SIZE(rails) && !ret; i++) {
		config.of_node = of_find_node_by_phandle(vbus_phandle(board->slot, rails[i].id));
		ret = PTR_ERR_OR_ZERO(devm_regulator_register(board->dev, &rails[i], &config));
		of_node_put(config.of_node);
	}
	return ret;
}
