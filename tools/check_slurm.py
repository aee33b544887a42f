"""Build through a one-node Slurm on loopback, and compare the results with a local run.

    apt-get install slurmctld slurmd slurm-client munge
    pip install '.[slurm]'
    python tools/check_slurm.py

The daemons run as the current user, with their keys, state and logs in a scratch folder. Nothing
of the system's own Slurm or Munge is used. They are stopped at the end, whatever happens.
"""

import getpass
import ipaddress
import os
import shlex
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from argparse import ArgumentParser
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

from edupop.results.published import Results

SEARCH_PATH = f"{os.environ.get('PATH', '')}:/usr/sbin"
CLIENTS = ("sacct", "sbatch", "scancel", "scontrol", "sinfo", "squeue", "srun")
PROGRAMS = ("munged", "slurmctld", "slurmd", *CLIENTS)
SECONDS_TO_START = 60
SLURM_CONF = """\
ClusterName=edupop
SlurmctldHost={host}({address})
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
# A job that takes more memory than it asked for is killed.
JobAcctGatherType=jobacct_gather/linux
JobAcctGatherFrequency=1
JobAcctGatherParams=OverMemoryKill
MinJobAge=86400
SlurmdParameters=config_overrides
NodeName={host} NodeAddr={address} CPUs=2 RealMemory=4000
PartitionName=local Nodes={host} Default=YES State=UP
"""


@contextmanager
def daemon(folder: Path, environment: Mapping[str, str], *command: str) -> Iterator[None]:
    with (folder / f"{command[0]}.log").open("w") as log:
        process = subprocess.Popen(command, env=environment, stdout=log, stderr=log)
    try:
        yield
    finally:
        process.terminate()
        try:
            process.wait(30)
        except subprocess.TimeoutExpired:
            process.kill()


def ask(environment: Mapping[str, str], *command: str) -> str:
    return subprocess.run(command, env=environment, capture_output=True, text=True).stdout.strip()


def wait_until(ready: Callable[[], bool], what: str, folder: Path) -> None:
    deadline = time.monotonic() + SECONDS_TO_START
    while not ready():
        if time.monotonic() > deadline:
            sys.exit(f"{what} did not start. The logs are in {folder}.")
        time.sleep(0.5)


def free_ports(address: str) -> list[int]:
    with socket.create_server((address, 0)) as one, socket.create_server((address, 0)) as other:
        return [one.getsockname()[1], other.getsockname()[1]]


@contextmanager
def one_node_slurm(folder: Path) -> Iterator[dict[str, str]]:
    """Yields the environment in which Slurm's commands reach it."""
    host = socket.gethostname()
    address = socket.gethostbyname(host)  # the daemons listen at this address alone
    if not ipaddress.ip_address(address).is_loopback:
        sys.exit(f"The host name {host} stands for {address}, which is not a loopback address.")
    for name in ("bin", "state", "spool"):
        (folder / name).mkdir(parents=True)
    key, conf = folder / "munge.key", folder / "slurm.conf"
    key.touch(0o600)
    key.write_bytes(os.urandom(128))
    values = {"address": address, "ports": free_ports(address), "user": getpass.getuser()}
    conf.write_text(SLURM_CONF.format(host=host.partition(".")[0], folder=folder, **values))
    # The plugin drops SLURM_CONF before it calls srun, which would then look for another cluster.
    for name in CLIENTS:
        real = ["env", f"SLURM_CONF={conf}", str(shutil.which(name, path=SEARCH_PATH))]
        (folder / "bin" / name).write_text(f'#!/bin/sh\nexec {shlex.join(real)} "$@"\n')
        (folder / "bin" / name).chmod(0o755)
    environment = {**os.environ, "PATH": f"{folder}/bin:{SEARCH_PATH}", "SLURM_CONF": str(conf)}
    munge = [f"--{x}-file={folder}/munge.{x}" for x in ("key", "pid", "seed")]
    munge += ["--foreground", f"--socket={folder}/munge.socket"]
    with ExitStack() as running:
        running.enter_context(daemon(folder, environment, "munged", *munge))
        wait_until((folder / "munge.socket").exists, "Munge", folder)
        for program in ("slurmctld", "slurmd"):
            running.enter_context(daemon(folder, environment, program, "-D"))
        wait_until(lambda: ask(environment, "sinfo", "-h", "-o", "%T") == "idle", "Slurm", folder)
        running.callback(ask, environment, "scancel", "--partition=local")
        yield environment


def build(workdir: Path, settings: str, environment: Mapping[str, str], *options: str) -> None:
    (workdir / "draws.yaml").write_text(f"probabilistic: {settings}\n")
    command = [sys.executable, "-m", "edupop", "build", "--workdir", str(workdir)]
    command += ["--config", str(workdir / "draws.yaml"), *options]
    with (workdir / "build.log").open("w") as log:
        if subprocess.run(command, env=environment, stdout=log, stderr=log).returncode:
            sys.exit(f"The build failed. See {log.name}.")


def table_hashes(workdir: Path) -> dict[str, str]:
    outputs = Results(workdir / "results" / "bundled").manifest["outputs"]
    return {name: x["sha256"] for name, x in outputs.items() if name.endswith(".parquet")}


def main() -> None:
    parser = ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("--start-from", type=Path, help="a working folder with `bundled` built")
    parser.add_argument("--draws", type=int, default=30)
    arguments = parser.parse_args()
    if missing := [name for name in PROGRAMS if not shutil.which(name, path=SEARCH_PATH)]:
        sys.exit(f"Not installed: {', '.join(missing)}.\n{__doc__}")

    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the daemons are stopped
    scratch = Path(tempfile.mkdtemp(prefix="edupop-slurm-"))
    scratch.chmod(0o755)  # Munge requires that everyone can reach its socket
    local, cluster = scratch / "local", scratch / "cluster"
    for workdir in (local, cluster):
        if arguments.start_from:
            shutil.copytree(arguments.start_from, workdir)
        workdir.mkdir(exist_ok=True)
    options = ["--target", "probabilistic", "--scenario", "ssp1"]
    draws = f"draws: {arguments.draws}"

    with one_node_slurm(scratch / "slurm") as environment:
        print(f"{ask(environment, 'sinfo', '--version')} is up in {scratch}.", flush=True)
        profile = ["--workflow-profile", "slurm", "--slurm-init-seconds-before-status-checks", "2"]
        profile += ["--seconds-between-status-checks", "2"]
        in_thirds = f"{{{draws}, batch_size: {-(-arguments.draws // 3)}}}"
        build(cluster, in_thirds, environment, *options, "--", *profile)
        jobs = ask(environment, "squeue", "-h", "-t", "all", "-S", "i", "-o", "%T %M %m %l %k")
    print(f"State, time, memory asked for, time limit and rule of each job:\n{jobs}", flush=True)
    if jobs.count("rule_simulate_draws") < 2:
        sys.exit("The draws did not run as several Slurm jobs.")

    build(local, f"{{{draws}}}", os.environ, *options)
    here, there = table_hashes(local), table_hashes(cluster)
    if different := sorted({name for name, _ in here.items() ^ there.items()}):
        sys.exit(f"These tables differ: {', '.join(different)}. Both builds are in {scratch}.")
    print(f"All {len(here)} tables have the same bytes as those of a local run.")
    shutil.rmtree(scratch)


if __name__ == "__main__":
    main()
