/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PMOLED_WRITER_H
#define PMOLED_WRITER_H

/*
 * The writer, and its parts: the refresh, the power order and the link to the bus.
 * Others use those parts only with the chip borrowed, or once the writer is halted.
 */

#include <linux/atomic.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "core/chip/chip.h"

struct gpio_desc;
struct pmoled_device;
struct regulator;

/* A supply that the board may lack, and whether the driver has it enabled. */
struct pmoled_rail {
	const char *name;
	struct regulator *regulator;
	bool on;
};

enum pmoled_power_state {
	/* The chip may be lit: at probe, and after a power-down that failed. */
	PMOLED_POWER_UNKNOWN,
	PMOLED_POWER_OFF,
	PMOLED_POWER_ON,
};

/* What the refresh does next. */
enum pmoled_refresh_stage {
	PMOLED_REFRESH_SETTINGS,
	PMOLED_REFRESH_RAM,
	PMOLED_REFRESH_PUMP,
	PMOLED_REFRESH_DISPLAY_ON,
};

/**
 * struct pmoled_refresh - where the periodic refresh and the status checks stand
 * @period_ms: a copy of &pmoled_device.refresh_ms
 * @stage: the next step
 * @ram_offset: the next byte of RAM to send
 * @started_at: when the last refresh began
 * @written_at: when the chip's RAM was last all written
 * @thorough_at: the first refresh to begin after this is a thorough one
 * @thorough: the present refresh is
 * @check_at: when to read the status next
 * @status_works: the status has said "on" since the panel was started
 * @unanswered: status reads that did not say "on", while @status_works is false
 */
struct pmoled_refresh {
	u32 period_ms;
	enum pmoled_refresh_stage stage;
	unsigned int ram_offset;
	u64 started_at;
	u64 written_at;
	u64 thorough_at;
	bool thorough;
	u64 check_at;
	bool status_works;
	unsigned int unanswered;
};

/**
 * struct pmoled_writer - the known state, and the only way to the hardware
 * @lock: protects the rest, and is held while the bus is in use
 * @work: runs the writer when the clock, rather than a caller, has work for it
 * @halted: suspended, shut down or unbound: the hardware is left alone
 * @failures: attempts in a row that failed; may be read without @lock
 * @retry_at: when to try again after a failure
 * @waiting: how many callers wait for @lock; changed without it
 * @callers_first: the refresh had the bus last, so a waiting caller goes next
 * @refresh: the refresh
 * @power: where the power sequence stands
 * @listening: the chip has power and is out of reset
 * @vdd: the logic rail
 * @supply: the panel rail, or the pump's input
 * @reset: the reset line, or NULL
 * @link: the bus, as the core sees it
 * @bus_heeds_signals: the adapter gives up on a message if its sender gets a signal
 * @bus_error: the error of the last write, or 0
 * @bus_paid_at: when the failed writes since the last good one will be paid for, in ns
 * @rests_ended: how often part of that debt was forgiven
 * @serial: the &pmoled_wanted.serial that @frame was made from
 * @frame: the frame being sent
 * @chip: what the chip holds
 */
struct pmoled_writer {
	struct mutex lock;	/* taken before &pmoled_device.lock */
	struct delayed_work work;
	bool halted;
	unsigned int failures;
	u64 retry_at;
	atomic_t waiting;
	bool callers_first;
	struct pmoled_refresh refresh;
	enum pmoled_power_state power;
	bool listening;
	struct pmoled_rail vdd;
	struct pmoled_rail supply;
	struct gpio_desc *reset;
	struct pmoled_link link;
	bool bus_heeds_signals;
	int bus_error;
	u64 bus_paid_at;
	unsigned int rests_ended;
	unsigned int serial;
	u8 frame[PMOLED_MAX_BYTES];
	struct pmoled_chip chip;
};

/* pmoled_writer.c */
void pmoled_writer_init(struct pmoled_device *pmoled);
void pmoled_writer_halt(struct pmoled_device *pmoled);
void pmoled_writer_resume(struct pmoled_device *pmoled);
void pmoled_update(struct pmoled_device *pmoled);
int pmoled_writer_restart(struct pmoled_device *pmoled, bool end_rest);
int pmoled_writer_borrow(struct pmoled_device *pmoled,
			 int (*job)(struct pmoled_device *pmoled, void *arg), void *arg);

/* pmoled_refresh.c */
void pmoled_refresh_reset(struct pmoled_device *pmoled);
bool pmoled_refresh_precedes_scroll(const struct pmoled_device *pmoled, bool running);
int pmoled_refresh_at_once(struct pmoled_device *pmoled, const struct pmoled_chip_target *target);
u64 pmoled_refresh_next_step_at(const struct pmoled_device *pmoled);
int pmoled_refresh_step(struct pmoled_device *pmoled);

/* pmoled_power.c */
int pmoled_power_init(struct pmoled_device *pmoled);
int pmoled_power_logic_on(struct pmoled_device *pmoled);
int pmoled_power_panel_on(struct pmoled_device *pmoled);
int pmoled_power_off(struct pmoled_device *pmoled);
void pmoled_wait_ms(unsigned long ms);
int pmoled_rail_set(struct pmoled_rail *rail, bool on);
void pmoled_power_let_pump_settle(struct pmoled_device *pmoled, const struct pmoled_rail *supply);

/* pmoled_bus.c */
#define PMOLED_MAX_READ		32	/* as on SMBus */
void pmoled_link_init(struct pmoled_device *pmoled);
void pmoled_bus_end_rest(struct pmoled_writer *writer);
int pmoled_bus_read(struct pmoled_device *pmoled, u8 kind, u8 *bytes, size_t len);
size_t pmoled_bus_max_read(const struct pmoled_device *pmoled);

#endif
