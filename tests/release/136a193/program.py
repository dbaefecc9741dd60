# SPDX-License-Identifier: GPL-2.0-only
"""A program as a user of release 136a193 could have written it, with all of its Python package."""

import pmoled
import pmoled.adafruit
import pmoled.luma
from luma.core.render import canvas
from PIL import Image

noise = Image.open("noise.pbm")


def lit(panel):
    """The number of lit pixels, and the box round them."""
    picture = panel.snapshot()
    return picture.histogram()[255], picture.getbbox()


def is_noise(panel):
    return panel.snapshot().tobytes() == noise.tobytes()


def error_of(action):
    try:
        action()
    except Exception as error:
        return " ".join(kind.__name__ for kind in type(error).__mro__[:-3])


print("absent:", error_of(lambda: pmoled.Panel("absent")))
print("errors:", issubclass(pmoled.AccessError, PermissionError),
      issubclass(pmoled.AccessError, pmoled.Error), issubclass(pmoled.BusyError, pmoled.Error))

with pmoled.Panel(name="front") as panel:
    print("panel:", panel.name, panel.model, panel.size, panel.width, panel.height, panel.connected)
    print("at start:", panel.contrast == panel.default_contrast, panel.invert, panel.power)
    panel.show(image=noise, dither=False)
    print("show:", is_noise(panel))
    panel.show(Image.new("RGB", (10, 4), "red"), dither=False)
    print("small:", *lit(panel))
    panel.clear()
    print("clear:", *lit(panel))
    panel.contrast, panel.invert, panel.power = 40, True, False
    print("set:", panel.contrast, panel.invert, panel.power)
    panel.invert, panel.power = False, True
    print("wrong:", error_of(lambda: setattr(panel, "contrast", 256)),
          error_of(lambda: panel.scroll("sideways")))
    scroll = panel.scroll(direction="up-left", speed=12.5, rows=range(8, 24), columns=range(16),
                          hardware=False)
    print("scroll:", isinstance(scroll, pmoled.Scroll), scroll.speed, scroll.hardware, *scroll,
          panel.scroll("left").hardware)
    panel.stop_scroll()
    counts = panel.statistics()
    print("statistics:", isinstance(counts, pmoled.Statistics), counts.errors, *counts._fields[:12])

print("luma names:", all(getattr(pmoled.luma, name) is pmoled.luma.Device for name in
                         "sh1106 sh1107 ssd1305 ssd1306 ssd1309 ssd1315".split()))
device = pmoled.luma.ssd1306(serial_interface=None, width=128, height=64, rotate=2, name="front")
with canvas(device) as draw:
    draw.rectangle((0, 0, 9, 4), fill="white")
print("luma canvas:", *lit(device.panel))
device.contrast(9)
device.hide()
print("luma hide:", device.panel.contrast, device.panel.power)
device.show()
device.command(0xA7)
print("luma command:", device.panel.power, device.panel.invert)
device.clear()
device.persist = False
device.cleanup()

on_spi = pmoled.adafruit.SSD1306_SPI(128, 64, None, None, None, None, name="front")
print("adafruit SPI:", len(on_spi.buffer))
on_spi.panel.close()
oled = pmoled.adafruit.SSD1306_I2C(128, 64, None, addr=0x3C)
oled.fill(0)
oled.pixel(1, 1, 1)
oled.hline(4, 2, 10, 1)
oled.vline(20, 2, 10, 1)
oled.line(30, 0, 40, 10, 1)
oled.rect(50, 0, 10, 10, 1)
oled.fill_rect(70, 0, 10, 10, 1)
oled.circle(100, 20, 8, 1)
oled.scroll(1, 0)
with open("font5x8.bin", "wb") as font:
    font.write(bytes([5, 8]) + bytes([0x0F]) * 5 * 256)
oled.text("Hi", 0, 40, 1)
oled.show()
print("adafruit drawing:", len(oled.buffer), oled.rotation, oled.pixel(2, 1), *lit(oled.panel))
oled.rotate(False)
oled.show()
print("adafruit turned:", *lit(oled.panel))
oled.contrast(7)
oled.invert(True)
oled.poweroff()
print("adafruit set:", oled.panel.contrast, oled.panel.invert, oled.power)
oled.poweron()
oled.write_cmd(pmoled.adafruit.SET_CONTRAST)
oled.write_cmd(8)
oled.write_cmd(pmoled.adafruit.SET_NORM_INV)
oled.write_cmd(pmoled.adafruit.SET_DISP_START_LINE)
oled.write_cmd(pmoled.adafruit.SET_DISP)
print("adafruit commands:", oled.panel.contrast, oled.panel.invert, oled.power)
oled.init_display()
oled.image(noise)
oled.show()
