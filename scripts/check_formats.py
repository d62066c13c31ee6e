"""Check that a station gives the same levels when libsndfile saves its sound in other formats and cuts.

Usage: check_formats.py PASSBY DIR

DIR holds station.yaml, ais/, and audio/ARRAY_<time>.wav without gaps, as the demo writes them.
"""

import itertools
import random
import shutil
import subprocess
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import pyarrow.dataset as ds
import soundfile as sf

TOLERANCE_DB = 0.05
FORMATS = [
    ("FLAC", "PCM_16", "flac"),
    ("FLAC", "PCM_24", "flac"),
    ("W64", "PCM_32", "w64"),
    ("RF64", "PCM_24", "wav"),
    ("WAVEX", "FLOAT", "WAV"),
    ("AIFF", "PCM_24", "aif"),
    ("WAV", "DOUBLE", "wav"),
]


def levels(passby: str, station: Path, out: Path) -> dict[tuple[str, float], float]:
    subprocess.run([passby, "run", station, "--out", out], check=True, capture_output=True)
    rows = ds.dataset(out / "levels").to_table().to_pylist()
    return {(row["transit_id"], row["band_hz"]): row["level_db"] for row in rows}


def resave(source: Path, target: Path, seed: int) -> int:
    """Cut the sound at random samples into files of every format in turn, named to the second."""
    files = sorted((source / "audio").glob("*.wav"))
    start = datetime.strptime(files[0].stem, "ARRAY_%Y%m%dT%H%M%SZ")
    rate = sf.info(files[0]).samplerate
    sound = np.concatenate([sf.read(f, dtype="float32")[0] for f in files])
    shutil.copytree(source / "ais", target / "ais", copy_function=shutil.copyfile)
    (target / "station.yaml").write_text((source / "station.yaml").read_text().replace("*.wav", "*"))
    (target / "audio").mkdir()
    cuts = [0, *sorted(random.Random(seed).sample(range(1, len(sound) // (5 * rate)), 40))]
    edges = [cut * 5 * rate + (cut * 7919) % rate for cut in cuts] + [len(sound)]
    for (first, end), (container, subtype, extension) in zip(itertools.pairwise(edges), itertools.cycle(FORMATS)):
        name = f"{start + timedelta(seconds=first // rate):%Y%m%d_%H%M%S}.{extension}"
        sf.write(target / "audio" / name, sound[first:end], rate, format=container, subtype=subtype)
    return len(cuts)


def main(passby: str, source: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        want = levels(passby, source / "station.yaml", work / "want")
        files = resave(source, work, seed=1)
        got = levels(passby, work / "station.yaml", work / "got")
    assert want and got.keys() == want.keys()
    worst = max(abs(got[key] - want[key]) for key in want)
    print(f"{len(want)} levels from {files} files in {len(FORMATS)} formats differ by at most {worst:.4f} dB")
    assert worst <= TOLERANCE_DB


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
