# SPDX-License-Identifier: GPL-2.0-only
"""Print the I2C writes with which luma.oled plays films of 128x64 pixels.

Usage: luma_film.py DEVICE DIRECTORY FILM.pbm...

Each film becomes the trace DIRECTORY/DEVICE-FILM.i2c, with a blank line after
each frame.
"""
import sys
from collections.abc import Iterable
from importlib import import_module
from io import BytesIO
from pathlib import Path
from typing import Any, TextIO
from unittest.mock import patch

IMAGE_BYTES = len(b"P4\n128 64\n") + 128 * 64 // 8


class Recorder:
    def __init__(self, trace: TextIO) -> None:
        self.trace = trace

    def record(self, address: int, message: Iterable[int]) -> None:
        print(f"{address:02x} {bytes(message).hex()}", file=self.trace)

    def write_i2c_block_data(self, address: int, control: int,
                             data: list[int]) -> None:
        self.record(address, [control, *data])

    def i2c_rdwr(self, message: Any) -> None:
        self.record(message.addr, message)


def play(name: str, film: bytes, trace: TextIO) -> None:
    # luma sends long messages only on a bus that it has opened itself.
    with patch("smbus2.SMBus", return_value=Recorder(trace)):
        serial = import_module("luma.core.interface.serial").i2c()
    device = getattr(import_module("luma.oled.device"), name)(serial)
    device.cleanup = lambda: None
    for start in range(0, len(film), IMAGE_BYTES):
        image = BytesIO(film[start:start + IMAGE_BYTES])
        device.display(import_module("PIL.Image").open(image))
        print(file=trace)


def main(name: str, directory: str, *films: str) -> None:
    for film in map(Path, films):
        with open(f"{directory}/{name}-{film.stem}.i2c", "w") as trace:
            play(name, film.read_bytes(), trace)


if __name__ == "__main__":
    main(*sys.argv[1:])
