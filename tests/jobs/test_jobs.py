"""Killing a worker or the whole command changes no count and no verdict."""

import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import needs
import pytest

from tcdcheck import InputError, verify
from tcdcheck.jobs import checkpoints, cluster
from tcdcheck.jobs.runner import Runner
from tcdcheck.jobs.workers import WorkersLost, pool_size

COMMAND = [sys.executable, "-m", "tcdcheck", "verify", "parents-kept", "--json", "--checkpoint", "c.jsonl"]


def test_a_checkpoint_serves_only_its_own_code_and_settings(tmp_path, monkeypatch):
    calls, runner = [], Runner(1, checkpoint=tmp_path / "c")

    def run(settings):
        calls.clear()
        assert dict(runner.results(lambda task: calls.append(task) or -task, [1, 2], settings)) == {1: -1, 2: -2}
        return list(calls)

    assert [run("a"), run("a"), run("b"), run("a")] == [[1, 2], [], [1, 2], []]
    monkeypatch.setattr(checkpoints, "code_digest", lambda: "other")
    assert run("a") == [1, 2]
    assert len(checkpoints.read_entries(tmp_path / "c")) == 6


def test_the_frozen_checkpoint_opens_whole_and_other_files_are_left_alone(tmp_path):
    assert [
        entry["result"]["censored"] for entry in checkpoints.read_entries(needs.SAMPLES / "checkpoint-1.jsonl")
    ] == [False] * 3
    (tmp_path / "notes").write_text("mine")
    with pytest.raises(InputError, match="not a tcdcheck-checkpoint"):
        checkpoints.Checkpoint(tmp_path / "notes", None)
    assert (tmp_path / "notes").read_text() == "mine"


def test_workers_that_always_die_end_the_job():
    with pytest.raises(WorkersLost):
        list(Runner(2).results(os._exit, [1, 2]))


def test_a_worker_with_other_code_is_refused():
    with pytest.raises(InputError, match="other versions"):
        cluster._if_same_code("other", abs, 1)


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    return json.loads(
        subprocess.run(COMMAND, cwd=tmp_path_factory.mktemp("whole"), capture_output=True, check=True).stdout
    )


def wait_for(lines, folder, command):
    while not (folder / "c.jsonl").exists() or (folder / "c.jsonl").read_text().count("\n") <= lines:
        assert command.poll() is None
        time.sleep(0.02)


def assert_ends_as_if_undisturbed(folder, options, undisturbed):
    result = subprocess.run([*COMMAND, *options], cwd=folder, capture_output=True, text=True, timeout=400)
    assert "resuming with" in result.stderr
    assert json.loads(result.stdout) == undisturbed
    tasks = [entry["task"] for entry in checkpoints.read_entries(folder / "c.jsonl")]
    assert len(tasks) == len(set(tasks))


@pytest.mark.slow
def test_local_workers(tmp_path, undisturbed):
    psutil = needs.module("psutil")
    command = subprocess.Popen(
        [*COMMAND, "--workers", "2"], cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )

    def workers():
        return [child for child in psutil.Process(command.pid).children() if "LokyProcess" in " ".join(child.cmdline())]

    wait_for(2, tmp_path, command)
    workers()[0].kill()
    wait_for(5, tmp_path, command)
    orphans = workers()
    command.kill()
    command.wait()
    _, alive = psutil.wait_procs(orphans, timeout=5)
    assert not [process for process in alive if process.status() != psutil.STATUS_ZOMBIE]
    assert_ends_as_if_undisturbed(tmp_path, ["--workers", "2"], undisturbed)


@contextmanager
def dask_cluster(folder):
    needs.module("distributed")

    def start(*arguments):
        common = [
            "--host",
            "127.0.0.1",
            "--no-dashboard",
            "--dashboard-address",
            "127.0.0.1:0",
            "--scheduler-file",
            "s.json",
        ]
        return subprocess.Popen(
            [Path(sys.executable).with_name("dask"), *arguments, *common], cwd=folder, stderr=subprocess.DEVNULL
        )

    processes = [
        start("scheduler", "--port", "0"),
        *(start("worker", "--nthreads", threads, "--no-nanny") for threads in "114"),
    ]
    try:
        while not (folder / "s.json").exists() or not (folder / "s.json").read_text().endswith("}"):
            assert processes[0].poll() is None
            time.sleep(0.1)
        yield json.loads((folder / "s.json").read_text())["address"], processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.mark.slow
def test_a_dask_cluster(tmp_path, undisturbed, cli):
    with dask_cluster(tmp_path) as (address, workers):
        options = ["--scheduler", address]
        command = subprocess.Popen(
            [*COMMAND, *options], cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        wait_for(2, tmp_path, command)
        workers[0].kill()
        wait_for(6, tmp_path, command)
        command.kill()
        command.wait()
        assert_ends_as_if_undisturbed(tmp_path, options, undisturbed)
        assert (
            cli("hunt", "theorem-2", "--distance", "classic", "--engine", "local", "--budget", 200, *options).code == 1
        )
        assert cli("experiment", "omm4", "--quick", "--runs", 2, *options).code == 0
        with pytest.raises(FileNotFoundError):  # the task's own error, with no worker lost
            list(Runner(scheduler=address).results(Path.read_text, [tmp_path / "missing"]))


def test_a_script_needs_no_main_guard(tmp_path):
    (tmp_path / "script.py").write_text(
        "import tcdcheck\n"
        "print('started')\n"
        "print(*(r.status for r in tcdcheck.verify(['mei-bound', 'front-size'], workers=2)))\n"
        "@tcdcheck.conjecture(m=2, max_rows=3, max_value=1)\n"
        "def all_stay(step):\n"
        "    return step.kept == step.values\n"
        "def flat(front):\n"
        "    return [1] * len(front)\n"
        "print(tcdcheck.hunt(all_stay, workers=2).status, end=' ')\n"
        "print(tcdcheck.hunt('theorem-2', distance=flat, workers=2).status)\n"
    )
    result = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True)
    assert (result.stdout.splitlines(), result.stderr) == (["started", "pass fail", "fail fail"], "")


def test_the_verdict_says_why_the_work_stopped(monkeypatch):
    def lost(*_):
        raise WorkersLost("out of memory")
        yield

    monkeypatch.setattr(Runner, "results", lost)
    (result,) = verify("mei-bound")
    assert (result.status, result.evidence[0].note.endswith("out of memory")) == ("unknown", True)


def test_a_pool_on_windows_stays_within_its_limit(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    assert (pool_size(128) <= 61, pool_size(3)) == (True, 3)


def test_the_pool_heeds_a_container_s_quota(monkeypatch):
    monkeypatch.setattr("loky.backend.context._cpu_count_cgroup", lambda cores: 1)
    assert pool_size(None) == 1
