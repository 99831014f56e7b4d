"""Builds the wheel: the Python package, with a self-contained and precompiled copy of the program inside it.

It is a PEP 517 back end that needs only the standard library, so pip can build from a checkout with no package index.
"""

import base64
import hashlib
import platform
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

CHECKOUT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"]
VERSION = re.findall(r"<Version>(.+)</Version>", (CHECKOUT / "Directory.Build.props").read_text("utf-8"))[0]
STEM = f"{PROJECT['name']}-{VERSION}"

SOURCES = ["pyproject.toml", "Directory.Build.props", "Directory.Packages.props", "global.json", ".editorconfig", "README.md"]
SOURCES += [PROJECT["readme"], "src", "examples", "python"]

# For each of .NET's runtimes, the oldest system that it runs on, as a wheel's tag.
TAGS = {
    "linux-x64": "manylinux_2_27_x86_64",
    "linux-arm64": "manylinux_2_27_aarch64",
    "osx-x64": "macosx_14_0_x86_64",
    "osx-arm64": "macosx_14_0_arm64",
    "win-x64": "win_amd64",
    "win-arm64": "win_arm64",
}

# Symbols, documentation, and .NET's bridges to libraries that a machine may lack: LTTng, OpenSSL, Kerberos and ICU.
LEFT_OUT = ["*.pdb", "*.xml", "libcoreclrtraceptprovider.so", "*.OpenSsl.so", "*.Net.Security.Native.so"]
LEFT_OUT += ["*.Globalization.Native.so"]


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    runtime = _runtime()
    tag = f"py3-none-{TAGS[runtime]}"
    name = f"{STEM}-{tag}.whl"
    with tempfile.TemporaryDirectory(prefix="bboltz-wheel-") as work:
        tree = Path(work, "wheel")
        shutil.copytree(CHECKOUT / "python/bboltz", tree / "bboltz", ignore=shutil.ignore_patterns("__pycache__"))
        publish(runtime, tree / "bboltz/program", Path(work, "artifacts"))
        _describe(tree, tag)
        with zipfile.ZipFile(Path(wheel_directory, name), "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as wheel:
            for file in _files(tree):
                wheel.write(file, file.relative_to(tree))
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    def source_only(entry: tarfile.TarInfo) -> tarfile.TarInfo | None:
        return None if Path(entry.name).name in ("bin", "obj", "__pycache__") else entry

    name = f"{STEM}.tar.gz"
    with tarfile.open(Path(sdist_directory, name), "w:gz") as archive:
        for source in SOURCES:
            archive.add(CHECKOUT / source, f"{STEM}/{source}", filter=source_only)
        metadata, entry = _metadata().encode(), tarfile.TarInfo(f"{STEM}/PKG-INFO")
        entry.size = len(metadata)
        archive.addfile(entry, BytesIO(metadata))
    return name


def _runtime() -> str:
    system = {"Linux": "linux", "Darwin": "osx", "Windows": "win"}.get(platform.system())
    processor = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64", "arm64": "arm64"}.get(platform.machine().lower())
    if f"{system}-{processor}" not in TAGS:
        sys.exit(f"error: bboltz has no wheel for {platform.system()} on {platform.machine()}; only for {', '.join(TAGS)}.")
    return f"{system}-{processor}"


def publish(runtime: str, folder: Path, artifacts: Path) -> None:
    """Builds the self-contained program, for the wheel and for proof/pack."""
    dotnet = shutil.which("dotnet")
    if dotnet is None:
        sys.exit("error: building bboltz needs the .NET 10 SDK, and there is no dotnet on the path. A built wheel needs none.")

    # With a folder of its own for what it compiles, it leaves a developer's build as it is.
    command = [dotnet, "publish", "src/Cli", "-c", "Release", "-r", runtime, "--self-contained", "-o", str(folder)]
    command += ["--artifacts-path", str(artifacts), "--disable-build-servers", "-p:PublishReadyToRun=true"]
    command += ["-p:RunAnalyzers=false", "-p:DisableTransitiveFrameworkReferenceDownloads=true"]
    if subprocess.run(command, cwd=CHECKOUT, check=False).returncode != 0:
        sys.exit("error: `dotnet publish` failed; its messages are above.")
    for pattern in LEFT_OUT:
        for file in folder.glob(pattern):
            file.unlink()


def _describe(tree: Path, tag: str) -> None:
    """Writes the folder from which pip learns what the wheel holds."""
    info = tree / f"{STEM}.dist-info"
    info.mkdir()
    scripts = "".join(f"{command} = {function}\n" for command, function in PROJECT["scripts"].items())
    (info / "METADATA").write_text(_metadata(), "utf-8")
    (info / "WHEEL").write_text(f"Wheel-Version: 1.0\nGenerator: {__name__}\nRoot-Is-Purelib: false\nTag: {tag}\n", "utf-8")
    (info / "entry_points.txt").write_text(f"[console_scripts]\n{scripts}", "utf-8")

    rows = []
    for file in _files(tree):
        digest = base64.urlsafe_b64encode(hashlib.sha256(file.read_bytes()).digest()).decode().rstrip("=")
        rows.append(f"{file.relative_to(tree).as_posix()},sha256={digest},{file.stat().st_size}\n")
    (info / "RECORD").write_text("".join(rows) + f"{info.name}/RECORD,,\n", "utf-8")


def _metadata() -> str:
    lines = [
        "Metadata-Version: 2.2",
        f"Name: {PROJECT['name']}",
        f"Version: {VERSION}",
        f"Summary: {PROJECT['description']}",
        f"Requires-Python: {PROJECT['requires-python']}",
        "Description-Content-Type: text/markdown",
    ]
    for extra, requirements in PROJECT["optional-dependencies"].items():
        lines += [f"Provides-Extra: {extra}", *(f"Requires-Dist: {one}; extra == '{extra}'" for one in requirements)]
    return "\n".join([*lines, "", (CHECKOUT / PROJECT["readme"]).read_text("utf-8")])


def _files(folder: Path) -> Iterator[Path]:
    return (path for path in sorted(folder.rglob("*")) if path.is_file())
