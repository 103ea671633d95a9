# SPDX-License-Identifier: GPL-3.0-or-later
"""What a run that found no frame did see, and what to try next."""

from typing import TYPE_CHECKING

import click

from ...samples import Recording
from ...samples.sample_formats import Values
from ...samples.survey import Survey
from ..common.messages import report

if TYPE_CHECKING:
    from ...radios.source import RadioSource

#: A noise that fills the range touches its ends now and then; this share is distortion.
_CLIPPED_SHARE = 0.02
#: The options that say how a frame is coded, the likeliest mistake first.
_CODING_OPTIONS = ("whitening", "crc", "length", "lsb_first", "scrambled", "code")


def _what_follows_the_sync_word() -> str:
    known = click.get_current_context().params
    flags = [f"--{name.replace('_', '-')}" for name in _CODING_OPTIONS if name in known]
    return f"{' or '.join(flags)} is" if flags else "the protocol is"


class Diagnosis:
    """`search` is the lowest and the highest carrier that the receiver finds, if that is known."""

    def __init__(
        self, source: "Recording | RadioSource", search: tuple[float, float] | None
    ) -> None:
        self._source, self._search = source, search
        self._survey = Survey(source.sample_rate, source.is_complex)

    def examine(self, piece: Values) -> None:
        self._survey.add(piece)

    def report(self, rejected: int) -> None:
        self._survey.finish()
        findings = self._findings(rejected)
        if isinstance(self._source, Recording):
            findings += self._source.guesses
        for finding in findings:
            report(f"no frames: {finding}")

    def _findings(self, rejected: int) -> list[str]:
        survey, is_live = self._survey, not isinstance(self._source, Recording)
        failures = (
            f"saw {rejected} start, but each failed the CRC or fell short of "
            f"--min-confidence: the signal is too weak, or {_what_follows_the_sync_word()} wrong"
        )
        if not survey.has_begun:
            return [failures if rejected else "the input is too short to tell why"]
        if survey.is_silent:
            return ["there is no signal: every sample is the same"]
        findings = []
        if survey.clipped_share > _CLIPPED_SHARE:
            cure = "lower --gain" if is_live else "check --format, or record with less gain"
            findings.append(f"up to {survey.clipped_share:.0%} of the input is clipping: {cure}")
        carrier = survey.strongest_frequency()
        if carrier is not None and (elsewhere := self._elsewhere(carrier)):
            findings.append(elsewhere)
        elif carrier is None and survey.is_like_noise:
            cure = "antenna and --frequency, or raise --gain" if is_live else "recording's tuning"
            chance = f". Noise alone can explain {rejected} rejected" * bool(rejected)
            findings.append(
                f"no signal stands out from the noise, which is at {survey.level_db:.0f} dB of "
                f"full scale: check the {cure}{chance}"
            )
        elif rejected:
            findings.append(failures)
        else:
            findings.append(
                "there is a signal, but no sync word of this protocol: check the protocol, its "
                "options and the sample rate"
            )
        return findings

    def _elsewhere(self, carrier: float) -> str | None:
        source = self._source
        if not isinstance(source, Recording):
            carrier -= source.offset
        slack = self._survey.resolution
        if self._search is None or self._search[0] - slack <= carrier <= self._search[1] + slack:
            return None
        centre, cure = 0.0, "tune to it"
        if not isinstance(source, Recording):
            centre = source.settings.frequency
            cure = f"try --frequency {centre + carrier - sum(self._search) / 2:.0f}"
        elif "audio_offset" in click.get_current_context().params:
            cure = f"try --audio-offset {carrier:.0f}"
        low, high = (centre + edge for edge in self._search)
        return (
            f"the strongest signal is at {centre + carrier:.0f} Hz, outside the search from "
            f"{low:.0f} to {high:.0f} Hz: {cure}"
        )
