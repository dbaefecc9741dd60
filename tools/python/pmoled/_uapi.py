# SPDX-License-Identifier: MIT
"""The parts of pmoled_drm.h and of the kernel's DRM headers that the package uses.

Every name is the C one, so that tests/unit/python/uapi_test.py can check each against its header.
"""

from ctypes import (Structure, c_char, c_char_p, c_int32, c_size_t, c_uint16, c_uint32, c_uint64,
                    sizeof)
from typing import Any


def _fields(kind: Any, names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names.split()]


def _read_write(number: int, structure: type[Structure]) -> int:
    return 3 << 30 | sizeof(structure) << 16 | ord("d") << 8 | number


class drm_pmoled_info(Structure):
    _fields_ = [
        ("panel", c_char * 32),
        ("controller", c_char * 16),
        *_fields(c_char * 32, "device label"),
        *_fields(c_uint32, "width height width_mm height_mm rotation mirror bus bus_hz"),
        *_fields(c_uint32, "max_message caps state min_contrast default_contrast pad"),
        ("reserved", c_uint64 * 4),
    ]


class drm_pmoled_settings(Structure):
    _fields_ = [
        *_fields(c_uint32, "mask contrast invert conversion power refresh_ms idle_dim_ms"),
        *_fields(c_uint32, "idle_blank_ms shift_period_ms shift_pixels"),
        ("reserved", c_uint64 * 4),
    ]


class drm_pmoled_scroll(Structure):
    _fields_ = [
        ("flags", c_uint32),
        *_fields(c_int32, "dx dy"),
        *_fields(c_uint32, "x y width height speed actual_speed scroller"),
        ("reserved", c_uint64 * 4),
    ]


class drm_pmoled_stats(Structure):
    _fields_ = [
        *_fields(c_uint64, "frames unchanged_frames messages command_bytes data_bytes clocks"),
        *_fields(c_uint64, "busy_ns start_line_moves refreshes errors losses recoveries"),
        ("reserved", c_uint64 * 8),
    ]


class drm_pmoled_selftest(Structure):
    _fields_ = [
        *_fields(c_uint32, "flags ack status ram status_byte bad_bits bad_column bad_row"),
        *_fields(c_uint32, "bytes_per_second pad"),
        ("reserved", c_uint64 * 4),
    ]


class drm_pmoled_picture(Structure):
    _fields_ = [*_fields(c_uint32, "flags size"), ("data", c_uint64), ("reserved", c_uint64 * 2)]


class drm_pmoled_hold(Structure):
    _fields_ = [*_fields(c_uint32, "flags hold"), ("reserved", c_uint64 * 2)]


class drm_pmoled_cover(Structure):
    _fields_ = [
        *_fields(c_uint32, "flags size"),
        ("data", c_uint64),
        *_fields(c_uint32, "result pictures_left notice_ms"),
        *_fields(c_uint16, "x y width height"),
        ("reserved", c_uint16 * 2),
    ]


DRM_IOCTL_PMOLED_GET_INFO = _read_write(0x40, drm_pmoled_info)
DRM_IOCTL_PMOLED_GET_SETTINGS = _read_write(0x41, drm_pmoled_settings)
DRM_IOCTL_PMOLED_SET_SETTINGS = _read_write(0x42, drm_pmoled_settings)
DRM_IOCTL_PMOLED_SET_SCROLL = _read_write(0x44, drm_pmoled_scroll)
DRM_IOCTL_PMOLED_GET_STATS = _read_write(0x45, drm_pmoled_stats)
DRM_IOCTL_PMOLED_SELFTEST = _read_write(0x46, drm_pmoled_selftest)
DRM_IOCTL_PMOLED_GET_PICTURE = _read_write(0x48, drm_pmoled_picture)
DRM_IOCTL_PMOLED_HOLD = _read_write(0x49, drm_pmoled_hold)
DRM_IOCTL_PMOLED_COVER = _read_write(0x4A, drm_pmoled_cover)

