// SPDX-License-Identifier: GPL-2.0-only
/*
 * A program with its own I2C code, for "oledctl run" to serve.
 *
 *   i2c-client DEVICE open|open64|openat|fopen write|rdwr|smbus|stdio
 *
 * It sends the trace on its standard input: a write a line, in hex, address
 * first. At an empty line it prints when the first write since the last such
 * line began, in nanoseconds of CLOCK_MONOTONIC.
 */
#define _GNU_SOURCE
#include <err.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define MAX_MESSAGE 4096

static FILE *open_bus(const char *path, const char *how)
{
	struct stat status;

	if (access(path, R_OK | W_OK) || stat(path, &status) || !S_ISCHR(status.st_mode))
		err(1, "%s is no device", path);
	if (!strcmp(how, "fopen"))
		return fopen(path, "r+");
	if (!strcmp(how, "open64"))
		return fdopen(open64(path, O_RDWR), "r+");
	if (!strcmp(how, "openat"))
		return fdopen(openat(open("/dev", O_PATH), strrchr(path, '/') + 1, O_RDWR), "r+");
	return fdopen(dup(open(path, O_RDWR)), "r+");
}

static int send_smbus_blocks(int fd, const __u8 *bytes, int length)
{
	union i2c_smbus_data data;
	struct i2c_smbus_ioctl_data call = {
		I2C_SMBUS_WRITE, bytes[0], I2C_SMBUS_I2C_BLOCK_DATA, &data
	};

	for (int at = 1; at < length; at += data.block[0]) {
		data.block[0] = length - at < 32 ? length - at : 32;
		memcpy(data.block + 1, bytes + at, data.block[0]);
		if (ioctl(fd, I2C_SMBUS, &call))
			return 0;
	}
	return 1;
}

static int send_message(FILE *bus, const char *how, int address, __u8 *bytes, int length)
{
	struct i2c_msg message = { address, 0, length, bytes };
	struct i2c_rdwr_ioctl_data transfer = { &message, 1 };
	static int chosen;
	int fd = fileno(bus);

	if (!strcmp(how, "rdwr"))
		return ioctl(fd, I2C_RDWR, &transfer) == 1;
	if (address != chosen && ioctl(fd, I2C_SLAVE, address))
		return 0;
	chosen = address;
	if (!strcmp(how, "smbus"))
		return send_smbus_blocks(fd, bytes, length);
	if (!strcmp(how, "stdio"))
		return fwrite(bytes, length, 1, bus) == 1 && !fflush(bus);
	return write(fd, bytes, length) == length;
}

static int hex_digit(char digit)
{
	return digit <= '9' ? digit - '0' : digit - 'a' + 10;
}

static int parse_line(const char *line, __u8 *bytes)
{
	int count = 0;

	for (; line[0] && line[1]; line += 2) {
		line += *line == ' ';
		bytes[count++] = hex_digit(line[0]) << 4 | hex_digit(line[1]);
	}
	return count;
}

int main(int argc, char **argv)
{
	static char line[2 * MAX_MESSAGE];
	static __u8 bytes[MAX_MESSAGE];
	struct timespec began = { 0 };
	FILE *bus;

	if (argc != 4)
		errx(2, "usage: i2c-client DEVICE OPEN-CALL WRITE-CALL");
	bus = open_bus(argv[1], argv[2]);
	if (!bus)
		err(1, "cannot open %s", argv[1]);

	while (fgets(line, sizeof(line), stdin)) {
		int count = parse_line(line, bytes);

		if (!count) {
			printf("%lld\n", began.tv_sec * 1000000000LL + began.tv_nsec);
			fflush(stdout);
			began.tv_sec = 0;
			continue;
		}
		if (!began.tv_sec)
			clock_gettime(CLOCK_MONOTONIC, &began);
		if (!send_message(bus, argv[3], bytes[0], bytes + 1, count - 1))
			err(1, "cannot write to %#x", bytes[0]);
	}
	return 0;
}
