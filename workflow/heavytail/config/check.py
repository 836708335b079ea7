"""Check the config files of a Snakemake command line, which envs/run gives as the arguments."""

import sys

from heavytail.cli import config_files
from heavytail.config.file import read_config
from heavytail.errors import HeavytailError

if __name__ == "__main__":
    try:
        for file in config_files(sys.argv[1:]):
            read_config(file)
    except HeavytailError as error:
        sys.exit(f"heavytail: {error}")
