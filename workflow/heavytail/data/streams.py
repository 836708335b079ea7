"""The one place that opens users' files: unpacking by magic bytes, the limit on size, and decoding.

`read_bytes` gives a whole file; `byte_chunks` and `utf8_chunks` give it piece by piece.
"""

import bz2
import codecs
import gzip
import io
import lzma
import os
import re
import tarfile
import zipfile
import zlib
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from functools import partial
from itertools import chain
from pathlib import PurePosixPath
from typing import Any

from heavytail.core.files import PathLike
from heavytail.core.names import may_be_data
from heavytail.data import limits
from heavytail.errors import HeavytailError

CHUNK_BYTES = 2**20
DAMAGE = (EOFError, OSError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError)  # of archives

_MAX_LAYERS = 4
_USUAL_RATIO = 20  # of unpacked to packed size; lists of arcs reach about 10
_COMPRESSED: dict[bytes, Any] = {
    rb"\x1f\x8b": gzip.open,
    rb"\xfd7zXZ\0": lzma.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
}
_BINARY = {
    "mat": rb"MATLAB (5\.0|7\.3)",
    "npz": rb"(?s)\x93NUMPY|PK\x03\x04.{,1000}\.npy",
    "workbook": rb"PK\x03\x04|\xd0\xcf\x11\xe0",
}
_UNSUPPORTED = {b"7z\xbc\xaf\x27\x1c": "7z", b"Rar!\x1a\x07": "rar", b"\x28\xb5\x2f\xfd": "zstd"}
_GRAPH_MEMBER = re.compile(r"\.(mtx|edges)(\.(gz|xz|bz2))?$|(^|/)out\.(?!(txt|csv|tsv|log)$)[^/]+$", re.I)
_HTML = re.compile(
    r"(\s|<\?xml[^>]*>|<!--.*?-->)*+<(!doctype\s+html|html|head|body|title|meta|script|div|h1)\b", re.I | re.S
)
_SAMPLE_BYTES = 2**13
_EMPTY_LINE = re.compile(rb"""\n(?=[ \t\f,;|"\xc2\xa0]*+([\n#%!/*]|c\s|\Z))""")  # c is DIMACS's comment
# UTF-32 comes first, since its little-endian mark starts like that of UTF-16.
_WIDE_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")


def byte_chunks(path: PathLike, limit: int | None = None) -> Iterator[bytes]:
    """The unpacked bytes of a file that is plain or in gz, xz, bz2, zip or tar. Workbooks and npz stay so."""
    limit = limits.MAX_UNPACKED_BYTES if limit is None else limit
    size, measured = 0, False
    for chunk in _refusing_empty(_unpacked(path, limit), path):
        size += len(chunk)
        # A file that swells unlike data is measured first: its reader might fill the memory before the limit.
        if not measured and size > max(2 * CHUNK_BYTES, _USUAL_RATIO * os.path.getsize(path)):
            deque(_refusing_empty(_unpacked(path, limit), path), maxlen=0)
            measured = True
        yield chunk


def read_bytes(path: PathLike, limit: int | None = None) -> bytes:
    """All of `byte_chunks`, by default up to the limit for tables."""
    whole = io.BytesIO()
    whole.writelines(byte_chunks(path, limits.MAX_TABLE_BYTES if limit is None else limit))
    return whole.getvalue()


def binary_format(start: bytes) -> str | None:
    """`mat`, `npz` or `workbook`, for unpacked bytes that start so. These are never decoded."""
    return next((kind for kind, magic in _BINARY.items() if re.match(magic, start)), None)


def decode(data: bytes, path: PathLike, encoding: str | None = None, setting: str = "encoding") -> str:
    """Text without its byte-order mark, in the encoding that the bytes show, else `encoding`, else UTF-8.

    No code page is guessed: other bytes are refused with their line, and the name of the `setting` to use.
    """
    chosen = marked_encoding(data) or encoding or "utf-8"
    return "".join(_decoded([data], chosen, path, setting)).lstrip("\ufeff")


