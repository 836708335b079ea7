"""What to download for a file of the mirror's layout, and where a copy would serve as well."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypedDict
from urllib.parse import quote
from uuid import uuid4, uuid5

from heavytail.bundle import RESOURCES
from heavytail.core.files import PathLike
from heavytail.data import china2019
from heavytail.data.catalog import by_graph, downloadable
from heavytail.data.mirror import Mirror, folders

_THIS_RUN = uuid4()


class Source(TypedDict):
    """One address of a file."""

    url: str
    restore: list[str] | None  # for a second source, the steps that make the recorded graph of it
    pause: str  # a file, shared by the downloads from one server that this process plans


class Request(TypedDict):
    """What one download job is told."""

    sources: list[Source]  # in the order in which they are tried
    sha256: str | None
    advice: str  # what to do if all fail
    policy: dict[str, Any]


def second_sources() -> dict[str, dict[str, str]]:
    """For each recorded graph and four more, a file at a fixed commit of a repository on GitHub."""
    return by_graph(RESOURCES / "graph_copies.csv")


def request_for(path: PathLike, mirror: Mirror, settings: Mapping[str, Any]) -> Request:
    """The request for `graphs/<name>.zip`, `gset/<name>.txt` or `no2/<daily file>`."""
    path = Path(path)
    if path.name in china2019.checksums():
        base, address = settings["no2_url"], path.name
    elif path.parent.name == "gset":
        base, address = settings["gset_url"], path.stem
    else:
        base, address = settings["graphs_url"], "/".join(str(downloadable()[path.stem].url).split("/")[-2:])
    sources = [_source(base, address)]
    if settings["copies_url"] and (row := second_sources().get(path.stem)):
        address = quote("{repository}/{commit}/{path}".format_map(row))
        second = _source(settings["copies_url"], address, row["restore"].split())
        sources.insert(0 if settings["copies_first"] else 1, second)
    copy = Path(next(iter(folders(mirror)), "<mirror>"), path.parent.name, path.name)
    how = "" if mirror else ", with --config mirror=<mirror>"
    return Request(
        sources=sources,
        sha256=china2019.checksums().get(path.name),
        advice=f"A copy at {copy} would be used instead{how}.",
        policy={key: settings[key] for key in ("timeout", "retries", "backoff", "max_wait")},
    )


def _source(base: str, address: str, restore: list[str] | None = None) -> Source:
    pause = f".snakemake/pauses/{uuid5(_THIS_RUN, base)}"
    return Source(url=f"{base.rstrip('/')}/{address}", restore=restore, pause=pause)
