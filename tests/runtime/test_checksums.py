import hashlib
import os

from heavytail.runtime import checksums


def test_a_large_file_is_read_once_until_it_is_replaced_by_one_of_its_size_and_date(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(checksums, "CLOCK_TICK", 0)
    reads, sha256 = [], checksums.sha256
    monkeypatch.setattr(checksums, "sha256", lambda path: reads.append(path) or sha256(path))
    (tmp_path / ".snakemake").mkdir()
    for version, content in enumerate([b"a" * 10**5, b"b" * 10**5], start=1):
        (tmp_path / "new").write_bytes(content)
        os.utime("new", (1000, 1000))
        os.replace("new", "graph")
        for _ in range(3):
            monkeypatch.setattr(checksums, "_known", {})  # as in a new process
            assert checksums.checksum("graph") == hashlib.sha256(content).hexdigest()
        assert len(reads) == version
