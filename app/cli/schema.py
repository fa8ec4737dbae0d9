"""``reachbay schema``."""

import argparse

from reachbay.app.cli.output import print_json
from reachbay.core.files.project_file import project_schema


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It takes none."""


def run(arguments: argparse.Namespace) -> None:
    print_json(project_schema())