def utf8_chunks(path: PathLike, encoding: str | None = None, setting: str = "encoding") -> Iterator[bytes]:
    """A file as UTF-8, piece by piece. What is taken for UTF-8 already passes unchecked, with any mark."""
    chunks = byte_chunks(path)
    first = next(chunks, b"")
    chosen = marked_encoding(first) or encoding or "utf-8"
    if chosen == "utf-8" or binary_format(first):
        yield from chain([first], chunks)
    else:
        yield from (text.encode() for text in _decoded(chain([first], chunks), chosen, path, setting))


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of UTF-16 or UTF-32 without one."""
    for encoding in (*_WIDE_ENCODINGS, "utf-8"):
        if start.startswith("\ufeff".encode(encoding)):
            return encoding
    start = start[:4096]
    if b"\0" not in start:
        return None
    for encoding in _WIDE_ENCODINGS:
        text = start.decode(encoding, errors="replace")
        # Digits, separators and line ends are ASCII in any language.
        if "\0" not in text and sum(map(str.isascii, text)) * 5 > len(text):
            return encoding
    return None


def _decoded(chunks: Iterable[bytes], encoding: str, path: PathLike, setting: str) -> Iterator[str]:
    try:
        "".encode(encoding)  # also refuses codecs that are not for text
    except (LookupError, ValueError):
        cause = f"{encoding!r} is no known encoding. Examples are utf-8, cp1252 and gbk"
        raise HeavytailError(f"setting {setting}: {cause}.") from None
    decoder, line = codecs.getincrementaldecoder(encoding)(), 1
    try:
        for chunk in chunks:
            text = decoder.decode(chunk)
            line += text.count("\n")
            yield text
        yield decoder.decode(b"", final=True)
    except UnicodeError as error:
        if isinstance(error, UnicodeDecodeError):
            line += error.object[: error.start].decode(encoding, errors="replace").count("\n")
        raise HeavytailError(
            f"{path}, line {line}: this is not {encoding} text, or it is cut off. Save the file as UTF-8, or "
            f"set {setting} to its encoding, such as cp1252 or gbk."
        ) from None


def _refusing_empty(chunks: Iterable[bytes], path: PathLike) -> Iterator[bytes]:
    """Refuse an archive of mostly empty lines. These wait for the next data, as readers are slow on them."""
    waiting, size, lines, empty, is_packed_text = list[bytes](), 0, 0, 0, False
    for chunk in chunks:
        if not size:
            with open(path, "rb") as file:
                is_packed_text = not (binary_format(chunk) or chunk.startswith(file.read(512)))
        size += len(chunk)
        waiting.append(chunk)
        if not (is_packed_text and (count := _empty_lines(chunk))):
            yield from waiting
            waiting.clear()
            continue
        lines, empty = lines + count, empty + len(chunk)
        if lines > limits.MAX_EMPTY_LINES or empty > limits.MAX_EMPTY_BYTES:
            raise HeavytailError(
                f"{path}: {empty:,} of the first {size:,} bytes that it unpacks to hold hardly anything but "
                "empty lines or comments. Remove those lines; if they belong there, unpack the file."
            )
    yield from waiting


def _empty_lines(chunk: bytes) -> int:
    """The lines of a chunk if, by a sample, over three in four are blank or comments; else 0."""
    start = max(chunk.find(b"\n"), 0)
    sample = chunk[start : start + _SAMPLE_BYTES].replace(b"\0", b"")  # as UTF-16 and UTF-32 have them
    sample = b"\n" + sample.replace(b"\r\n", b"\n").replace(b"\r", b"\n").removeprefix(b"\n")
    if 4 * len(_EMPTY_LINE.findall(sample)) <= 3 * sample.count(b"\n"):
        return 0
    return max(chunk.count(b"\n"), chunk.count(b"\r"), 1)


def _unpacked(path: PathLike, limit: int) -> Iterator[bytes]:
    try:
        with ExitStack() as stack:
            layers = _open_layers(path, limit, stack)
            size = 0
            while chunk := layers[-1].read(CHUNK_BYTES):
                if size == 0:
                    _refuse_placeholder(chunk[:4096], path)
                size += len(chunk)
                _check_size(size, limit, path)
                yield chunk
            # A tar member ends before the checksum of the compression around it.
            for layer in layers[1:-1]:
                while chunk := layer.read(CHUNK_BYTES):
                    size += len(chunk)
                    _check_size(size, limit, path)
    except (*DAMAGE, NotImplementedError, UnicodeError) as error:  # the last two from a zip's directory
        if isinstance(error, OSError) and error.errno:
            raise HeavytailError(f"{path}: cannot be read ({error.strerror}).") from error
        cause = f"the archive is cut off or damaged ({error})"
        raise HeavytailError(f"{path}: {cause}. Download or copy it again.") from error


def _open_layers(path: PathLike, limit: int, stack: ExitStack) -> list[Any]:
    """The file, and each stream that is packed in the one before."""
    layers: list[Any] = [stack.enter_context(open(path, "rb"))]  # noqa: SIM115
    _check_size(os.path.getsize(path), limit, path)
    for _ in range(_MAX_LAYERS):
        inner = _unpack(layers[-1], path, limit)
        if inner is None:
            layers[-1].seek(0)
            return layers
        layers.append(stack.enter_context(inner))
    raise HeavytailError(f"{path}: packed {_MAX_LAYERS} or more times over. Unpack it first.")


def _unpack(stream: Any, path: PathLike, limit: int) -> Any:
    start = stream.read(512)
    stream.seek(0)
    for magic, opener in _COMPRESSED.items():
        if re.match(magic, start):
            return opener(stream)
    if start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zip_member(zipfile.ZipFile(stream), path, limit)
    if start[257:263] in (b"ustar\0", b"ustar "):
        return _tar_member(tarfile.TarFile(fileobj=stream), path, limit)
    if kind := next((kind for magic, kind in _UNSUPPORTED.items() if start.startswith(magic)), None):
        raise HeavytailError(f"{path}: {kind} archives are not read. Unpack it, or use gz, xz, bz2 or zip.")
    return None


def _zip_member(archive: zipfile.ZipFile, path: PathLike, limit: int) -> Any:
    sizes = {item.filename: item.file_size for item in archive.infolist() if item.filename[-1:] != "/"}
    arrays = sizes and all(name.endswith(".npy") for name in sizes)
    if arrays or "[Content_Types].xml" in sizes or "mimetype" in sizes:  # an npz file, or a workbook
        _check_size(sum(sizes.values()), limit, path)
        return None
    name = _data_member(list(sizes), path)
    _check_size(sizes[name], limit, path)
    try:
        return archive.open(name)
    except RuntimeError as error:  # a password, or a method that Python lacks
        raise HeavytailError(f"{path}: cannot be unpacked ({error}). Unpack it first.") from error


def _tar_member(archive: tarfile.TarFile, path: PathLike, limit: int) -> Any:
    for member in archive:
        _check_size(member.offset_data + member.size, limit, path)
        # Finding the next member unpacks all of this one, so look at its start first.
        if member.size > limits.MAX_EMPTY_BYTES and (stream := archive.extractfile(member)):
            next(_refusing_empty(iter(partial(stream.read, CHUNK_BYTES), b""), path))
    return archive.extractfile(_data_member([member.name for member in archive if member.isfile()], path))


def _data_member(names: list[str], path: PathLike) -> str:
    data = list(filter(may_be_data, names))
    data = [name for name in data if _GRAPH_MEMBER.search(name)] or data
    if len(data) > 1:  # such as a matrix beside its coordinates, in an archive named after the matrix
        stem = os.path.basename(path).split(".")[0]
        named = [name for name in data if PurePosixPath(name).stem == stem and _GRAPH_MEMBER.search(name)]
        data = named or data
    if not data:
        raise HeavytailError(f"{path}: the archive holds no data file, only {names[:5] or 'nothing'}.")
    if len(data) > 1:
        cause = f"the archive holds {len(data)} data files, such as {data[0]!r} and {data[1]!r}"
        raise HeavytailError(f"{path}: {cause}. Unpack it, and name what to read.")
    return data[0]


def _check_size(size: int, limit: int, path: PathLike) -> None:
    if size > limit:
        raise HeavytailError(f"{path}: its unpacked size is more than the limit of {limit:,} bytes.")


def _refuse_placeholder(start: bytes, path: PathLike) -> None:
    text = start.decode(marked_encoding(start) or "utf-8", errors="replace").lstrip("\ufeff")
    if _HTML.match(text):
        cause = "this is an HTML page, not data. A server may have sent it in place of the file"
        raise HeavytailError(f"{path}, line 1: {cause}. Download the data itself.")
    if text.startswith("version https://git-lfs"):
        raise HeavytailError(f"{path}, line 1: this is a Git LFS pointer, not data. Run `git lfs pull`.")
