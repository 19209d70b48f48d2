"""Writes the coder's samples to a folder: real files of this machine, and symbols made of a model's weights.

Usage: coder_samples.py FOLDER [WEIGHTS]

WEIGHTS is a .safetensors file with 32-bit floats. Without it, a small model is fetched with huggingface_hub.
"""

import gzip
import json
import math
import struct
import sys
import sysconfig
from array import array
from collections.abc import Iterable
from pathlib import Path

SIZE = 1 << 20
PYTHON = Path(sysconfig.get_path("stdlib"))
MODEL = "sentence-transformers/all-MiniLM-L6-v2"

FILES: dict[str, tuple[Path, str]] = {
    "1-licences": (Path("/usr/share/common-licenses"), "*"),
    "byte-code": (PYTHON, "__pycache__/*.pyc"),
    "c-headers": (Path("/usr/include"), "*.h"),
    "change-logs": (Path("/usr/share/doc"), "*/changelog*.gz"),
    "machine-code": (Path("/usr/bin"), "bash"),
    "manual-pages": (Path("/usr/share/man"), "man[1-8]/*.gz"),
    "package-list": (Path("/var/lib/dpkg"), "status"),
    "python-sources": (PYTHON, "*.py"),
    "shared-objects": (PYTHON, "lib-dynload/*.so"),
}


def joined(paths: Iterable[Path]) -> bytes:
    data = b""
    for path in paths:
        if len(data) >= SIZE:
            break
        if path.is_file() and not path.is_symlink():
            data += gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    return data[:SIZE]


def fetch_weights() -> Path:
    from huggingface_hub import hf_hub_download  # type: ignore[import-not-found, unused-ignore]

    return Path(hf_hub_download(MODEL, "model.safetensors"))


def floats(path: Path) -> bytes:
    """All the file's tensors of 32-bit floats, low byte first."""
    data = path.read_bytes()
    start = 8 + struct.unpack_from("<Q", data)[0]
    spans = sorted(entry["data_offsets"] for entry in json.loads(data[8:start]).values() if entry.get("dtype") == "F32")
    return b"".join(data[start + first : start + end] for first, end in spans)


def from_weights(data: bytes) -> dict[str, bytes]:
    first, last = data[: 4 * SIZE], data[-4 * SIZE :]
    weights = struct.unpack_from(f"<{SIZE // 2}f", last)
    spread = math.sqrt(sum(weight * weight for weight in weights) / len(weights))

    def quantised(steps: int) -> list[int]:
        """With so many steps to a standard deviation."""
        return [max(-32768, min(32767, round(weight / spread * steps))) for weight in weights]

    def exponents(part: bytes) -> bytes:
        return bytes(word >> 23 & 0xFF for (word,) in struct.iter_unpack("<I", part))

    return {
        "exponents-first": exponents(first),
        "exponents-last": exponents(last),
        "weights-high-bytes": last[3::4],
        "coarse.u16": array("h", quantised(8)).tobytes(),
        "medium.u16": array("H", (2 * abs(value) - (value < 0) for value in quantised(150))).tobytes(),
        "fine.u16": array("h", quantised(600)).tobytes(),
    }


def main() -> None:
    folder = Path(sys.argv[1])
    samples = {name: joined(sorted(root.glob(pattern))) for name, (root, pattern) in FILES.items()}
    samples |= from_weights(floats(Path(sys.argv[2]) if len(sys.argv) > 2 else fetch_weights()))
    folder.mkdir(parents=True, exist_ok=True)
    for name, data in samples.items():
        if len(data) >= SIZE // 8:
            (folder / name).write_bytes(data)
        else:
            print(f"This machine has too little for {name}", file=sys.stderr)


if __name__ == "__main__":
    main()
