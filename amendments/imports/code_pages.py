"""The encodings of before Unicode. A file does not say which it has, so its user is shown each reading."""

import codecs
import re
from typing import NamedTuple

from charset_normalizer import from_bytes

USUAL = "cp1252"
NAMES = {
    USUAL: "Windows-1252",
    "cp1250": "Windows-1250",
    "cp1251": "Windows-1251",
    "cp1253": "Windows-1253",
    "cp1254": "Windows-1254",
    "cp1255": "Windows-1255",
    "cp1256": "Windows-1256",
    "cp1257": "Windows-1257",
    "iso8859_2": "ISO 8859-2",
    "iso8859_15": "ISO 8859-15",
    "cp850": "DOS 850",
    "mac_roman": "Mac Roman",
    "cp932": "Shift JIS",
    "gb18030": "GB 18030",
    "big5": "Big5",
    "cp949": "EUC-KR",
}
_UNUSUAL_WORD = re.compile(r"\w{0,12}[^\x00-\x7f]\w{0,12}")


class Reading(NamedTuple):
    encoding: str
    name: str
    sample: str  # words in which the readings differ


def is_mixed(data: bytes) -> bool:
    """UTF-8 with stray bytes. In other scripts, whose bytes come in runs, some pass for UTF-8 by chance."""
    if not re.search(rb"[\xc2\xc3][\x80-\xbf]", data):
        return False
    text = data.decode(errors="replace")
    amid_faults = re.findall("\ufffd[^\x00-\x7f\ufffd]+(?=\ufffd)", text)
    return len(amid_faults) < 2 and "\ufffd" * 4 not in text


def named(name: str) -> str:
    """The encoding under any of its names, such as "windows-1250" or "latin1"."""
    try:
        codec = codecs.lookup(name).name
    except LookupError:
        return name
    wider = {"iso8859-1": USUAL, "shift_jis": "cp932", "gbk": "gb18030", "euc_kr": "cp949"}
    return wider.get(codec, codec.replace("-", "_"))


def likeliest(data: bytes) -> str:
    """The usual one wherever it fits: on a few names, a guess from letters goes wrong too often."""
    if _read(data, USUAL) is not None:
        return USUAL
    best = from_bytes(data, cp_isolation=list(NAMES)).best()
    return best.encoding if best and best.encoding in NAMES else USUAL


def readings(data: bytes) -> list[Reading]:
    """The likeliest first, and of those that give the same text only one."""
    found, met = [], set()
    for encoding in dict.fromkeys([likeliest(data), *NAMES]):
        text = _read(data, encoding)
        if text is None or hash(text) in met:
            continue
        met.add(hash(text))
        words = dict.fromkeys(_UNUSUAL_WORD.findall(_unusual_lines(text)))
        found.append(Reading(encoding, NAMES[encoding], ", ".join(list(words)[:4])))
    return found


def _unusual_lines(text: str) -> str:
    return "\n".join(line for line in text.split("\n") if not line.isascii())[:5_000]


def _read(data: bytes, encoding: str) -> str | None:
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        return None
    return None if re.search("[\x80-\x9f]", text) else text
