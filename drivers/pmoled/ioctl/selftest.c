// SPDX-License-Identifier: GPL-2.0-only

/**
 * DOC: Self-test
 *
 * The test starts the chip anew, as it may be another one than the writer knows.
 * It then runs in short steps. Each borrows the chip from the writer, which
 * puts the picture back after it, so drawing goes on meanwhile and the test may
 * end at any point. Many boards cannot answer a read: a check that needs one is
 * then "not checked", and neither passed nor failed.
 */

#include <linux/bitops.h>
#include <linux/freezer.h>
#include <linux/math64.h>
#include <linux/sched/signal.h>

#include "../core/tables/opcodes.h"
#include "ioctl.h"

struct selftest {
	struct drm_pmoled_selftest *result;
	unsigned int page;
	bool unreadable;
};

static int check_status(struct pmoled_device *pmoled, void *arg)
{
	struct drm_pmoled_selftest *result = ((struct selftest *)arg)->result;
	struct pmoled_chip *chip = &pmoled->writer.chip;
	bool answered;
	u8 off, on;
	int ret;

	ret = pmoled_chip_display(chip, false);
	if (ret)
		return ret;
	answered = !pmoled_bus_read(pmoled, PMOLED_COMMAND, &off, 1);

	ret = pmoled_chip_display(chip, true);
	if (ret)
		return ret;
	answered = answered && !pmoled_bus_read(pmoled, PMOLED_COMMAND, &on, 1);

	if (!answered || (on == STATUS_NO_ANSWER && off == STATUS_NO_ANSWER))
		return 0;

	result->status_byte = on;
	result->status = (off & STATUS_DISPLAY_OFF) && !(on & STATUS_DISPLAY_OFF) ?
			 DRM_PMOLED_TEST_PASSED : DRM_PMOLED_TEST_FAILED;

	return 0;
}

/* Write a page, read it back, and mark the bits that differ in @bad. */
static int compare_page(struct pmoled_device *pmoled, struct selftest *test, const u8 *bytes,
			u8 *bad)
{
	unsigned int columns = pmoled->config.panel.controller->columns, column, len, i;
	struct pmoled_chip *chip = &pmoled->writer.chip;
	u8 read[PMOLED_MAX_READ];
	int ret;

	ret = pmoled_chip_write_page(chip, test->page, bytes);

	for (column = 0; !ret && column < columns; column += len) {
		/* The first byte after a seek is a dummy. */
		len = min_t(size_t, columns - column, pmoled_bus_max_read(pmoled) - 1);
		ret = pmoled_chip_seek(chip, test->page, column);
		if (ret || pmoled_bus_read(pmoled, PMOLED_DATA, read, len + 1)) {
			test->unreadable = true;
			break;
		}
		for (i = 0; i < len; i++)
			bad[column + i] |= read[i + 1] ^ bytes[column + i];
	}

	return ret;
}

static int check_page(struct pmoled_device *pmoled, void *arg)
{
	unsigned int columns = pmoled->config.panel.controller->columns, column, pass;
	u8 bytes[PMOLED_MAX_COLUMNS], bad[PMOLED_MAX_COLUMNS] = {};
	struct selftest *test = arg;
	struct drm_pmoled_selftest *result = test->result;
	int ret;

	/* Each byte differs from the others, so a wrong address shows too. */
	for (pass = 0; pass < 2; pass++) {
		for (column = 0; column < columns; column++)
			bytes[column] = (column + test->page * 37) ^ (pass ? 0xaa : 0x55);
		ret = compare_page(pmoled, test, bytes, bad);
		if (ret || test->unreadable)
			return ret;
	}

	for (column = 0; column < columns; column++) {
		if (bad[column] && !result->bad_bits) {
			result->bad_column = column;
			result->bad_row = test->page * 8 + __ffs(bad[column]);
		}
		result->bad_bits += hweight8(bad[column]);
	}

	/* The writer restores what can be seen; hidden RAM is to stay dark. */
	memset(bytes, 0, columns);

	return pmoled_chip_write_page(&pmoled->writer.chip, test->page, bytes);
}

