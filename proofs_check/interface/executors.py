"""Where the command line runs a search: here, in local processes, or on a Dask cluster."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import AbstractContextManager, contextmanager, nullcontext

from proofs_check.interface.extras import require_extra
from proofs_check.search.isolation import process_pool
from theory.errors import InputError

_SECONDS_TO_CONNECT = 10


def executor_for(scheduler: str | None, processes: int) -> AbstractContextManager[Executor | None]:
    if scheduler is None:
        return process_pool(processes) if processes > 1 else nullcontext()
    if processes > 1:
        raise InputError("Give --scheduler or --processes, but not both.")
    return _cluster(scheduler)


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    require_extra("cluster", "A search on a Dask cluster")
    from distributed import Client
    from distributed.comm import get_address_host

    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("The scheduler's address is empty. It looks like tcp://127.0.0.1:8786.")
    try:
        get_address_host(address)  # a client would go on trying an unknown protocol
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"Cannot reach a Dask scheduler at '{address}': {error}") from None
    with client:
        yield client.get_executor(pure=False)
