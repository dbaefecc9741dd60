// SPDX-License-Identifier: GPL-2.0-only
/* The life of a board, and the file through which a test sees it. */

#include <linux/delay.h>
#include <linux/math64.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_fdt.h>
#include <linux/platform_device.h>
#include <linux/poll.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include "board.h"

#define QUEUE_SIZE	SZ_4M
/* The reader is not woken for each event: switching to it would distort the driver's timing. */
#define WAKE_LEVEL	SZ_64K

struct vbus_tree {
	struct list_head link;
	void *blob;
	void *memory;
	struct device_node *root;
};

static struct vbus_board *boards[VBUS_SLOTS];

/* A device that is held open outlives its board, and points into its tree: these are kept. */
static LIST_HEAD(trees);
static DEFINE_MUTEX(global_lock);

/* The caller holds board->lock. */
void vbus_record(struct vbus_board *board, struct vbus_event *event, const void *bytes)
{
	if (board->closing ||
	    WARN_ONCE(kfifo_avail(&board->events) < sizeof(*event) + event->length,
		      "events were lost: nothing reads them\n"))
		return;

	event->ns = ktime_get_ns();
	kfifo_in(&board->events, (const u8 *)event, sizeof(*event));
	if (event->length)
		kfifo_in(&board->events, bytes, event->length);
	if (board->wants_answer || kfifo_len(&board->events) >= WAKE_LEVEL)
		wake_up(&board->readable);
}

/* Records a transfer, as far as it gets. */
int vbus_send(struct vbus_board *board, struct vbus_event *event, const void *bytes,
	      unsigned int clocks, unsigned int hz)
{
	u32 *countdown = &board->knob[VBUS_FAIL_BYTE];
	int ret = 0;

	if (READ_ONCE(board->knob[VBUS_REAL_TIME_HZ]) && hz) {
		unsigned long us = div_u64((u64)clocks * USEC_PER_SEC, hz);

		usleep_range(us, us + 10);
	}

	mutex_lock(&board->lock);
	if (*countdown > event->length) {
		*countdown -= event->length;
	} else if (*countdown) {
		event->length = *countdown - 1;
		event->flags = VBUS_CUT;
		*countdown = 0;
		ret = -(int)board->knob[VBUS_FAIL_ERRNO];
	}
	vbus_record(board, event, bytes);
	mutex_unlock(&board->lock);

	return ret;
}

static void walk_tree(struct device_node *node, void (*action)(struct device_node *))
{
	struct device_node *child;

	for (child = node->child; child; child = child->sibling)
		walk_tree(child, action);
	action(node);
}

/* The function that reads a property's file is not exported, so it comes from the live tree. */
static int show_property(struct device_node *node, struct property *property)
{
	if (!of_root || !of_root->properties)
		return 0;

	property->attr = of_root->properties->attr;
	sysfs_bin_attr_init(&property->attr);
	property->attr.attr.name = property->name;
	property->attr.size = property->length;
	return sysfs_create_bin_file(&node->kobj, &property->attr);
}

/* A device's of_node link needs a target, in which udev and programs read its label. */
static int show_node(struct device_node *node, struct kobject *parent)
{
	struct property *property;
	struct device_node *child;
	int ret = kobject_add(&node->kobj, parent, "%s", node->full_name);

	for (property = node->properties; property && !ret; property = property->next)
		ret = show_property(node, property);
	for (child = node->child; child && !ret; child = child->sibling)
		ret = show_node(child, &node->kobj);
	return ret;
}

static void hide_node(struct device_node *node)
{
	kobject_del(&node->kobj);
}

static void hide_nodes(void *node)
{
	walk_tree(node, hide_node);
}

static void release_node(struct device_node *node)
{
	of_node_set_flag(node, OF_DETACHED);
	kobject_put(&node->kobj);
}

/* Returns the bus's node. It is not part of the live tree, which stock kernels cannot change. */
static struct device_node *add_tree(struct vbus_board *board)
{
	struct vbus_tree *tree = kzalloc(sizeof(*tree), GFP_KERNEL);
	struct device_node *bus;
	int ret;

	if (!tree)
		return ERR_PTR(-ENOMEM);

	tree->blob = memdup_user(u64_to_user_ptr(board->config.tree), board->config.tree_size);
	if (!IS_ERR(tree->blob))
		tree->memory = of_fdt_unflatten_tree(tree->blob, NULL, &tree->root);
	if (!tree->memory) {
		if (!IS_ERR(tree->blob))
			kfree(tree->blob);
		kfree(tree);
		return ERR_PTR(-EINVAL);
	}
	mutex_lock(&global_lock);
	list_add(&tree->link, &trees);
	mutex_unlock(&global_lock);

