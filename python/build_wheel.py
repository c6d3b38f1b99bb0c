"""The build backend. It needs Go and nothing from a package index. GOOS and GOARCH choose another platform."""

import base64
import hashlib
import os
import subprocess
import tempfile
import zipfile
from pathlib import Path

VERSION = "0.1.0"
HERE = Path(__file__).resolve().parent

# The program is linked statically, so any C library will do.
PLATFORMS = {
    ("linux", "amd64"): ["manylinux2014_x86_64", "musllinux_1_1_x86_64"],
    ("linux", "arm64"): ["manylinux2014_aarch64", "musllinux_1_1_aarch64"],
    ("darwin", "amd64"): ["macosx_12_0_x86_64"],
    ("darwin", "arm64"): ["macosx_12_0_arm64"],
}
METADATA = f"""Metadata-Version: 2.1
Name: racetune
Version: {VERSION}
Summary: Tunes the parameters of a function, and tests the result on instances that it never saw
License: MIT
Requires-Python: >=3.10
"""


def go(*args: str) -> str:
    return subprocess.check_output(["go", *args], cwd=HERE.parent, env={"CGO_ENABLED": "0", **os.environ}, text=True)


def record(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    system, processor = go("env", "GOOS", "GOARCH").split()
    platforms, info = PLATFORMS[system, processor], f"racetune-{VERSION}.dist-info"
    files = {f"racetune/{path.name}": path.read_bytes() for path in sorted((HERE / "racetune").glob("*.*")) if path.is_file()}
    with tempfile.TemporaryDirectory() as scratch:
        go("build", "-ldflags=-s -w", "-o", scratch, "./cmd/racetune")
        files["racetune/bin/racetune"] = Path(scratch, "racetune").read_bytes()
    tags = "".join(f"Tag: py3-none-{platform}\n" for platform in platforms)
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: racetune\nRoot-Is-Purelib: false\n{tags}".encode()
    files[f"{info}/METADATA"] = METADATA.encode()
    files[f"{info}/LICENSE"] = (HERE.parent / "LICENSE").read_bytes()
    files[f"{info}/entry_points.txt"] = b"[console_scripts]\nracetune = racetune._program:main\n"
    files[f"{info}/RECORD"] = ("".join(record(*file) for file in files.items()) + f"{info}/RECORD,,\n").encode()

    wheel_name = f"racetune-{VERSION}-py3-none-{'.'.join(platforms)}.whl"
    with zipfile.ZipFile(Path(wheel_directory, wheel_name), "w") as wheel:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if "/bin/" in name else 0o100644) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel_name
