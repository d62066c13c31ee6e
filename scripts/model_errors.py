"""Show the error of each propagation model when one of its inputs is wrong.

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
CPA_RANGES_M = [200, 400]
WINDOWS = 5
POSITIONS_PER_WINDOW = 5
# The 25 positions along the track within ±30°, as multiples of the range at CPA.
ALONG_TRACK = np.tan(np.radians(30)) * np.arange(-12, 13) / 12.5
BAND_GROUP_STARTS = [10, 20]  # the indexes of the 100 Hz and 1 kHz bands
CASES: dict[str, list[dict[str, Any]]] = {
    "Nothing": [{}],
    "Source depth, by 1.5 m": [{"source_m": 4.5}, {"source_m": 7.5}],
    "Seabed, by two classes": [{"seabed": "very-coarse-sand"}, {"seabed": "very-fine-sand"}],
    "Range, by 10 %": [{"range_factor": 0.9}, {"range_factor": 1.1}],
}


def propagation_factors(
    models: list[str], source_m: float = 6, seabed: str = "medium-sand", range_factor: float = 1
) -> dict[str, Any]:
    """Return each model's mean ratio of received to source power, by pass, window and band."""
    ranges_m = np.round(np.outer(CPA_RANGES_M, np.hypot(1, ALONG_TRACK)) * range_factor, 1)
    command = [sys.argv[1], "loss", "s.yaml", "--csv", f"--source-depth={source_m}", "--highest-hz=10000"]
    command.append("--range=" + ",".join(map(str, np.unique(ranges_m))))
    command.extend(f"--model={model}" for model in models)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "spread.yaml").write_text(
            "{name: spread.yaml, base: echo, propagation: images, model: {depth_spread: 0.2}}"
        )
        Path(folder, "s.yaml").write_text(
            "station: s\n"
            f"water: {{depth_m: 50, sound_speed_mps: 1500, seabed: {seabed}}}\n"
            "hydrophones: [{id: h, latitude: 0, longitude: 0, depth_m: 45}]\n"
        )
        output = subprocess.check_output(command, cwd=folder)
    losses = pd.read_csv(io.BytesIO(output)).pivot(index=["model", "range_m"], columns="band_hz", values="loss_db")

    factors = {}
    for model in models:
        loss_db = losses.loc[model].loc[ranges_m.ravel()].to_numpy()
        loss_db = loss_db.reshape(len(CPA_RANGES_M), WINDOWS, POSITIONS_PER_WINDOW, -1)
        factors[model] = (10 ** (-loss_db / 10)).mean(axis=2)
    return factors


def source_level_error_db(true_factors: Any, assumed_factors: Any) -> Any:
    """Return the error of the power mean over the windows, by pass and band."""
    return 10 * np.log10((true_factors / assumed_factors).mean(axis=1))


def main() -> None:
    truth = propagation_factors(["hybrid"])["hybrid"]
    print("Mean absolute error of the source level in dB, at 10 to 80 Hz / 100 to 800 Hz / 1 to 10 kHz\n")
    print(f"| What is wrong | {' | '.join(MODELS)} |")
    print("|---" * (len(MODELS) + 1) + "|")
    for what, cases in CASES.items():
        factors_by_case = [propagation_factors(MODELS, **case) for case in cases]
        cells = []
        for model in MODELS:
            errors_db = np.abs([source_level_error_db(truth, factors[model]) for factors in factors_by_case])
            band_groups = np.split(errors_db, BAND_GROUP_STARTS, axis=-1)
            cells.append(" / ".join(f"{group.mean():.1f}" for group in band_groups))
        print(f"| {what} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
