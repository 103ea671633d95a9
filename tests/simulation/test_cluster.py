# SPDX-License-Identifier: GPL-3.0-or-later
"""A real Dask scheduler and two worker processes, all on loopback and without dashboards."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

import orbgrand
from orbgrand.simulation import load

distributed = pytest.importorskip("distributed")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
EXPERIMENT = {"code": "ca-polar:256,234", "ebn0": [4.5, 5, 5.2, 5.4], "errors": 100, "seed": 4}


class Cluster:
    def __init__(self, folder, cleanup):
        self.folder, self.cleanup = folder, cleanup
        contact = folder / "scheduler.json"
        self.scheduler = self.start("scheduler", "--port", "0", "--scheduler-file", contact)
        while not (contact.exists() and contact.read_text().endswith("}")):
            assert self.scheduler.poll() is None
            time.sleep(0.05)
        self.address = json.loads(contact.read_text())["address"]

    def add_worker(self):
        options = ["--nthreads", "1", "--no-nanny", "--local-directory", self.folder]
        return self.start("worker", self.address, *options)

    def start(self, role, *options):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *options, *LOOPBACK]
        process = self.cleanup.enter_context(subprocess.Popen(command))
        self.cleanup.callback(process.kill)
        return process


@pytest.fixture
def cluster(tmp_path, monkeypatch):
    # The scheduler keeps calling a dead worker for this long, by default half a minute.
    monkeypatch.setenv("DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT", "8s")
    with ExitStack() as cleanup:
        yield Cluster(tmp_path, cleanup)


def test_a_cluster_that_loses_a_worker_gives_the_local_counts(cluster, counts):
    doomed, _ = cluster.add_worker(), cluster.add_worker()
    with distributed.Client(cluster.address, set_as_default=False) as observer:
        observer.wait_for_workers(2, timeout=120)

        address = {pid: address for address, pid in observer.run(os.getpid).items()}[doomed.pid]

        def kill_in_mid_batch(results):
            if results.points[-1].frames > 1000 and doomed.returncode is None:
                # A frozen worker can neither end a batch nor hand one in, so it dies with it.
                doomed.send_signal(signal.SIGSTOP)
                if observer.processing()[address] or observer.has_what()[address]:
                    doomed.kill()
                    doomed.wait()

        results = orbgrand.simulate(
            **EXPERIMENT, scheduler=cluster.address, progress=kill_in_mid_batch
        )
    assert doomed.returncode == -signal.SIGKILL
    assert counts(results) == counts(orbgrand.simulate(**EXPERIMENT))


def test_a_lost_scheduler_is_named_and_the_counts_are_kept(cluster, tmp_path, monkeypatch):
    def kill_the_scheduler(results):
        if results.points[0].frames:
            cluster.scheduler.kill()

    monkeypatch.setattr("orbgrand.simulation.workers._CONNECT_SECONDS", 2)
    cluster.add_worker()
    path = tmp_path / "run.json"
    with pytest.raises(ConnectionError, match=f"lost the Dask scheduler at {cluster.address}"):
        orbgrand.simulate(
            **EXPERIMENT, scheduler=cluster.address, output=path, progress=kill_the_scheduler
        )
    assert load(path).points[0].frames


def test_an_address_without_a_scheduler_is_named(monkeypatch):
    monkeypatch.setattr("orbgrand.simulation.workers._CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(ConnectionError, match=f"no Dask scheduler answers at {address}"):
            orbgrand.simulate(**EXPERIMENT, scheduler=address)


@pytest.mark.parametrize(
    "address", ["", "127.0.0.1", "127.0.0.1:x", "x://127.0.0.1:1", "[::1]:70000"]
)
def test_what_is_no_address_is_refused_at_once(address):
    with pytest.raises(ValueError, match="must be HOST:PORT"):
        orbgrand.simulate(**EXPERIMENT, scheduler=address)


def test_tls_without_certificates_is_refused_at_once():
    with pytest.raises(ValueError, match="needs certificates"):
        orbgrand.simulate(**EXPERIMENT, scheduler="tls://127.0.0.1:1")
