"""A WebM video that Chromium draws. Each frame is a lossy WebP picture: one VP8 key frame."""

import base64
import struct

_FRAMES = """([count, rate, width, height]) => Array.from({length: count}, (_, n) => {
  const canvas = Object.assign(document.createElement("canvas"), {width, height});
  (%s)(canvas.getContext("2d", {alpha: false}), n / rate);
  return canvas.toDataURL("image/webp", 0.8).split(",")[1];
})"""


def _element(name, *content):
    body = b"".join(struct.pack(">Q", c) if isinstance(c, int) else c for c in content)
    return bytes.fromhex(name) + struct.pack(">Q", 1 << 56 | len(body)) + body


def _cluster(ms, picture):
    chunk = picture[picture.index(b"VP8 ") + 4 :]
    frame = chunk[4 : 4 + int.from_bytes(chunk[:4], "little")]
    return _element("1F43B675", _element("E7", ms), _element("A3", b"\x81\0\0\x80", frame))


def film(browser, draw, seconds, rate=10, size=(64, 48)):
    """`draw` is a JavaScript function of a canvas's context and the time in seconds."""
    page = browser.new_page()
    pictures = page.evaluate(_FRAMES % draw, [round(seconds * rate), rate, *size])
    page.close()
    kind = _element("4282", b"webm"), _element("4287", 2), _element("4285", 2)
    length = _element("2AD7B1", 10**6), _element("4489", struct.pack(">d", seconds * 1000))
    picture = _element("E0", _element("B0", size[0]), _element("BA", size[1]))
    track = _element("D7", 1), _element("73C5", 1), _element("83", 1), _element("86", b"V_VP8")
    return _element("1A45DFA3", *kind) + _element(
        "18538067",
        _element("1549A966", *length),
        _element("1654AE6B", _element("AE", *track, picture)),
        *(_cluster(round(1000 * n / rate), base64.b64decode(p)) for n, p in enumerate(pictures)),
    )
