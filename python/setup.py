"""Adds the published .NET runtime to the package, and tags the wheel for this platform and any Python 3."""

import base64
import hashlib
import platform
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path
from xml.etree import ElementTree

from setuptools import Command, Distribution, setup
from setuptools.command.build_py import build_py

CHECKOUT = Path(__file__).resolve().parent.parent
PROJECT = CHECKOUT / "src" / "SoilHeat.Hpc.Python"
TAG = ("py3", "none", sysconfig.get_platform().replace("-", "_").replace(".", "_"))


def read_version() -> str:
    if not PROJECT.is_dir():
        sys.exit(f"error: soilheat builds from its whole repository, and {PROJECT} is missing. Build in a checkout.")
    return ElementTree.parse(CHECKOUT / "Directory.Build.props").findtext(".//Version", "")


def runtime_identifier() -> str:
    system = {"linux": "linux", "darwin": "osx", "win32": "win"}.get(sys.platform)
    machine = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64", "arm64": "arm64"}.get(platform.machine().lower())
    if system is None or machine is None:
        sys.exit(f"error: soilheat has no runtime for {sys.platform} on {platform.machine()}.")
    is_musl = "musl" in (sysconfig.get_config_var("HOST_GNU_TYPE") or "")
    return f"{system}-musl-{machine}" if is_musl else f"{system}-{machine}"


def find_sdk() -> str:
    dotnet = shutil.which("dotnet")

    # In the checkout this fails unless an SDK suits global.json.
    if dotnet is None or subprocess.run([dotnet, "--version"], cwd=CHECKOUT, capture_output=True).returncode != 0:
        sys.exit(
            "error: building soilheat from source needs the .NET 10 SDK, and there is none on the path. "
            "Install it from https://dotnet.microsoft.com/download, or install a soilheat wheel, which needs no .NET."
        )
    return dotnet


class BuildWithRuntime(build_py):
    def run(self) -> None:
        dotnet = find_sdk()
        super().run()
        packages = Path("src" if self.editable_mode else self.build_lib).resolve()
        folder = packages / "_soilheat_runtime" / "dotnet"
        shutil.rmtree(folder, ignore_errors=True)
        command = [dotnet, "publish", str(PROJECT), "--output", str(folder), "--runtime", runtime_identifier()]

        # A build server would outlive the build and hold pip's pipe open.
        command += ["--self-contained", "--disable-build-servers", "-p:RunAnalyzers=false", "-p:DebugType=none"]
        if subprocess.run(command, cwd=CHECKOUT).returncode != 0:
            sys.exit("error: dotnet publish failed. Its messages are above.")
        shutil.copy(CHECKOUT / "LICENSE", folder / "LICENSE-SOILHEAT.TXT")


class PlatformDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class PlainWheel(Command):
    """Stands in for the package `wheel`, which setuptools before 70.1 needs and a new environment lacks."""

    user_options = [("dist-dir=", "d", "folder for the wheel")]

    def initialize_options(self) -> None:
        self.dist_dir = "dist"

    def finalize_options(self) -> None:
        pass

    def egg2dist(self, egg_info: str, dist_info: str) -> None:
        """Setuptools calls this by name, to turn its own metadata into a wheel's."""
        requirements = list(self.distribution.install_requires)
        for extra, packages in self.distribution.extras_require.items():
            requirements += [f'{package}; extra == "{extra}"' for package in packages]
        fields = Path(egg_info, "PKG-INFO").read_text("utf-8").strip().splitlines()
        fields = [field for field in fields if not field.startswith("Requires-Dist:")]
        fields += [f"Requires-Dist: {requirement}" for requirement in requirements]
        Path(dist_info).mkdir(exist_ok=True)
        Path(dist_info, "METADATA").write_text("\n".join(fields) + "\n", "utf-8")
        shutil.copy(Path(egg_info, "entry_points.txt"), dist_info)

    def run(self) -> None:
        self.run_command("build")
        self.run_command("egg_info")
        root = Path(self.get_finalized_command("build").build_lib)
        name = self.distribution.get_fullname()
        tag = "-".join(TAG)
        dist_info = root / f"{name}.dist-info"
        self.egg2dist(self.get_finalized_command("egg_info").egg_info, str(dist_info))
        fields = f"Wheel-Version: 1.0\nGenerator: soilheat\nRoot-Is-Purelib: false\nTag: {tag}\n"
        (dist_info / "WHEEL").write_text(fields)

        self.mkpath(self.dist_dir)
        with zipfile.ZipFile(Path(self.dist_dir, f"{name}-{tag}.whl"), "w", zipfile.ZIP_DEFLATED) as wheel:
            record = ""
            for file in sorted(path for path in root.rglob("*") if path.is_file()):
                entry = file.relative_to(root).as_posix()
                digest = base64.urlsafe_b64encode(hashlib.sha256(file.read_bytes()).digest()).decode().rstrip("=")
                record += f"{entry},sha256={digest},{file.stat().st_size}\n"
                wheel.write(file, entry)
            wheel.writestr(f"{dist_info.name}/RECORD", f"{record}{dist_info.name}/RECORD,,\n")
        shutil.rmtree(dist_info)


def wheel_command() -> type:
    try:
        from setuptools.command.bdist_wheel import bdist_wheel
    except ImportError:
        try:
            from wheel.bdist_wheel import bdist_wheel
        except ImportError:
            return PlainWheel

    class PlatformWheel(bdist_wheel):
        def get_tag(self) -> tuple[str, str, str]:
            return TAG

    return PlatformWheel


setup(
    version=read_version(),
    distclass=PlatformDistribution,
    cmdclass={"build_py": BuildWithRuntime, "bdist_wheel": wheel_command()},
)
