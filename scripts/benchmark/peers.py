"""Compute decidecade levels as passby's peers would, each in a process of its own.

Usage: peers.py scipy|uwacan|pypam AUDIO RESULT.npy

The result holds the mean square of each channel and band, from 10 Hz up, over the whole file.
Each peer imports only what it needs, since its start-up is timed too.
"""

import sys
from typing import Any

import numpy as np
import soundfile as sf

FRAMES_PER_BLOCK = 16  # for SciPy; from 8 to 32 it hardly matters


def band_matrix(rate: int) -> Any:
    """Return the share of each 1 Hz bin in each band that lies under the Nyquist frequency."""
    from scipy import sparse

    edges_hz = 10 ** (np.arange(9.5, 51) / 10)
    edges_hz = edges_hz[edges_hz <= rate / 2, None]
    bins_hz = np.arange(rate // 2 + 1)
    lower_hz = np.maximum(bins_hz - 0.5, edges_hz[:-1])
    upper_hz = np.minimum(bins_hz + 0.5, edges_hz[1:])
    shares = np.clip(upper_hz - lower_hz, 0, None)
    return sparse.csr_array(shares.astype(np.float32))


def with_scipy(path: str) -> Any:
    from scipy import fft

    rate = sf.info(path).samplerate
    hop = rate // 2
    block_samples = (FRAMES_PER_BLOCK + 1) * hop
    bands = band_matrix(rate)
    # The Hann window is scaled so that the squared magnitudes of a one-sided spectrum sum to the mean square.
    hann = np.sin(np.pi * np.arange(rate) / rate) ** 2
    window = (np.sqrt(16 / 3) / rate * hann).astype(np.float32)

    powers = []
    for block in sf.blocks(path, blocksize=block_samples, overlap=hop, dtype="float32", always_2d=True):
        if len(block) < rate:
            continue
        channels = []
        for samples in np.ascontiguousarray(block.T):
            frames = np.lib.stride_tricks.sliding_window_view(samples, rate)[::hop] * window
            spectra = fft.rfft(frames, overwrite_x=True)
            channels.append([bands @ power for power in spectra.real**2 + spectra.imag**2])
        powers.append(channels)
    return np.concatenate(powers, axis=1).mean(axis=1, dtype=np.float64)


def read_minutes(path: str, dtype: str) -> Any:
    """Read a file a minute at a time, by channel and sample. The minutes overlap by half a frame."""
    rate = sf.info(path).samplerate
    blocks = sf.blocks(path, blocksize=60 * rate + rate // 2, overlap=rate // 2, dtype=dtype, always_2d=True)
    return (block.T for block in blocks if len(block) >= rate)


def with_uwacan(path: str) -> Any:
    import uwacan

    rate = sf.info(path).samplerate
    filterbank = uwacan.spectral.Filterbank(
        bands_per_decade=10, min_frequency=9, max_frequency=0.42 * rate, frame_duration=1, frame_overlap=0.5
    )
    powers = []
    for minute in read_minutes(path, "float32"):
        channels = []
        for samples in minute:
            sound = uwacan.TimeData(samples, start_time="2025-03-01T00:00:00Z", samplerate=rate)
            density = filterbank(sound).data.mean("time")
            channels.append(density * (density.frequency_band_upper - density.frequency_band_lower))
        powers.append(channels)
    return np.mean(powers, axis=0)


def with_pypam(path: str) -> Any:
    """Use pypam's spectrum of each minute, which is less work than a level for each frame."""
    from pypam.signal import Signal

    rate = sf.info(path).samplerate
    bands = band_matrix(rate)
    powers = []
    for minute in read_minutes(path, "float64"):
        channels = []
        for samples in minute:
            density = Signal(samples, rate).spectrum(scaling="density", nfft=rate, db=False, overlap=0.5)[1]
            channels.append(bands @ density)
        powers.append(channels)
    return np.mean(powers, axis=0)


PEERS = {"scipy": with_scipy, "uwacan": with_uwacan, "pypam": with_pypam}

if __name__ == "__main__":
    peer, audio_path, result_path = sys.argv[1:]
    np.save(result_path, PEERS[peer](audio_path))
