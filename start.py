"""Start the course. Needs only Python 3.11 or newer.

python start.py [JupyterLab options]     set up .venv if need be, then open the course
python start.py test [pytest options]    set up the same way, then run the tests
python start.py fit FILE                 any other srgm-teach command: fit, grade or init
"""

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "installed.txt"  # written last, so an interrupted install leaves none
INPUTS = ["pyproject.toml", "constraints.txt", "jupyter/lab.json", "jupyter/server.json"]


def succeeds(*command: object) -> bool:
    words = [str(word) for word in command]
    return subprocess.run(words, cwd=ROOT).returncode == 0


def set_up(testing: bool) -> None:
    version = hashlib.sha256(b"".join((ROOT / name).read_bytes() for name in INPUTS)).hexdigest()
    installed = STAMP.read_text(encoding="utf-8") if STAMP.exists() and PYTHON.exists() else ""
    wanted = version + (" test" if testing else "")
    if installed.startswith(wanted):
        return
    print("Installing the course into .venv. This needs the internet, once.", flush=True)
    STAMP.unlink(missing_ok=True)
    # A half-finished install can leave packages that look whole, so begin again.
    if not installed and not succeeds(sys.executable, "-m", "venv", "--clear", VENV):
        sys.exit("Could not make .venv. On Debian or Ubuntu, install python3-venv and try again.")
    pip = [PYTHON, "-m", "pip", "install", "--only-binary=:all:", "--disable-pip-version-check"]
    pip += ["-e", ".[test]" if testing else "."]
    if not succeeds(*pip, "-c", "constraints.txt"):
        print("The tested versions could not be installed: they may have no wheels for this")
        print("Python. Taking the newest versions instead.", flush=True)
        if not succeeds(*pip):
            if installed:
                STAMP.write_text(installed, encoding="utf-8")
            sys.exit("The install failed: see above. Check the connection, then run this again.")
    # Python reads this link in the system's encoding. A relative path is ASCII in any folder.
    for link in VENV.glob("**/site-packages/*srgm_teach*.pth"):
        link.write_text(os.path.relpath(ROOT, link.parent) + "\n", encoding="utf-8")
    STAMP.write_text(wanted, encoding="utf-8")


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("The course needs Python 3.11 or newer. Install one from python.org.")
    first = arguments[0] if arguments else "--"
    if first in ("-h", "--help"):
        print(__doc__)
        return 0
    set_up(testing=first == "test")
    if first == "test":
        os.chdir(ROOT)
        command = [str(PYTHON), "-m", "pytest", *arguments[1:]]
    else:
        lab = ["lab", str(ROOT / "my-course")] if first.startswith("-") else []
        command = [str(PYTHON), "-m", "srgm_teach", *lab, *arguments]
    os.environ["PATH"] = str(PYTHON.parent) + os.pathsep + os.environ.get("PATH", "")
    if os.name != "nt":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C reaches the command too; wait for it
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("\nStopped. Run the same command again to finish setting up.")
