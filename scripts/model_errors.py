"""Show how far each propagation model is off when what it is told is wrong.

Usage: model_errors.py PASSBY

The truth is `hybrid` with the right inputs: 50 m of water over medium sand, a hydrophone at 45 m, a source at 6 m,
and the five windows of passes at 200 and 400 m. Errors are those of the mean level over a pass's windows.
"""

import io
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

MODELS = ["sca", "ssci", "images", "spread.yaml", "hybrid"]
ALONG = np.tan(np.radians(30)) * np.arange(-12, 13) / 12.5  # 25 positions, in ranges at CPA
CASES: dict[str, list[dict[str, Any]]] = {
    "Nothing": [{}],
    "Source depth, by 1.5 m": [{"source_m": 4.5}, {"source_m": 7.5}],
    "Seabed, by two classes": [{"seabed": "very-coarse-sand"}, {"seabed": "very-fine-sand"}],
    "Range, by 10 %": [{"stretch": 0.9}, {"stretch": 1.1}],
}


def gains(models: list[str], source_m: float = 6, seabed: str = "medium-sand", stretch: float = 1) -> Any:
    """Return each model's mean power ratio by pass, window and band."""
    ranges = np.round(np.outer([200, 400], np.hypot(1, ALONG)) * stretch, 1)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "spread.yaml").write_text(
            "{name: spread.yaml, base: echo, propagation: images, model: {depth_spread: 0.2}}"
        )
        Path(folder, "s.yaml").write_text(
            f"station: s\nwater: {{depth_m: 50, sound_speed_mps: 1500, seabed: {seabed}}}\n"
            "hydrophones: [{id: h, latitude: 0, longitude: 0, depth_m: 45}]\n"
        )
        flags = [f"--range={','.join(map(str, np.unique(ranges)))}", f"--source-depth={source_m}", "--highest-hz=10000"]
        command = [sys.argv[1], "loss", "s.yaml", "--csv", *flags, *(f"--model={m}" for m in models)]
        rows = pd.read_csv(io.BytesIO(subprocess.check_output(command, cwd=folder)))
    loss = rows.pivot(index=["model", "range_m"], columns="band_hz", values="loss_db")
    return {m: 10 ** (-loss.loc[m].loc[ranges.ravel()].to_numpy().reshape(2, 5, 5, -1) / 10) for m in models}


def main() -> None:
    truth = gains(["hybrid"])["hybrid"].mean(axis=2)
    print("Mean absolute error of the source level in dB, at 10 to 80 Hz / 100 to 800 Hz / 1 to 10 kHz\n")
    print("| What is wrong |", " | ".join(MODELS), "|\n" + "|---" * (len(MODELS) + 1) + "|")
    for what, cases in CASES.items():
        told, cells = [gains(MODELS, **case) for case in cases], []
        for model in MODELS:
            errors = np.abs([10 * np.log10((truth / g[model].mean(axis=2)).mean(axis=1)) for g in told])
            cells.append(" / ".join(f"{part.mean():.1f}" for part in np.split(errors, [10, 20], axis=-1)))
        print(f"| {what} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
