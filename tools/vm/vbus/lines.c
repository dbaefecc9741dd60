// SPDX-License-Identifier: GPL-2.0-only
/* A board's GPIO lines and rails. */

#include <linux/gpio/driver.h>
#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>

#include "board.h"

/* After RES# and D/C comes a push button. Writing 1 to the device's "button" holds it down. */
#define BUTTON_LINE	(VBUS_DC + 1)

struct lines {
	struct gpio_chip chip;
	struct device_attribute button_file;
	bool pressed;
};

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
	if (line == BUTTON_LINE)
		return -EINVAL;

	return set_signal(gpiochip_get_data(chip), line, level);
}

static void line_set_quietly(struct gpio_chip *chip, unsigned int line, int level)
{
	line_set(chip, line, level);
}

static int line_get(struct gpio_chip *chip, unsigned int line)
{
	struct vbus_board *board = gpiochip_get_data(chip);

	if (line == BUTTON_LINE)
		return !container_of(chip, struct lines, chip)->pressed;

	return board->level[line];
}

static int line_get_direction(struct gpio_chip *chip, unsigned int line)
{
	return line == BUTTON_LINE ? GPIO_LINE_DIRECTION_IN : GPIO_LINE_DIRECTION_OUT;
}

#ifdef CONFIG_GPIOLIB_IRQCHIP
static ssize_t button_store(struct device *dev, struct device_attribute *file, const char *text,
			    size_t size)
{
	struct lines *lines = container_of(file, struct lines, button_file);
	unsigned int irq = irq_find_mapping(lines->chip.irq.domain, BUTTON_LINE);

	if (kstrtobool(text, &lines->pressed))
		return -EINVAL;
	if (irq)
		handle_nested_irq(irq);

	return size;
}

/* Nothing interrupts unless a test asks for it, so there is nothing to mask. */
static void button_mask(struct irq_data *data)
{
}

static void remove_button(void *data)
{
	struct lines *lines = data;

	device_remove_file(lines->chip.parent, &lines->button_file);
}

static int add_button(struct device *dev, struct lines *lines)
{
	static const struct irq_chip irq_chip = {
		.name = "vbus-button",
		.irq_mask = button_mask,
		.irq_unmask = button_mask,
		.flags = IRQCHIP_IMMUTABLE,
	};

	gpio_irq_chip_set_chip(&lines->chip.irq, &irq_chip);
	lines->chip.irq.handler = handle_simple_irq;
	lines->chip.irq.threaded = true;
	lines->button_file = (struct device_attribute)__ATTR_WO(button);
	sysfs_attr_init(&lines->button_file.attr);

	return device_create_file(dev, &lines->button_file) ?:
	       devm_add_action_or_reset(dev, remove_button, lines);
}
#else
static int add_button(struct device *dev, struct lines *lines)
{
	return 0;
}
#endif

int vbus_add_gpio(struct vbus_board *board)
{
	struct lines *lines = devm_kzalloc(board->dev, sizeof(*lines), GFP_KERNEL);
	struct gpio_chip *chip;

	if (!lines)
		return -ENOMEM;
	chip = &lines->chip;
	chip->label = dev_name(board->dev);
	chip->parent = board->dev;
	chip->owner = THIS_MODULE;
	chip->base = -1;
	chip->ngpio = BUTTON_LINE + 1;
	/* As on an expander, so that a driver that takes no account of it gets a warning. */
	chip->can_sleep = true;
	chip->get = line_get;
	chip->get_direction = line_get_direction;
	chip->direction_output = line_set;
	/* Older kernels have no way to report that setting a line failed. */
	chip->set = __builtin_choose_expr(__same_type(chip->set, &line_set),
					  line_set, line_set_quietly);

	return add_button(board->dev, lines) ?: devm_gpiochip_add_data(board->dev, chip, board);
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
