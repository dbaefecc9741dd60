# SPDX-License-Identifier: GPL-2.0-only
"""The C compiler checks every structure and constant of the package against the headers."""

import ctypes
import subprocess
import unittest
from pathlib import Path

import pmoled
from pmoled import _uapi

HEADERS = Path(__file__).resolve().parents[3] / "drivers/pmoled/uapi"
STRUCTURES = [value for name, value in vars(_uapi).items() if name.startswith("drm_")]
CONSTANTS = {name: value for name, value in vars(_uapi).items() if name.startswith("DRM_")}
INTEGERS = {ctypes.c_uint16: "__u16", ctypes.c_uint32: "__u32", ctypes.c_int32: "__s32",
            ctypes.c_uint64: "__u64", ctypes.c_char: "char"}


def c_type(kind):
    if kind is ctypes.c_char_p:
        return "char *"
    if issubclass(kind, ctypes.Array):
        return f"{c_type(kind._type_)}[{kind._length_}]"
    return INTEGERS.get(kind) or f"struct {kind.__name__}"


def claims_of(structure):
    name = c_type(structure)
    yield f"sizeof({name}) == {ctypes.sizeof(structure)}"
    for field, kind in structure._fields_:
        yield f"offsetof({name}, {field}) == {getattr(structure, field).offset}"
        # ctypes cannot tell a size_t from the fixed type of the same size.
        wanted = "size_t" if field.endswith("_len") and kind is ctypes.c_size_t else c_type(kind)
        yield f"__builtin_types_compatible_p(typeof((({name} *)0)->{field}), {wanted})"


def complaints(claims):
    source = "#include <stddef.h>\n#include <pmoled_drm.h>\n#include <drm_fourcc.h>\n"
    source += "".join(f'_Static_assert({claim}, "{claim}");\n' for claim in claims)
    flags = subprocess.check_output(["pkg-config", "--cflags", "libdrm"], text=True).split()
    return subprocess.run(["cc", "-fsyntax-only", "-xc", f"-I{HEADERS}", *flags, "-"],
                          input=source, text=True, stderr=subprocess.PIPE).stderr


class Headers(unittest.TestCase):
    def test_structures(self):
        self.assertIn(_uapi.drm_pmoled_info, STRUCTURES)
        self.assertEqual(complaints(claim for each in STRUCTURES for claim in claims_of(each)), "")

    def test_constants(self):
        self.assertIn("DRM_IOCTL_PMOLED_HOLD", CONSTANTS)
        self.assertEqual(complaints(f"{name} == {value}u" for name, value in CONSTANTS.items()), "")

    def test_a_wrong_field_is_noticed(self):
        class drm_pmoled_hold(ctypes.Structure):
            _fields_ = [("flags", ctypes.c_int32), *_uapi.drm_pmoled_hold._fields_[1:]]

        self.assertIn("->flags), __s32)", complaints(claims_of(drm_pmoled_hold)))

    def test_statistics_has_every_count(self):
        counts = [name for name, _ in _uapi.drm_pmoled_stats._fields_ if name != "reserved"]
        self.assertEqual(list(pmoled.Statistics._fields), counts)


if __name__ == "__main__":
    unittest.main()
