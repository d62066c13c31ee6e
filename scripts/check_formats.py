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
CUTS = 40
SLOT_S = 5  # there is at most one cut in each slot of this length
FORMATS = [
    ("FLAC", "PCM_16", "flac"),
    ("FLAC", "PCM_24", "flac"),
    ("W64", "PCM_32", "w64"),
    ("RF64", "PCM_24", "wav"),
    ("WAVEX", "FLOAT", "WAV"),
    ("AIFF", "PCM_24", "aif"),
    ("WAV", "DOUBLE", "wav"),
]


def measure_levels(passby: str, station: Path, out: Path) -> dict[tuple[str, float], float]:
    """Run a station, and return its levels by transit and band."""
    subprocess.run([passby, "run", station, "--out", out], check=True, capture_output=True)
    rows = ds.dataset(out / "levels").to_table().to_pylist()
    return {(row["transit_id"], row["band_hz"]): row["level_db"] for row in rows}


def random_edges(sample_count: int, rate: int, seed: int) -> list[int]:
    """Return the first sample of each file, and the end of the last. Files start at any fraction of a second."""
    slot_samples = SLOT_S * rate
    slots = random.Random(seed).sample(range(1, sample_count // slot_samples), CUTS)
    prime = 7919  # scatters the cuts within their first second
    cuts = [slot * slot_samples + (slot * prime) % rate for slot in sorted(slots)]
    return [0, *cuts, sample_count]


def resave(source: Path, target: Path, seed: int) -> None:
    """Copy a station, with its audio cut into files of every format in turn, named to the second."""
    shutil.copytree(source / "ais", target / "ais", copy_function=shutil.copyfile)
    station = (source / "station.yaml").read_text()
    (target / "station.yaml").write_text(station.replace("*.wav", "*"))

    files = sorted((source / "audio").glob("*.wav"))
    start = datetime.strptime(files[0].stem, "ARRAY_%Y%m%dT%H%M%SZ")
    rate = sf.info(files[0]).samplerate
    samples = np.concatenate([sf.read(file, dtype="float32")[0] for file in files])

    (target / "audio").mkdir()
    formats = itertools.cycle(FORMATS)
    for first, end in itertools.pairwise(random_edges(len(samples), rate, seed)):
        container, subtype, extension = next(formats)
        file_start = start + timedelta(seconds=first // rate)
        name = f"{file_start:%Y%m%d_%H%M%S}.{extension}"
        sf.write(target / "audio" / name, samples[first:end], rate, format=container, subtype=subtype)


def main(passby: str, source: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        want = measure_levels(passby, source / "station.yaml", work / "want")
        resave(source, work, seed=1)
        got = measure_levels(passby, work / "station.yaml", work / "got")
    assert want and got.keys() == want.keys()
    largest_db = max(abs(got[key] - want[key]) for key in want)
    print(f"{len(want)} levels from {CUTS + 1} files in {len(FORMATS)} formats differ by at most {largest_db:.4f} dB")
    assert largest_db <= TOLERANCE_DB


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
