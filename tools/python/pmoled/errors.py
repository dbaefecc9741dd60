# SPDX-License-Identifier: MIT
"""What can go wrong with a panel. A wrong argument is a ValueError or a TypeError instead."""


class Error(OSError):
    """The base of the others."""


class NoPanelError(Error):
    """No panel has that name, several have, or it has been removed."""


class AccessError(Error, PermissionError):
    """This user may not use the panel, or read its picture."""


class BusyError(Error):
    """Another program is drawing on the panel or testing it, or the panel is lent."""
