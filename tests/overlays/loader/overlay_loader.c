// SPDX-License-Identifier: GPL-2.0-only
/*
 * Hands overlays to the kernel, as configfs does in a Raspberry Pi's. Writing one to
 * /sys/kernel/debug/overlay applies it, and closing the file removes it.
 */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/slab.h>

static struct dentry *entry;

static ssize_t overlay_write(struct file *file, const char __user *from, size_t size, loff_t *at)
{
	void *blob = memdup_user(from, size);
	int id = 0, ret;

	if (IS_ERR(blob))
		return PTR_ERR(blob);
	ret = of_overlay_fdt_apply(blob, size, &id, NULL);
	kfree(blob);
	if (ret)
		return ret;
	file->private_data = (void *)(long)id;

	return size;
}

static int overlay_release(struct inode *inode, struct file *file)
{
	int id = (long)file->private_data;

	return id ? of_overlay_remove(&id) : 0;
}

static const struct file_operations overlay_fops = {
	.owner = THIS_MODULE,
	.write = overlay_write,
	.release = overlay_release,
};

static int __init overlay_loader_init(void)
{
	entry = debugfs_create_file("overlay", 0200, NULL, NULL, &overlay_fops);

	return PTR_ERR_OR_ZERO(entry);
}
module_init(overlay_loader_init);

static void __exit overlay_loader_exit(void)
{
	debugfs_remove(entry);
}
module_exit(overlay_loader_exit);

MODULE_DESCRIPTION("Applies device-tree overlays for the pmoled tests");
MODULE_LICENSE("GPL");
