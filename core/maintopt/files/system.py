"""What files and processes need that differs between Windows and the rest."""

import ctypes
import os
import shutil
import stat
import sys
from contextlib import suppress
from pathlib import Path

if sys.platform == "win32":
    _DACL, _SYNCHRONIZE, _STILL_WAITING, _ACCESS_DENIED = 4, 0x100000, 0x102, 5
    _kernel = ctypes.WinDLL("kernel32", use_last_error=True)
    _kernel.OpenProcess.restype = ctypes.c_void_p

    def computer_name() -> str:
        return os.environ.get("COMPUTERNAME", "")

    def is_running(process: int) -> bool:
        if not (handle := ctypes.c_void_p(_kernel.OpenProcess(_SYNCHRONIZE, False, process))):
            return ctypes.get_last_error() == _ACCESS_DENIED
        waited = _kernel.WaitForSingleObject(handle, 0)
        _kernel.CloseHandle(handle)
        return bool(waited == _STILL_WAITING)

    def set_hidden(path: Path, hidden: bool) -> None:
        """Windows refuses to open a hidden file with the mode "w", so hide it once it is open."""
        with suppress(OSError):
            others = path.stat().st_file_attributes & ~stat.FILE_ATTRIBUTE_HIDDEN
            _kernel.SetFileAttributesW(str(path), others | stat.FILE_ATTRIBUTE_HIDDEN * hidden)

    def _copy_rights(source: Path, target: Path) -> None:
        security, size = ctypes.WinDLL("advapi32"), ctypes.c_ulong()
        security.GetFileSecurityW(str(source), _DACL, None, 0, ctypes.byref(size))
        rights = ctypes.create_string_buffer(size.value)
        if size.value and security.GetFileSecurityW(str(source), _DACL, rights, size, ctypes.byref(size)):
            security.SetFileSecurityW(str(target), _DACL, rights)

    def mark_in_use(descriptor: int) -> None:
        """Being open is mark enough here."""

    def is_in_use(path: Path) -> bool | None:
        """None if the drive cannot tell. An open file cannot be renamed, even to its own name."""
        try:
            path.rename(path)
        except OSError:  # which may as well be a virus scanner, or a lack of rights
            return None
        return False

else:
    import fcntl

    def computer_name() -> str:
        return os.uname().nodename

    def is_running(process: int) -> bool:
        try:
            os.kill(process, 0)
        except OSError as error:
            return isinstance(error, PermissionError)
        return True

    def set_hidden(path: Path, hidden: bool) -> None:
        """The name's leading dot does it here."""

    def _copy_rights(source: Path, target: Path) -> None:
        status = source.stat()
        for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):  # only root may do the second
            with suppress(OSError):
                os.chown(target, owner, group)
        if sys.platform == "linux":
            for name in ("system.posix_acl_access", "system.nfs4_acl"):
                with suppress(OSError):
                    os.setxattr(target, name, os.getxattr(source, name))

    def mark_in_use(descriptor: int) -> None:
        """Until it is closed, or the process dies. Shared, since on SMB an exclusive lock stops readers too."""
        with suppress(OSError):
            fcntl.flock(descriptor, fcntl.LOCK_SH | fcntl.LOCK_NB)

    def is_in_use(path: Path) -> bool | None:
        """None if the drive cannot tell."""
        try:
            with path.open("rb") as file:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
        except OSError:
            return None
        return False


def copy_access(source: Path, target: Path) -> None:
    """The group, the access list and the mode, as far as this user and this drive may set them."""
    with suppress(OSError):
        _copy_rights(source, target)
    with suppress(OSError):
        shutil.copymode(source, target)
