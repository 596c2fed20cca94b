"""Curves fitted by least squares, in SI units."""

from typing import Any

import numpy as np
from numpy.random import Generator

from benchmarks.families.modelling import Rows
from benchmarks.fitting.study import Study, about, decades, maybe, measured

INF = np.inf


def photocurrent(rng: Generator) -> Study:
    """Milliamps to picoamps that decay to a dark current."""
    t, amps = np.linspace(0, 4, 30), decades(rng, -12, -3)
    truth = about(rng, amps, 1, amps / 5)
    return measured(rng, lambda a, k, b: a * np.exp(-k * t) + b, truth, lower=maybe(rng, 0))


def uptake(rng: Generator) -> Study:
    """Kilograms absorbed over a quarter of an hour."""
    t, truth = np.linspace(0, 1000, 20), about(rng, decades(rng, -6, -2), 4e-3)
    return measured(rng, lambda a, k: a * (1 - np.exp(-k * t)), truth, lower=0, naive=(1, 0.01))


def inhibited_enzyme(rng: Generator) -> Study:
    s, truth = np.geomspace(1e-6, 1e-3, 14), about(rng, 1e-6, 1e-5, 2e-4)
    return measured(rng, lambda v, k, q: v * s / (k + s + s * s / q), truth, lower=[0, 0, 1e-12])


def narrow_peak(rng: Generator) -> Study:
    """Its centre is up to a million widths from zero."""
    width, height = decades(rng, -4, -1), decades(rng, -7, 2)
    t, truth = 100 + width * np.linspace(-4, 4, 31), about(rng, height, 1, width, height / 3)
    truth[1] = 100 + width * rng.uniform(-0.5, 0.5)

    def peak(a: Any, m: Any, s: Any, b: Any) -> Any:
        return a * np.exp(-(((t - m) / s) ** 2) / 2) + b

    spread = truth * [0.5, 0, 0.4, 0.8] + [0, width / 2, 0, 0]
    return measured(rng, peak, truth, spread=spread, naive=None)


def resonance(rng: Generator) -> Study:
    """A cavity's transmission in watts against hertz."""
    centre = 10 ** rng.uniform(6, 10)
    width, watts = centre * decades(rng, -5, -2), decades(rng, -9, -3)
    f = centre + width * np.linspace(-6, 6, 41)
    truth = np.array([watts, centre, width, watts / 10])

    def power(a: Any, f0: Any, w: Any, b: Any) -> Any:
        return a / (1 + ((f - f0) / w) ** 2) + b

    return measured(
        rng, power, truth, spread=[watts / 2, width / 2, width / 2, watts / 10], naive=None
    )


def arrhenius(rng: Generator) -> Study:
    """A rate against kelvins, with joules a mole."""
    kelvin, truth = np.linspace(300, 380, 15), about(rng, 1e7, 5e4)
    spread = truth * [0.9, 0.05]

    def rate(a: Any, e: Any) -> Any:
        return a * np.exp(-e / (8.314 * kelvin))

    return measured(rng, rate, truth, lower=maybe(rng, 0), spread=spread, naive=(1, 1e4))


def diode(rng: Generator) -> Study:
    """Amps against volts: a saturation current, an ideality factor and a leak."""
    v, truth = np.linspace(0.1, 0.6, 25), about(rng, 1e-10, 1, 1e-6)
    truth[1] = rng.uniform(1.4, 1.9)

    def current(saturation: Any, n: Any, leak: Any) -> Any:
        return saturation * (np.exp(v / (0.02585 * n)) - 1) + leak * v

    spread, lower = truth * [0.8, 0.1, 0.8], [0, 1, 0]
    return measured(rng, current, truth, lower=lower, spread=spread, naive=(1e-9, 2, 0))


def trend(rng: Generator) -> Study:
    """A parabola in calendar years."""
    year, size = np.arange(1980.0, 2021), decades(rng, -6, 6)
    truth = size * np.array([2000**2 * 0.01 - 2000 * 0.3 + 50, 0.3 - 40, 0.01])
    spread = size * np.array([10, 1e-2, 1e-5])
    return measured(rng, lambda a, b, c: a + b * year + c * year**2, truth, spread=spread)


def two_lifetimes(rng: Generator) -> Study:
    """Counts from two species. A guess of ones makes them equal, which is a saddle."""
    t, counts = np.linspace(0, 8, 60), decades(rng, -3, 4)

    def glow(a: Any, k: Any, b: Any, q: Any) -> Any:
        return a * np.exp(-k * t) + b * np.exp(-q * t)

    return measured(rng, glow, about(rng, counts, 3, counts, 0.3), lower=maybe(rng, 0))


def ring_down(rng: Generator) -> Study:
    """Metres against seconds, over an offset."""
    period, metres = decades(rng, -6, -1), decades(rng, -9, -3)
    t = np.linspace(0, 4 * period, 80)
    truth = np.array([metres, 0.4 / period, 2 * np.pi / period, 0.7, metres / 4])

    def motion(a: Any, k: Any, omega: Any, phase: Any, b: Any) -> Any:
        return a * np.exp(-k * t) * np.cos(omega * t + phase) + b

    return measured(rng, motion, truth, spread=truth * [0.5, 0.5, 0.03, 0.5, 1], naive=None)


def dose_response(rng: Generator) -> Study:
    """Hill's curve against moles a litre."""
    half = decades(rng, -9, -4)
    dose, truth = half * np.geomspace(0.01, 100, 16), about(rng, 100, half, 1.2, 10)

    def response(top: Any, ec50: Any, n: Any, bottom: Any) -> Any:
        return bottom + (top - bottom) / (1 + (ec50 / dose) ** n)

    lower = [-INF, 1e-15, 0.1, -INF]
    return measured(rng, response, truth, lower=lower, naive=(1, 10 * half, 1, 0))


