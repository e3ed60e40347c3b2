"""A Dask scheduler, or with an address a worker, that touches nothing but 127.0.0.1. Prints its address."""

import asyncio
import sys

from distributed import Scheduler, Worker

LOCAL = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}


def stay_local(event, arguments):
    is_addressed = event in ("socket.bind", "socket.connect") and isinstance(arguments[1], tuple)
    if is_addressed and arguments[1][0] != "127.0.0.1":
        raise RuntimeError(f"{event} to {arguments[1]}")


async def serve():
    node = Worker(sys.argv[1], nthreads=1, **LOCAL) if sys.argv[1:] else Scheduler(port=0, **LOCAL)
    async with node:
        print(node.address, flush=True)
        await node.finished()


sys.addaudithook(stay_local)
asyncio.run(serve())
