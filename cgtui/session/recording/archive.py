"""Opens a recording's zip and hands out its parts, refusing whatever is not one of ours."""

import json
import os
import zipfile
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from cgtui.errors import InputError
from cgtui.session.recording.layout import DOUBLE, FORMAT, FORMAT_VERSION, MANIFEST, MAX_BYTES, MAX_MANIFEST_BYTES
from cgtui.version import __version__
from solvers.vectors import Vector

_ARRAY_SUFFIX = ".f64"
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, KeyError, ValueError)


def read_archive(name: str | Path) -> tuple[dict[str, Any], dict[str, Vector]]:
    path = Path(os.path.expanduser(name))
    foreign = InputError(f"{name} is not a cgtui recording. Make one with `cgtui run PROBLEM --save FILE`.")
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{name} is not a file.")
        _check_size(name, path.stat().st_size)
        with path.open("rb") as stream:
            if stream.read(2) != b"PK":
                raise foreign
        with zipfile.ZipFile(path) as archive:
            _check_size(name, sum(member.file_size for member in archive.infolist()))
            if MANIFEST not in archive.namelist() or archive.getinfo(MANIFEST).file_size > MAX_MANIFEST_BYTES:
                raise foreign
            manifest = json.loads(_unpacked(archive, MANIFEST))
            if not isinstance(manifest, dict) or manifest.get("format") != FORMAT:
                raise foreign
            _check_version(name, manifest)
            return manifest, {
                member.removesuffix(_ARRAY_SUFFIX): np.frombuffer(_unpacked(archive, member), DOUBLE).astype(np.float64)
                for member in dict.fromkeys(archive.namelist())
                if member.endswith(_ARRAY_SUFFIX)
            }
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"Cannot read {name}: {error.strerror or error}.") from None
    except _ZIP_FAULTS:
        raise InputError(f"{name} is truncated or damaged. Copy it again, or save the run again.") from None


def _unpacked(archive: zipfile.ZipFile, member: str) -> bytes:
    """Never more than the size that the archive declares."""
    details = archive.getinfo(member)
    if details.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile
    with archive.open(details) as stream:
        return stream.read(details.file_size + 1)


def _check_size(name: str | Path, size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"{name} is too large: it holds {size / 1e6:,.0f} MB, and the limit is {MAX_BYTES / 1e6:,.0f} MB."
        )


def _check_version(name: str | Path, manifest: dict[str, Any]) -> None:
    version = manifest["format_version"]
    if not isinstance(version, int) or version < 1:
        raise ValueError(version)
    if version > FORMAT_VERSION:
        raise InputError(
            f"{name} was written by a newer cgtui ({str(manifest.get('cgtui_version'))[:20]}, format {version}). "
            f"This one is {__version__} and reads formats up to {FORMAT_VERSION}. Upgrade cgtui to open it."
        )
