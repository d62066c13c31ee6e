"""Compute decidecade levels as passby's peers would, each in a process of its own.

Usage: peers.py scipy|uwacan|pypam AUDIO RESULT.npy

The result holds the mean square of each channel and band, from 10 Hz up, over the whole file.
Each peer imports only what it needs, since its start-up is timed too.
"""

import sys
from typing import Any

import numpy as np
import soundfile as sf


def band_matrix(rate: int) -> Any:
    """Return the share of each 1 Hz bin in each band that lies under the Nyquist frequency."""
    from scipy import sparse

    edges = 10 ** (np.arange(9.5, 51) / 10)
    edges, hz = edges[edges <= rate / 2, None], np.arange(rate // 2 + 1)
    shares = np.clip(np.minimum(hz + 0.5, edges[1:]) - np.maximum(hz - 0.5, edges[:-1]), 0, None)
    return sparse.csr_array(shares.astype(np.float32))


def with_scipy(path: str) -> Any:
    from scipy import fft

    rate, batch = sf.info(path).samplerate, 16  # frames; from 8 to 32 it hardly matters
    hop, bands = rate // 2, band_matrix(rate)
    window = (np.sqrt(16 / 3) / rate * np.sin(np.pi * np.arange(rate) / rate) ** 2).astype(np.float32)
    powers = []
    for block in sf.blocks(path, blocksize=(batch + 1) * hop, overlap=hop, dtype="float32", always_2d=True):
        if len(block) >= rate:
            channels = []
            for samples in np.ascontiguousarray(block.T):
                frames = np.lib.stride_tricks.sliding_window_view(samples, rate)[::hop] * window
                spectra = fft.rfft(frames, overwrite_x=True)
                channels.append([bands @ power for power in spectra.real**2 + spectra.imag**2])
            powers.append(channels)
    return np.concatenate(powers, axis=1).mean(axis=1, dtype=np.float64)


def minutes(path: str, dtype: str) -> Any:
    rate = sf.info(path).samplerate
    blocks = sf.blocks(path, blocksize=60 * rate + rate // 2, overlap=rate // 2, dtype=dtype, always_2d=True)
    return (block.T for block in blocks if len(block) >= rate)


def with_uwacan(path: str) -> Any:
    import uwacan

    rate, powers = sf.info(path).samplerate, []
    bank = uwacan.spectral.Filterbank(
        bands_per_decade=10, min_frequency=9, max_frequency=0.42 * rate, frame_duration=1, frame_overlap=0.5
    )
    for block in minutes(path, "float32"):
        sounds = [uwacan.TimeData(x, start_time="2025-03-01T00:00:00Z", samplerate=rate) for x in block]
        densities = [bank(sound).data.mean("time") for sound in sounds]
        powers.append([d * (d.frequency_band_upper - d.frequency_band_lower) for d in densities])
    return np.mean(powers, axis=0)


def with_pypam(path: str) -> Any:
    """Use pypam's spectrum of each minute, which is less than a level for each frame."""
    from pypam.signal import Signal

    rate, powers = sf.info(path).samplerate, []
    bands = band_matrix(rate)
    for block in minutes(path, "float64"):
        spectra = [Signal(x, rate).spectrum(scaling="density", nfft=rate, db=False, overlap=0.5)[1] for x in block]
        powers.append([bands @ density for density in spectra])
    return np.mean(powers, axis=0)


if __name__ == "__main__":
    np.save(sys.argv[3], {"scipy": with_scipy, "uwacan": with_uwacan, "pypam": with_pypam}[sys.argv[1]](sys.argv[2]))
