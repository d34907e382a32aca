"""Bytes to text, whichever way they were saved."""

import codecs
import locale
import re
from contextlib import suppress

# The UTF-32 marks come first, because one of them begins like UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "cp949", "gbk", "cp950", "cp1252", "cp1250"]
_SAMPLE = 1_000_000
_WESTERN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}


def decode(data: bytes) -> tuple[str, str | None]:
    """The text, and the name of its code page if that had to be guessed. Raises UnicodeError if it is damaged."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding), None
    for start, encoding in enumerate(["utf-16-be", "utf-16-le"]):
        if (high_bytes := data[start:2000:2]).count(0) > len(high_bytes) / 2 > data[1 - start : 2000 : 2].count(0):
            return data.decode(encoding), None
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode(), None
    except UnicodeDecodeError as error:
        start = data.rfind(b"\n", 0, max(error.start - _SAMPLE, 0)) + 1
        sample = data[start : data.find(b"\n", error.start + _SAMPLE) + 1 or None]
    sound = sample.decode(errors="ignore")
    if len(re.findall(r"[^\x00-\x7f]", sound)) >= len(sample) - len(sound.encode()):
        # UTF-8 that someone went on to edit in a Western code page.
        return data.decode(errors="surrogateescape").translate(_WESTERN), None
    page = _code_page(sample)
    return data.decode(page, "replace"), None if page == "cp1252" else page


def _code_page(sample: bytes) -> str:
    # Excel saves CSV in the code page of its computer, which is most often this one.
    with suppress(UnicodeError):
        if (local := locale.getencoding()) != "cp1252" and local.startswith("cp") and sample.decode(local):
            return local
    # In Western text accents and signs stand alone or in pairs. Detectors do badly on so little, so none is asked.
    if not re.search(rb"[\x81-\x9f\xa1-\xff]{4}|(?:[\x81-\x9f][\x40-\xfc]){3}", sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    words = dict.fromkeys(re.findall(rb"[\x80-\xff][\x40-\xff ]*", sample))
    best = from_bytes(b" ".join(words), cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