	bus = tree->root->child;
	if (!bus)
		return ERR_PTR(-EINVAL);
	ret = devm_add_action(board->dev, hide_nodes, bus) ?: show_node(bus, &board->dev->kobj);
	return ret ? ERR_PTR(ret) : bus;
}

/* Const only on the kernels that allow it. */
static typeof(*((struct device *)NULL)->bus) usb_bus = { .name = "usb" };
static const struct device_type usb_interface = { .name = "usb_interface" };
static bool have_usb_bus;

static void release_bridge(struct device *dev)
{
	kfree(dev);
}

static void remove_bridge(void *dev)
{
	device_unregister(dev);
}

/* Only for a guest with no real USB, whose bus would have the same name. */
static struct device *add_bridge(struct vbus_board *board)
{
	struct device *dev;
	int ret;

	mutex_lock(&global_lock);
	ret = have_usb_bus ? 0 : bus_register(&usb_bus);
	have_usb_bus = !ret;
	mutex_unlock(&global_lock);
	if (ret)
		return ERR_PTR(ret);

	dev = kzalloc(sizeof(*dev), GFP_KERNEL);
	if (!dev)
		return ERR_PTR(-ENOMEM);
	dev->parent = board->dev;
	dev->bus = &usb_bus;
	dev->type = &usb_interface;
	dev->release = release_bridge;
	dev_set_name(dev, "1-%u:1.0", board->slot + 1);
	ret = device_register(dev);
	if (ret) {
		put_device(dev);
		return ERR_PTR(ret);
	}
	ret = devm_add_action_or_reset(board->dev, remove_bridge, dev);
	return ret ? ERR_PTR(ret) : dev;
}

static int add_parts(struct vbus_board *board)
{
	struct device *parent = board->dev;
	struct device_node *node = add_tree(board);
	int ret;

	if (IS_ERR(node))
		return PTR_ERR(node);
	ret = vbus_add_rails(board);
	if (ret)
		return ret;
	if (board->config.behind_usb)
		parent = add_bridge(board);
	if (IS_ERR(parent))
		return PTR_ERR(parent);

	if (board->config.host >= VBUS_SPI_8BIT)
		return vbus_add_spi(board, parent, node);
	return vbus_add_i2c(board, parent, node);
}

static int attach(struct vbus_board *board, const void __user *config)
{
	int ret;

	if (board->host)
		return -EBUSY;
	if (copy_from_user(&board->config, config, sizeof(board->config)))
		return -EFAULT;
	if (!devres_open_group(board->dev, board, GFP_KERNEL))
		return -ENOMEM;

	ret = add_parts(board);
	if (ret < 0) {
		devres_release_group(board->dev, board);
		board->host = NULL;
	}
	return ret;
}

static void detach(struct vbus_board *board)
{
	if (board->host)
		devres_release_group(board->dev, board);
	board->host = NULL;
}

static int shut_down(struct device *dev, void *unused)
{
	device_lock(dev);
	if (dev->bus && dev->bus->shutdown)
		dev->bus->shutdown(dev);
	else if (dev->driver && dev->driver->shutdown)
		dev->driver->shutdown(dev);
	device_unlock(dev);
	return 0;
}

static long bus_ioctl(struct vbus_board *board, unsigned int cmd, void __user *arg)
{
	switch (cmd) {
	case VBUS_ATTACH:
		return attach(board, arg);
	case VBUS_DETACH:
		detach(board);
		return 0;
	case VBUS_SHUTDOWN:
		return board->host ? device_for_each_child(board->host, NULL, shut_down) : -ENODEV;
	}
	return -ENOTTY;
}

static long take_answer(struct vbus_board *board, const void __user *from)
{
	struct vbus_answer answer;

	if (copy_from_user(&answer, from, sizeof(answer)))
		return -EFAULT;

	mutex_lock(&board->lock);
	if (board->late_answers) {
		board->late_answers--;
	} else {
		board->answer = answer;
		board->wants_answer = false;
		complete(&board->answered);
	}
	mutex_unlock(&board->lock);
	return 0;
}

static long vbus_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	struct vbus_board *board = file->private_data;
	void __user *pointer = (void __user *)arg;
	struct vbus_setting setting;
	long ret;

	switch (cmd) {
	case VBUS_GET_SLOT:
		return board->slot;
	case VBUS_GET:
		return arg < VBUS_KNOBS ? (long)READ_ONCE(board->knob[arg]) : -EINVAL;
	case VBUS_SET:
		if (copy_from_user(&setting, pointer, sizeof(setting)))
			return -EFAULT;
		if (setting.knob >= VBUS_KNOBS)
			return -EINVAL;
		mutex_lock(&board->lock);
		board->knob[setting.knob] = setting.value;
		mutex_unlock(&board->lock);
		return 0;
	case VBUS_ANSWER:
		return take_answer(board, pointer);
	}

	mutex_lock(&board->attach_lock);
	ret = bus_ioctl(board, cmd, pointer);
	mutex_unlock(&board->attach_lock);
	return ret;
}

