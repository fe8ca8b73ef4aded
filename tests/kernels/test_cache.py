import numpy as np
import pytest

from lifegui.kernels import activity, cache, places
from lifegui.mechanics.jit import kernel
from lifegui.mechanics.record_statistics import count_reversals

ZIGZAG = np.array([0.0, 5, 0, 5, 0])


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Counts with a kernel as a new process would have it, and says whether that was compiled."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))

    def was_compiled():
        fresh = kernel(count_reversals.py_func)
        assert fresh(ZIGZAG, 1.0) == 3 and not activity.current()
        return not fresh.stats.cache_hits

    return was_compiled


def test_a_kernel_is_compiled_once_whatever_the_executable(start, monkeypatch):
    assert start()
    monkeypatch.setattr("sys.executable", "lifeguiw.exe")
    assert not start()


@pytest.mark.parametrize(
    "damaged", [lambda b: b"", lambda b: b[:999], lambda b: b[:999] + b"\xff" * 9 + b[1008:]]
)
def test_a_damaged_file_is_replaced(start, tmp_path, damaged):
    start()
    (file,) = tmp_path.glob("*/*")
    file.write_bytes(damaged(file.read_bytes()))
    assert [start(), start()] == [True, False]


def test_a_failed_write_costs_no_result_and_leaves_nothing(start, tmp_path, monkeypatch):
    def full(path, _):
        path.touch()
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(cache.Path, "write_bytes", full)
    assert start() and not list(tmp_path.glob("*/*"))


def test_a_shipped_kernel_is_used_and_not_copied(start, tmp_path, monkeypatch):
    start()
    monkeypatch.setattr(places, "SHIPPED", (tmp_path / "lifegui").rename(tmp_path / "shipped"))
    assert not start() and not (tmp_path / "lifegui").exists()


def test_a_change_in_an_imported_module_changes_the_stamp(monkeypatch):
    module, read = "lifegui.mechanics.idd.kernel", cache._source
    monkeypatch.setattr(cache, "_source", lambda name: read(name) + b"#" * name.endswith(".sn"))
    changed = cache._stamp.__wrapped__(module)
    monkeypatch.undo()
    assert changed != cache._stamp(module)


def test_an_older_processor_gets_no_baseline(monkeypatch):
    monkeypatch.setattr(places.platform, "machine", lambda: "AMD64")
    monkeypatch.setattr("llvmlite.binding.get_host_cpu_features", lambda: {"avx": True})
    assert places.baseline() == {}


def test_it_says_what_it_compiles(start, monkeypatch):
    monkeypatch.setattr(activity, "_announced", set())
    monkeypatch.setattr(activity, "listeners", [(said := []).append])
    start(), start()
    assert said == ["Compiling the record's statistics for this computer, once"]
