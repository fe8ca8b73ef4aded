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
    verdict = "holds" if value <= must else "MISSED"
    print(f"{label:<58}{value:9.3g}  must ≤ {must:<6g} {verdict:<7}{detail}", flush=True)