def power_law(rng: Generator) -> Study:
    """A strain rate against pascals."""
    stress, n = np.geomspace(2e7, 2e8, 14), rng.uniform(1.5, 3)
    truth = np.array([1e-6 / 1e8**n, n])
    return measured(rng, lambda a, n: a * stress**n, truth, spread=truth * [0.9, 0.03], naive=None)


def isotopes(rng: Generator) -> Study:
    """Four shares that sum to 1, and a total current."""
    mass, shares = np.linspace(0, 1, 40), rng.dirichlet([3, 2, 1, 0.3])
    lines = np.exp(-(((mass - np.array([[0.2], [0.4], [0.55], [0.8]])) / 0.12) ** 2))

    def current(total: Any, *parts: Any) -> Any:
        return total * sum(part * line for part, line in zip(parts, lines, strict=True))

    truth, rows = [decades(rng, -10, -4), *shares], [Rows([0, 1, 1, 1, 1], 1, 1)]
    return measured(rng, current, truth, lower=0, rows=rows)


def known_area(rng: Generator) -> Study:
    """A pulse of volts whose area was measured apart."""
    seconds, volts = decades(rng, -6, 0), decades(rng, -6, 0)
    t, truth = seconds * np.linspace(0, 6, 40), about(rng, volts, seconds, volts / 10)
    area = truth[0] * truth[1]
    rows = [Rows(lambda b: b[..., :1] * b[..., 1:2] / area, 1, 1)]
    lower, naive = [0, 1e-3 * seconds, -INF], (1, seconds, 0)

    def pulse(a: Any, tau: Any, b: Any) -> Any:
        return a * t / tau * np.exp(-t / tau) + b

    return measured(rng, pulse, truth, lower=lower, rows=rows, naive=naive)


def multiplet(rng: Generator) -> Study:
    """Four lines over a sloping baseline, against metres: fourteen parameters."""
    w, height = np.linspace(5.0e-7, 5.1e-7, 120), decades(rng, -6, 3)
    truth, spread = [height / 5, height * 1e7], [height / 5, height * 1e7]
    for centre in 5e-7 + 1e-9 * np.array([2, 4, 6.2, 8]):
        truth += [height * rng.uniform(0.5, 2), centre, rng.uniform(3e-10, 6e-10)]
        spread += [height / 3, 2e-10, 1e-10]

    def spectrum(base: Any, slope: Any, *lines: Any) -> Any:
        peaks = zip(lines[::3], lines[1::3], lines[2::3], strict=True)
        return base + slope * (w - 5e-7) + sum(a / (1 + ((w - m) / s) ** 2) for a, m, s in peaks)

    return measured(rng, spectrum, truth, spread=spread, naive=None)


def thermistor(rng: Generator) -> Study:
    """Steinhart and Hart's kelvins against ohms."""
    log = np.log(np.geomspace(600, 1e5, 20))
    truth = np.array([1.13e-3, 2.34e-4, 8.8e-8]) * rng.uniform(0.9, 1.1, 3)
    return measured(rng, lambda a, b, c: 1 / (a + b * log + c * log**3), truth, naive=(1e-3, 0, 0))


def impedance(rng: Generator) -> Study:
    """Ohms against hertz, of a resistor in series with another beside a capacitor."""
    ohms, farads = decades(rng, 2, 7), decades(rng, -12, -6)
    omega = np.geomspace(0.01, 100, 30) / (ohms * farads)

    def modulus(series: Any, r: Any, c: Any) -> Any:
        x = omega * r * c
        return np.sqrt((series + r / (1 + x * x)) ** 2 + (r * x / (1 + x * x)) ** 2)

    truth = about(rng, ohms / 20, ohms, farads)
    return measured(rng, modulus, truth, lower=maybe(rng, 0), naive=(1, 1, 1e-9))


def pyrometer(rng: Generator) -> Study:
    """Planck's law against metres, with an unknown gain and a stray signal."""
    w, kelvin = np.linspace(5e-7, 2.5e-6, 40), rng.uniform(1200, 3000)

    def signal(gain: Any, t: Any, stray: Any) -> Any:
        return gain / w**5 / (np.exp(1.4388e-2 / (w * t)) - 1) + stray

    gain = decades(rng, -36, -26)
    truth = np.array([gain, kelvin, signal(gain, kelvin, 0).max() / 20])
    spread, lower = truth * [0.8, 0.2, 1], [0, 300, -INF]
    return measured(rng, signal, truth, lower=lower, spread=spread, naive=(0, 1000, 0))


def surveying(rng: Generator) -> Study:
    """Ranges to six stations in grid metres, with a bias, from a point on a known road."""
    truth = np.array([5e5, 5.4e6, 0]) + rng.normal(size=3) * [1e4, 1e4, 0.3]
    east, north = truth[:2, None] + 10 ** rng.uniform(1, 3) * rng.normal(size=(2, 6))
    road = truth[1] - 0.6 * truth[0]

    def ranges(e: Any, n: Any, bias: Any) -> Any:
        return np.sqrt((e - east) ** 2 + (n - north) ** 2) + bias

    rows = [Rows([-0.6, 1, 0], road, road)]
    return measured(rng, ranges, truth, rows=rows, spread=[5, 5, 0.3], naive=None)


FAMILIES = (
    *(photocurrent, uptake, inhibited_enzyme, narrow_peak, resonance, arrhenius, diode, trend),
    *(two_lifetimes, ring_down, dose_response, power_law, isotopes, known_area, multiplet),
    *(thermistor, impedance, pyrometer, surveying),
)
