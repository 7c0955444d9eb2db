"""The VBA, in pyOpenVBA, calling the real COM server through xlwings' DLL. Windows only."""

import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager

import psutil
from pyopenvba.interpreter._values import error

from support.processes import alive, until
from support.vba_host import Excel, Server
from weldlife_addin import AddinError
from weldlife_addin.excel import client


class RealServer(Server):
    """The pool's one process loads the DLL, and so stands where Excel's process would."""

    command = ""

    def activate(self):
        self._ask(client.activate)

    def answer(self, module, name, *values):
        return self._ask(client.call, module, name, *values)

    def _ask(self, function, *arguments):
        try:
            return self.pool.submit(function, self.command, *arguments).result()
        except AddinError as failure:
            raise error(440, str(failure)) from None

    def processes(self):
        return psutil.Process(self.pool.submit(os.getpid).result()).children(recursive=True)


@contextmanager
def running(addin):
    """The server must end with the process that has started it."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        excel = Excel(addin, pool, RealServer)
        excel.server.command = excel.run("WeldlifeCommand")
        yield excel
        servers = excel.server.processes()
    until(lambda: not alive(servers), seconds=30)
