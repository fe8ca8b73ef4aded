import time


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def best_time(work, runs=3):
    """The shortest of a few warm runs, in seconds."""
    work()
    return min(seconds(work) for _ in range(runs))


def report(label, value, must, detail=""):
    verdict = f"must ≤ {must:<6g} {'holds' if value <= must else 'MISSED'}" if must else ""
    print(f"{label:<58}{value:9.3g}  {verdict:<21}{detail}", flush=True)
