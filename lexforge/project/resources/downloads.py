"""Downloading a file, through dropped connections and busy servers."""

from __future__ import annotations

import hashlib
import time
from pathlib import Path, PurePosixPath
from urllib.parse import urlsplit

from lexforge.errors import InputError
from lexforge.progress import Reporter
from lexforge.project.workspace import cache_dir

TIMEOUT = 30  # seconds of silence from a server
PAUSES = (1.0, 2.0, 4.0)  # seconds before each further try; progress earns them anew
_BUSY = (408, 429, 500, 502, 503, 504)


def download(url: str, label: str, remedy: str, reporter: Reporter) -> Path:
    """The file, in the cache's folder of downloads, from where the caller moves or deletes it.

    What a failed download got stays there, and a later one asks only for the rest.
    """
    import httpx

    folder = cache_dir() / "downloads" / hashlib.sha256(url.encode()).hexdigest()[:16]
    folder.mkdir(parents=True, exist_ok=True)
    file = folder / (PurePosixPath(urlsplit(url).path).name or "download")
    part, version = folder / ".part", folder / ".version"

    def size() -> int:
        return part.stat().st_size if part.exists() else 0

    def attempt() -> None:
        headers = {"Accept-Encoding": "identity"}  # so that ranges count the file's own bytes
        if size() and version.exists():
            headers["Range"] = f"bytes={size()}-"
            headers |= {"If-Range": known} if (known := version.read_text()) else {}
        with httpx.stream(
            "GET", url, headers=headers, timeout=TIMEOUT, follow_redirects=True
        ) as response:
            if response.status_code == httpx.codes.REQUESTED_RANGE_NOT_SATISFIABLE and size():
                part.unlink()
                return attempt()
            response.raise_for_status()
            resumed = response.status_code == httpx.codes.PARTIAL_CONTENT
            version.write_text(
                response.headers.get("ETag") or response.headers.get("Last-Modified", "")
            )
            with part.open("ab" if resumed else "wb") as out:
                rest = response.headers.get("Content-Length", "")
                total = out.tell() + int(rest) if rest.isdecimal() else None
                for chunk in response.iter_bytes():
                    out.write(chunk)
                    reporter.progress(f"Downloading {label} (bytes)", out.tell(), total)

    failures = furthest = 0
    while True:
        try:
            attempt()
            version.unlink()
            return part.replace(file)
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            passing = isinstance(error, httpx.TransportError)
            cause = str(error) or type(error).__name__
            if isinstance(error, httpx.HTTPStatusError):
                passing = error.response.status_code in _BUSY
                cause = f"{error.response.status_code} {error.response.reason_phrase}"
            failures, furthest = (0, size()) if size() > furthest else (failures, furthest)
            if not passing or failures == len(PAUSES):
                cause += f"; it stopped after {size():,} bytes" if size() else ""
                raise InputError(f"could not download {url} ({cause})", remedy) from None
            time.sleep(PAUSES[failures])
            failures += 1
