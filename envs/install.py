"""Fill the virtual environment that runs this script: with the pins, or else with versions that fit.

envs/run calls it before anything is installed, so it uses only the standard library and pip.
"""

import ast
import os
import re
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PINS = ROOT / "envs" / "requirements.txt"
PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check"]
PIP_INSTALL = [*PIP, "install", "--quiet", "--no-compile"]
UV = "uv==0.13.15"

# Quick to build. Building any other pin takes long, and compilers and libraries that few machines have.
MAY_BE_BUILT = {"connection-pool", "immutables"}

# uv does not read pip's settings. These it has too, as a variable and the separator of its values.
UV_VARIABLES = {
    "index-url": ("UV_INDEX_URL", " "),
    "extra-index-url": ("UV_EXTRA_INDEX_URL", " "),
    "find-links": ("UV_FIND_LINKS", ","),
    "constraint": ("UV_CONSTRAINT", " "),
    "cert": ("SSL_CERT_FILE", " "),
}
NO_MATTER = {"default-timeout", "disable-pip-version-check", "progress-bar", "root-user-action", "timeout"}


def say(text: str) -> None:
    print(f"envs/run: {text}", file=sys.stderr, flush=True)


def call(*command: str | Path, variables: dict[str, str] | None = None) -> str:
    """What a command prints. Raises CalledProcessError if it fails."""
    environment = os.environ | (variables or {})
    return subprocess.check_output(command, env=environment, stderr=subprocess.STDOUT, text=True)


def uv_variables(pip_config: str) -> dict[str, str] | None:
    """What `pip config list` printed, in uv's terms. None if it has a setting that uv would ignore."""
    settings = {}
    for section in ("global", "install", ":env:"):  # the last wins
        settings |= dict(re.findall(rf"^{section}\.([\w-]+)=(.*)", pip_config, re.MULTILINE))
    if settings.keys() - UV_VARIABLES.keys() - NO_MATTER:
        return None
    return {
        variable: separator.join(ast.literal_eval(settings[key]).split())
        for key, (variable, separator) in UV_VARIABLES.items()
        if key in settings
    }


def install_pins(*installer: str | Path, variables: dict[str, str] | None = None) -> None:
    names = set(re.findall(r"^[\w.-]+", PINS.read_text(), re.MULTILINE))
    wheels = [f"--only-binary={name}" for name in sorted(names - MAY_BE_BUILT)]
    call(*installer, "--no-deps", *wheels, "--requirement", PINS, variables=variables)
    call(*installer, "--no-deps", "--no-build-isolation", "--editable", ROOT, variables=variables)


def install_with_uv() -> bool:
    """The quick way. Whatever goes wrong here, pip does better or explains."""
    try:
        variables = uv_variables(call(*PIP, "config", "list"))
        if variables is None:
            return False
        with tempfile.TemporaryDirectory(dir=sys.prefix) as folder:
            call(*PIP_INSTALL, "--only-binary=:all:", "--target", folder, UV)
            like_pip = ["--no-config", "--index-strategy", "unsafe-best-match", "--python", sys.executable]
            install_pins(Path(folder, "bin", "uv"), "pip", "install", *like_pip, variables=variables)
    except (subprocess.CalledProcessError, OSError):
        return False
    return True


def install_with_pip() -> None:
    try:
        install_pins(*PIP_INSTALL)
    except subprocess.CalledProcessError as error:
        lacking = re.search(r"No matching distribution found for (\S+)", error.output)
        if not lacking or "Retrying (" in error.output:  # pip says the same of an index that is down
            raise
        say(f"{lacking[1]} has no wheel for this system, so versions that fit are installed, not the pins.")
        install_what_fits()


def install_what_fits() -> None:
    call(*PIP_INSTALL, "--prefer-binary", "--editable", ROOT)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for extra in project["optional-dependencies"]["dev"]:
        try:
            call(*PIP_INSTALL, "--only-binary=:all:", extra)
        except subprocess.CalledProcessError:
            say(f"{extra} is left out, as no wheel of it fits. The demo does not need it.")
    say("results may differ in their last digits. `envs/run pip list` shows the versions.")


def main() -> None:
    try:
        if not install_with_uv():
            install_with_pip()
    except subprocess.CalledProcessError as error:
        print(error.output, file=sys.stderr)
        say("pip failed, as it says above. docs/install.md lists the systems that have all the wheels.")
        sys.exit(1)
    # Python compiles the few modules that it needs as it imports them, unless it may not keep them.
    if sys.dont_write_bytecode:
        subprocess.run([sys.executable, "-m", "compileall", "-qq", "-j0", "-x/tests/", f"{sys.prefix}/lib"])


if __name__ == "__main__":
    main()
