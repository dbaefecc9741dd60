// SPDX-License-Identifier: GPL-2.0-only

/**
 * DOC: Opening the card
 *
 * DRM makes whoever opens a card its master if it has none. A caller that only
 * wants the private ioctls can drop that at once, but a KMS program that starts
 * in between fails. Linux has an access mode for such callers: O_ACCMODE, which
 * allows neither reading nor writing. A file that is opened so has dropped
 * master before anyone could see that it had it.
 */

#include <linux/fs.h>
#include <linux/sched.h>

#include <drm/drm_auth.h>
#include <drm/drm_file.h>

#include "ioctl.h"

/* DRM calls its hooks before &drm_file.filp is set, so they know the opener only by its task. */
static struct task_struct *ioctl_only_opener;
static DEFINE_MUTEX(ioctl_only_opener_lock);

int pmoled_ioctl_open(struct inode *inode, struct file *filp)
{
	int ret;

	if (filp->f_mode & (FMODE_READ | FMODE_WRITE))
		return drm_open(inode, filp);

	mutex_lock(&ioctl_only_opener_lock);
	WRITE_ONCE(ioctl_only_opener, current);
	ret = drm_open(inode, filp);
	WRITE_ONCE(ioctl_only_opener, NULL);
	mutex_unlock(&ioctl_only_opener_lock);

	return ret;
}

/* DRM still holds &drm_device.master_mutex, under which it made the file master. */
void pmoled_ioctl_master_set(struct drm_device *drm, struct drm_file *file, bool from_open)
{
	if (READ_ONCE(ioctl_only_opener) == current)
		drm_master_put(&drm->master);
}
