# SPDX-License-Identifier: GPL-2.0-only
"""The status screen of a 128x64 panel, as one would write it with luma.oled and Pillow.

Usage: status_luma.py I2C-BUS

It shows what `oledctl status` does, once a second, with Pillow's small bitmap
font. It reads each sensor as often, and starts no other program.
"""
import socket
import sys
import time
from collections import deque
from typing import Any

import psutil
from luma.core.interface.serial import i2c
from luma.core.render import canvas
from luma.oled.device import ssd1306
from PIL import Image, ImageFont

FONT = getattr(ImageFont, "load_default_imagefont", ImageFont.load_default)()
ICON = Image.frombytes("1", (7, 7), bytes.fromhex("387cc6d6c67c38"))


def address() -> str:
    for name, entries in psutil.net_if_addrs().items():
        for entry in entries:
            if name != "lo" and entry.family == socket.AF_INET:
                return str(entry.address)
    return "no network"


def temperature() -> str:
    try:
        with open("/sys/class/thermal/thermal_zone0/temp") as file:
            return f"{int(file.read()) / 1000:.0f}°C"
    except OSError:
        return ""


def fact(draw: Any, x: int, y: int, words: str) -> None:
    draw.bitmap((x, y + 2), ICON, fill=1)
    draw.text((x + 9, y), words, font=FONT, fill=1)


def fact_on_the_right(draw: Any, y: int, words: str) -> None:
    fact(draw, 119 - int(draw.textlength(words, font=FONT)), y, words)


def meter(draw: Any, x: int, y: int, label: str, percent: float) -> None:
    fact(draw, x, y, label)
    value = f"{percent:.0f}%"
    draw.text((x + 62 - draw.textlength(value, font=FONT), y), value, font=FONT, fill=1)
    draw.point([(x + dot, y + 12) for dot in range(0, 61, 2)], fill=1)
    draw.rectangle((x, y + 11, x + round(0.6 * percent), y + 13), fill=1)


def main(bus: str) -> None:
    device = ssd1306(i2c(port=int(bus)))
    history: deque[float] = deque([0] * 20, maxlen=20)
    traffic = psutil.net_io_counters()
    start = time.monotonic()
    for second in range(1, sys.maxsize):
        cpu = psutil.cpu_percent()
        if second % 5 == 1:
            host, heat, ip = socket.gethostname(), temperature(), address()
            memory, disk = psutil.virtual_memory().percent, psutil.disk_usage("/").percent
        if second % 10 == 0:
            history.appendleft(cpu)
        before, traffic = traffic, psutil.net_io_counters()
        minutes = int(time.clock_gettime(time.CLOCK_BOOTTIME)) // 60
        with canvas(device) as draw:
            draw.text((0, 0), host, font=FONT, fill=1)
            fact_on_the_right(draw, 0, f"{minutes // 60}h {minutes % 60}m")
            draw.line((0, 11, 127, 11), fill=1)
            fact(draw, 0, 14, ip)
            fact_on_the_right(draw, 14, heat)
            fact(draw, 0, 24, f"{(traffic.bytes_recv - before.bytes_recv) / 1000:.1f} kB/s")
            fact(draw, 66, 24, f"{(traffic.bytes_sent - before.bytes_sent) / 1000:.1f} kB/s")
            meter(draw, 0, 34, "CPU", cpu)
            for age, load in enumerate(history):
                draw.rectangle((124 - 3 * age, 47 - round(load / 9), 125 - 3 * age, 47), fill=1)
            meter(draw, 0, 50, "RAM", memory)
            meter(draw, 66, 50, "Disk", disk)
        time.sleep(max(0, start + second - time.monotonic()))


if __name__ == "__main__":
    main(*sys.argv[1:])