/* Never blocks. One thread at a time may read. */
static ssize_t vbus_read(struct file *file, char __user *buffer, size_t size, loff_t *position)
{
	struct vbus_board *board = file->private_data;
	unsigned int copied;
	int ret = kfifo_to_user(&board->events, buffer, size, &copied);

	return ret ? ret : (ssize_t)copied;
}

static __poll_t vbus_poll(struct file *file, poll_table *wait)
{
	struct vbus_board *board = file->private_data;
	unsigned int level;

	poll_wait(file, &board->readable, wait);
	level = READ_ONCE(board->wants_answer) ? 1 : WAKE_LEVEL;
	return kfifo_len(&board->events) >= level ? EPOLLIN : 0;
}

static int vbus_open(struct inode *inode, struct file *file)
{
	unsigned int i;

	for (i = 0; i < VBUS_SLOTS; i++) {
		struct vbus_board *board = boards[i];

		if (!board || atomic_xchg(&board->open, 1))
			continue;

		mutex_lock(&board->lock);
		memset(board->knob, 0, sizeof(board->knob));
		memset(board->level, 0, sizeof(board->level));
		board->knob[VBUS_FAIL_ERRNO] = EIO;
		board->level[VBUS_RESET] = true;	/* pulled up */
		board->closing = false;
		board->late_answers = 0;
		kfifo_reset(&board->events);
		mutex_unlock(&board->lock);
		file->private_data = board;
		return 0;
	}
	return -EBUSY;
}

static int vbus_release(struct inode *inode, struct file *file)
{
	struct vbus_board *board = file->private_data;

	mutex_lock(&board->lock);
	board->closing = true;
	mutex_unlock(&board->lock);
	complete(&board->answered);

	detach(board);
	atomic_set_release(&board->open, 0);
	return 0;
}

static const struct file_operations vbus_fops = {
	.owner = THIS_MODULE,
	.open = vbus_open,
	.release = vbus_release,
	.read = vbus_read,
	.poll = vbus_poll,
	.unlocked_ioctl = vbus_ioctl,
};

static struct miscdevice vbus_misc = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "pmoled-vbus",
	.fops = &vbus_fops,
};

static void free_queue(void *queue)
{
	vfree(queue);
}

static int vbus_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	unsigned int slot = (dev->of_node->phandle - vbus_phandle(0, VBUS_RESET)) / 16;
	struct vbus_board *board;
	void *queue;
	int ret;

	if (slot >= VBUS_SLOTS)
		return -EINVAL;
	board = devm_kzalloc(dev, sizeof(*board), GFP_KERNEL);
	if (!board)
		return -ENOMEM;
	queue = vmalloc(QUEUE_SIZE);
	if (!queue)
		return -ENOMEM;

	board->dev = dev;
	board->slot = slot;
	mutex_init(&board->attach_lock);
	mutex_init(&board->lock);
	init_waitqueue_head(&board->readable);
	init_completion(&board->answered);
	ret = devm_add_action_or_reset(dev, free_queue, queue) ?:
	      kfifo_init(&board->events, queue, QUEUE_SIZE) ?:
	      vbus_add_gpio(board);
	if (!ret)
		boards[slot] = board;
	return ret;
}

static const struct of_device_id vbus_of_match[] = {
	{ .compatible = "pmoled,vbus" },
	{ }
};

static struct platform_driver vbus_driver = {
	.driver = {
		.name = "pmoled-vbus",
		.of_match_table = vbus_of_match,
		.suppress_bind_attrs = true,
	},
	.probe = vbus_probe,
};

static int __init vbus_init(void)
{
	int ret = platform_driver_register(&vbus_driver);

	if (ret)
		return ret;
	ret = misc_register(&vbus_misc);
	if (ret)
		platform_driver_unregister(&vbus_driver);
	return ret;
}
module_init(vbus_init);

static void __exit vbus_exit(void)
{
	struct vbus_tree *tree, *next;

	misc_deregister(&vbus_misc);
	platform_driver_unregister(&vbus_driver);
	if (have_usb_bus)
		bus_unregister(&usb_bus);
	list_for_each_entry_safe(tree, next, &trees, link) {
		walk_tree(tree->root, release_node);
		kfree(tree->memory);
		kfree(tree->blob);
		kfree(tree);
	}
}
module_exit(vbus_exit);

MODULE_DESCRIPTION("Virtual I2C, SPI, GPIO and rails for the pmoled tests");
MODULE_LICENSE("GPL");
