"""A size that cannot fit is refused before anything is allocated, whatever sets the limit."""

import subprocess
import sys

import pytest

from cgtui.errors import InputError
from cgtui.inputs.objectives import memory_limit


@pytest.mark.parametrize(
    ("own_group", "files"),
    [
        ("0::/slurm/job_7/step_0", {"slurm/job_7/memory.max": "1000000", "slurm/job_7/step_0/memory.max": "max"}),
        ("3:cpu:/other\n4:memory:/slurm/job_7/step_0", {"memory/slurm/job_7/memory.limit_in_bytes": "1000000"}),
        ("0::/hidden/by/the/container", {"memory.max": "1000000"}),
    ],
)
def test_the_limit_of_a_control_group_above_ours_counts(tmp_path, monkeypatch, own_group, files):
    monkeypatch.setattr(memory_limit, "_OWN_CGROUPS", tmp_path / "own")
    monkeypatch.setattr(memory_limit, "_CGROUP_ROOT", tmp_path)
    (tmp_path / "own").write_text(own_group)
    memory_limit.check_dimension(200_000)
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    with pytest.raises(InputError, match="the memory limit of this job or container"):
        memory_limit.check_dimension(200_000)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces ulimit -v")
def test_a_limit_on_address_space_is_named_and_the_function_is_not_blamed():
    command = 'ulimit -v 1500000; OPENBLAS_NUM_THREADS=1 exec "$0" -m cgtui run raydan-1 -n 2e7'
    done = subprocess.run(["sh", "-c", command, sys.executable], capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "ulimit -v" in done.stderr