DRM_PMOLED_STATE_LOST = 1 << 1
DRM_PMOLED_SET_CONTRAST = 1 << 0
DRM_PMOLED_SET_INVERT = 1 << 1
DRM_PMOLED_SET_POWER = 1 << 3
DRM_PMOLED_SCROLL_NO_ENGINE = 1 << 0
DRM_PMOLED_SCROLLER_CHIP = 2
DRM_PMOLED_MIN_SPEED = 100
DRM_PMOLED_MAX_SPEED = 500000
DRM_PMOLED_MAX_PERIOD_MS = 86400000
DRM_PMOLED_SELFTEST_NEW_MODULE = 1 << 0
DRM_PMOLED_TEST_NOT_CHECKED = 0
DRM_PMOLED_TEST_PASSED = 1
DRM_PMOLED_TEST_FAILED = 2
DRM_PMOLED_PICTURE_AS_DRAWN = 1 << 0
DRM_PMOLED_COVER_BEGIN = 1 << 0
DRM_PMOLED_COVER_NOTICE = 1 << 1


class drm_version(Structure):
    _fields_ = [
        *_fields(c_int32, "version_major version_minor version_patchlevel"),
        ("name_len", c_size_t), ("name", c_char_p),
        ("date_len", c_size_t), ("date", c_char_p),
        ("desc_len", c_size_t), ("desc", c_char_p),
    ]


class drm_mode_modeinfo(Structure):
    _fields_ = [
        ("clock", c_uint32),
        *_fields(c_uint16, "hdisplay hsync_start hsync_end htotal hskew"),
        *_fields(c_uint16, "vdisplay vsync_start vsync_end vtotal vscan"),
        *_fields(c_uint32, "vrefresh flags type"),
        ("name", c_char * 32),
    ]


class drm_mode_card_res(Structure):
    _fields_ = [
        *_fields(c_uint64, "fb_id_ptr crtc_id_ptr connector_id_ptr encoder_id_ptr"),
        *_fields(c_uint32, "count_fbs count_crtcs count_connectors count_encoders"),
        *_fields(c_uint32, "min_width max_width min_height max_height"),
    ]


class drm_mode_get_connector(Structure):
    _fields_ = [
        *_fields(c_uint64, "encoders_ptr modes_ptr props_ptr prop_values_ptr"),
        *_fields(c_uint32, "count_modes count_props count_encoders encoder_id connector_id"),
        *_fields(c_uint32, "connector_type connector_type_id connection mm_width mm_height"),
        *_fields(c_uint32, "subpixel pad"),
    ]


class drm_mode_crtc(Structure):
    _fields_ = [
        ("set_connectors_ptr", c_uint64),
        *_fields(c_uint32, "count_connectors crtc_id fb_id x y gamma_size mode_valid"),
        ("mode", drm_mode_modeinfo),
    ]


class drm_mode_create_dumb(Structure):
    _fields_ = [*_fields(c_uint32, "height width bpp flags handle pitch"), ("size", c_uint64)]


class drm_mode_map_dumb(Structure):
    _fields_ = [*_fields(c_uint32, "handle pad"), ("offset", c_uint64)]


class drm_mode_fb_cmd2(Structure):
    _fields_ = [
        *_fields(c_uint32, "fb_id width height pixel_format flags"),
        *_fields(c_uint32 * 4, "handles pitches offsets"),
        ("modifier", c_uint64 * 4),
    ]


class drm_mode_fb_dirty_cmd(Structure):
    _fields_ = [*_fields(c_uint32, "fb_id flags color num_clips"), ("clips_ptr", c_uint64)]


DRM_IOCTL_VERSION = _read_write(0x00, drm_version)
DRM_IOCTL_SET_MASTER = ord("d") << 8 | 0x1E
DRM_IOCTL_MODE_GETRESOURCES = _read_write(0xA0, drm_mode_card_res)
DRM_IOCTL_MODE_SETCRTC = _read_write(0xA2, drm_mode_crtc)
DRM_IOCTL_MODE_GETCONNECTOR = _read_write(0xA7, drm_mode_get_connector)
DRM_IOCTL_MODE_DIRTYFB = _read_write(0xB1, drm_mode_fb_dirty_cmd)
DRM_IOCTL_MODE_CREATE_DUMB = _read_write(0xB2, drm_mode_create_dumb)
DRM_IOCTL_MODE_MAP_DUMB = _read_write(0xB3, drm_mode_map_dumb)
DRM_IOCTL_MODE_ADDFB2 = _read_write(0xB8, drm_mode_fb_cmd2)

DRM_FORMAT_R8 = int.from_bytes(b"R8  ", "little")
