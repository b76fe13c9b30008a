"""``explore``: the notebook, served to this machine alone."""

import os
import socket
import subprocess
import sys
import tempfile
import threading
import time
import webbrowser
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path

from proofs_check.interface.extras import require_extra
from proofs_check.interface.files import write_whole
from theory.errors import InputError

_LOOPBACK = "127.0.0.1"


def save_explorer(path: str | os.PathLike[str]) -> None:
    """Write an editable copy of the explorer's notebook. An existing file is never replaced."""
    if Path(path).exists():
        raise InputError(f"'{path}' already exists. Choose another name, or remove it first.")
    write_whole(path, files("proofs_check.interface.explorer").joinpath("notebook.py").read_bytes())


def explore(
    *, port: int = 0, browser: bool = True, ready: Callable[[str], None] | None = None
) -> None:
    """Serve the explorer until interrupted. Port 0 takes a free one. ``ready`` gets the address."""
    require_extra("explorer", "The explorer")
    try:
        with socket.create_server((_LOOPBACK, port)) as trial:
            port = trial.getsockname()[1]
    except (OSError, OverflowError) as error:
        raise InputError(f"Cannot listen on port {port}: {error}.") from None
    # marimo keeps files beside its notebook, so it gets a copy and never sees the installed one.
    with tempfile.TemporaryDirectory() as folder, _serving(Path(folder), port) as server:
        while server.poll() is None and not _is_listening(port):
            time.sleep(0.05)
        if server.poll() is None:
            address = f"http://{_LOOPBACK}:{port}"
            if ready:
                ready(address)
            if browser:
                threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        if server.wait():
            log = (Path(folder) / "log").read_text(errors="replace")
            raise InputError(f"marimo stopped with status {server.returncode}:\n{log[-1000:]}")


@contextmanager
def _serving(folder: Path, port: int) -> Iterator[subprocess.Popen[bytes]]:
    save_explorer(folder / "explorer.py")
    command = [sys.executable, "-m", "marimo", "run", "explorer.py", "--headless"]
    with (folder / "log").open("wb") as log:
        server = subprocess.Popen(
            [*command, "--host", _LOOPBACK, "--port", str(port)],
            cwd=folder,
            env={**os.environ, "MARIMO_SKIP_UPDATE_CHECK": "1"},
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
        )
    try:
        yield server
    finally:
        server.terminate()
        try:
            server.wait(2)
        except subprocess.TimeoutExpired:  # it is in the middle of a computation
            server.kill()
            server.wait()


def _is_listening(port: int) -> bool:
    with socket.socket() as client:
        return client.connect_ex((_LOOPBACK, port)) == 0
