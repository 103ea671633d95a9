# SPDX-License-Identifier: GPL-3.0-or-later
"""`gr-orbgrand receive`: the frames in a recording or on the air."""

import click

from .protocols import PROTOCOLS


class _Protocols(click.Group):
    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name.lower() not in self.commands:
            ctx.fail(f"there is no protocol {cmd_name!r}; they are {', '.join(self.commands)}")
        return self.commands[cmd_name.lower()]


@click.group(
    cls=_Protocols,
    commands=PROTOCOLS,
    invoke_without_command=True,
    subcommand_metavar="PROTOCOL [ARGS]...",
)
@click.pass_context
def command(context: click.Context) -> None:
    """Print a line of hex for each good frame in a recording or from a radio.

    \b
    Examples:
      gr-orbgrand receive ax25-bpsk --baud 9600 --audio-offset 12000 pass.wav
      gr-orbgrand receive mode-s --format cu8 --sample-rate 2e6 capture.bin
      gr-orbgrand receive mode-s --device driver=rtlsdr
      gr-orbgrand receive mode-s --help
    """
    if context.invoked_subcommand is None:
        context.fail(f"name a protocol: {', '.join(str(each.name) for each in PROTOCOLS)}")
