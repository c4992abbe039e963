"""The platforms that a library can be built for."""

import os
import platform
import sys
import sysconfig
from typing import NamedTuple


class Target(NamedTuple):
    triple: str  # for LLVM
    zig: str  # for Zig's linker
    tag: str  # for the wheel


TARGETS = {
    target.tag: target
    for target in (
        Target("x86_64-unknown-linux-gnu", "x86_64-linux-gnu", "linux_x86_64"),
        Target("aarch64-unknown-linux-gnu", "aarch64-linux-gnu", "linux_aarch64"),
        Target("x86_64-apple-macosx11.0", "x86_64-macos.11.0", "macosx_11_0_x86_64"),
        Target("arm64-apple-macosx11.0", "aarch64-macos.11.0", "macosx_11_0_arm64"),
        Target("x86_64-w64-windows-gnu", "x86_64-windows-gnu", "win_amd64"),
    )
}


def chosen_target() -> Target | None:
    """That of ROBUSTSPANNER_TARGET, or else of this Python. None if it is not in the table."""
    if tag := os.environ.get("ROBUSTSPANNER_TARGET"):
        if tag not in TARGETS:
            raise ValueError(f"ROBUSTSPANNER_TARGET must be one of {', '.join(TARGETS)}")
        return TARGETS[tag]
    return own_target()


def own_target() -> Target | None:
    if sys.platform == "darwin":  # its Python may be built for two architectures
        return TARGETS.get(f"macosx_11_0_{platform.machine()}")
    tag = sysconfig.get_platform().replace("-", "_")
    return TARGETS.get(tag) if sys.maxsize > 2**32 else None
