"""Take passwords and keys out of the address of a data source, or out of a message that quotes one."""

from __future__ import annotations

import re

_GUARDED = r"[\w:.-]*(?:password|passwd|pwd|secret|token|key(?<=[a-z_-]key)|signature|authorization|credential|\bsig)"
_SCRUBBING = (
    (rf"""(?i)\b(?!primarykey){_GUARDED}=(?:'(?:[^'\\]|\\.)*'|"[^"]*"|\{{[^}}]*}}|[^\s;&|'"]*)""", ""),
    (rf"(?i){_GUARDED}%(?:25)?3D(?:%27.*?%27|(?:(?!%20|%26)[^\s&:])*)", ""),  # in a source within a source
    (r"(?i)(?<=[?&])key=[^\s&|']*", ""),
    (r"(://[^\s/:@']*):[^\s/']*@", r"\1@"),
    (r"(?i)\b((?:OCI|ODBC):[^\s/@]*)/\S*@", r"\1@"),
)


def scrubbed(source: str) -> str:
    for pattern, replacement in _SCRUBBING:
        source = re.sub(pattern, replacement, source)
    return source
