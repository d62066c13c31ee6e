"""What the benchmarks share: a station, its traffic, and the measuring of a process."""

import math
import os
import subprocess
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path

START = datetime(2025, 3, 1)


def station_file(channels: int, audio: str) -> str:
    text = "station: bench\nwater: {depth_m: 190, sound_speed_mps: 1500, seabed: medium-sand}\n"
    text += "ais: [{files: ais/*.csv}]\nhydrophones:\n"
    for c in range(1, channels + 1):
        text += f"  - {{id: h{c}, latitude: 56.1, longitude: 11.1, depth_m: {60 * c}, "
        text += f"files: {audio}, channel: {c}, full_scale_db: 170}}\n"
    return text


def write_traffic(folder: Path, day: datetime) -> None:
    """Write a day's log, in which a ship passes eastward at 200 m and 15 kn ten minutes past each hour."""
    (folder / "ais").mkdir(exist_ok=True)
    rows = ["time,mmsi,lat,lon,sog,cog,heading,draught"]
    for hour in range(24):
        for s in range(-590, 600, 10):
            at = day + timedelta(hours=hour, seconds=600 + s)
            lon = 11.1 + s * 15 * 1852 / 3600 / (111_577 * math.cos(math.radians(56.1)))
            rows.append(f"{at:%Y-%m-%dT%H:%M:%S},{219000000 + hour},56.1018,{lon:.6f},15,90,90,9")
    (folder / "ais" / f"{day:%Y%m%d}.csv").write_text("\n".join(rows) + "\n")


def measure(*command: str | Path, cores: int | None = None) -> tuple[float, float, float]:
    """Run a command, and return its wall time and CPU time in seconds and its peak memory in MB."""
    began = time.perf_counter()
    pin = ["taskset", "-c", ",".join(map(str, sorted(os.sched_getaffinity(0))[:cores]))] if cores else []
    with tempfile.NamedTemporaryFile("r") as usage:
        # GNU time, because a child forked from this process would report this one's peak as its own.
        timed: list[str | Path] = ["/usr/bin/time", "-o", usage.name, "-f", "%U %S %M", *pin, *command]
        subprocess.run(timed, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        user, system, peak_kb = map(float, usage.read().split())
    return time.perf_counter() - began, user + system, peak_kb * 1024 / 1e6
