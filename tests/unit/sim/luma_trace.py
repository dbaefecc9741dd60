# SPDX-License-Identifier: GPL-2.0-only
"""Print the I2C writes with which luma.oled shows a picture, as a trace.

Usage: luma_trace.py DEVICE QUARTER_TURNS PICTURE.pbm
"""
import sys
from importlib import import_module


class PrintingBus:
    def write_i2c_block_data(self, address: int, control: int,
                             data: list[int]) -> None:
        print(f"{address:02x} {bytes([control, *data]).hex()}")


def main(name: str, turns: int, path: str) -> None:
    # luma has no type annotations, so it is kept out of mypy's sight.
    serial = import_module("luma.core.interface.serial").i2c(PrintingBus())
    driver = getattr(import_module("luma.oled.device"), name)
    image = import_module("PIL.Image").open(path)
    width, height = image.size[::-1] if turns % 2 else image.size
    device = driver(serial, width=width, height=height, rotate=turns)
    device.persist = True
    device.display(image)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), sys.argv[3])