static int measure_throughput(struct pmoled_device *pmoled, void *arg)
{
	const struct pmoled_controller *ctl = pmoled->config.panel.controller;
	struct pmoled_chip *chip = &pmoled->writer.chip;
	struct pmoled_chip_target target = {
		.frame = pmoled->writer.frame,
		.contrast = chip->contrast,
		.invert = chip->invert,
	};
	struct selftest *test = arg;
	u64 start = ktime_get_ns();
	int ret;

	chip->ram_known = false;
	ret = pmoled_chip_show(chip, &target);
	if (!ret)
		test->result->bytes_per_second =
			div64_u64((u64)ctl->columns * ctl->pages * NSEC_PER_SEC,
				  max(ktime_get_ns() - start, 1ULL));

	return ret;
}

/*
 * An interrupted test has to begin again, so under a periodic signal it would
 * never end. Signals that the caller handles therefore wait.
 */
static int begin_step(struct pmoled_device *pmoled, int *cookie)
{
	if (fatal_signal_pending(current) || freezing(current))
		return -ERESTARTSYS;

	return pmoled_throttle_enter_killable(pmoled, cookie);
}

static int restart_chip(struct pmoled_device *pmoled, bool new_module)
{
	int cookie, ret;

	ret = begin_step(pmoled, &cookie);
	if (ret)
		return ret;

	ret = pmoled_writer_restart(pmoled, new_module);
	pmoled_throttle_exit(pmoled, cookie);

	return ret;
}

static int run_step(struct pmoled_device *pmoled, int (*job)(struct pmoled_device *pmoled,
							     void *arg),
		    struct selftest *test)
{
	int cookie, ret;

	ret = begin_step(pmoled, &cookie);
	if (ret)
		return ret;

	ret = pmoled_writer_borrow(pmoled, job, test);
	pmoled_throttle_exit(pmoled, cookie);

	return ret;
}

static int run_steps(struct pmoled_device *pmoled, struct drm_pmoled_selftest *result)
{
	struct selftest test = { .result = result };
	unsigned int pages = pmoled->config.panel.controller->pages;
	u32 caps = pmoled->ioctl->info.caps;
	int ret;

	ret = run_step(pmoled, measure_throughput, &test);
	if (ret || !(caps & DRM_PMOLED_CAP_READ_STATUS))
		return ret;
	result->ack = DRM_PMOLED_TEST_PASSED;

	ret = run_step(pmoled, check_status, &test);
	if (ret || result->status == DRM_PMOLED_TEST_NOT_CHECKED ||
	    !(caps & DRM_PMOLED_CAP_READ_RAM))
		return ret;

	for (; !ret && !test.unreadable && test.page < pages; test.page++)
		ret = run_step(pmoled, check_page, &test);

	if (result->bad_bits)
		result->ram = DRM_PMOLED_TEST_FAILED;
	else if (!ret && !test.unreadable)
		result->ram = DRM_PMOLED_TEST_PASSED;

	return ret;
}

static void count_running(struct pmoled_device *pmoled, int change)
{
	mutex_lock(&pmoled->lock);
	pmoled->wanted.self_tests += change;
	mutex_unlock(&pmoled->lock);
}

static u64 errors_so_far(struct pmoled_device *pmoled)
{
	u64 errors;

	mutex_lock(&pmoled->lock);
	errors = pmoled->stats.errors;
	mutex_unlock(&pmoled->lock);

	return errors;
}

/* Returns 0 whatever was found. */
int pmoled_selftest_ioctl(struct drm_device *drm, void *data, struct drm_file *file)
{
	struct pmoled_device *pmoled = to_pmoled(drm);
	struct drm_pmoled_selftest *result = data;
	u32 flags = result->flags;
	u64 errors;
	int ret;

	if ((flags & ~DRM_PMOLED_SELFTEST_NEW_MODULE) || result->pad ||
	    !pmoled_reserved_clear(result))
		return -EINVAL;

	*result = (struct drm_pmoled_selftest){ .flags = flags };
	count_running(pmoled, 1);
	ret = restart_chip(pmoled, flags & DRM_PMOLED_SELFTEST_NEW_MODULE);
	errors = errors_so_far(pmoled);
	if (!ret)
		ret = run_steps(pmoled, result);
	count_running(pmoled, -1);
	pmoled_update(pmoled);

	/* A write that fails between two steps may be repaired before the next one looks. */
	if (!ret && errors_so_far(pmoled) != errors)
		ret = -EIO;

	if (ret != -EIO)
		return ret == -ERESTARTSYS ? -EINTR : ret;

	result->bytes_per_second = 0;
	if (pmoled->ioctl->info.bus == DRM_PMOLED_BUS_I2C)
		result->ack = DRM_PMOLED_TEST_FAILED;

	return 0;
}
