"""HTTP/1.1, also for a client that would rather have HTTP/2, as Java's does by default."""

import re

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

_WISH = re.compile(rb"\r\nupgrade: *h2c *(?=\r\n)", re.IGNORECASE)


class Protocol(HttpToolsProtocol):
    """Its parser would take what follows a wish to upgrade as HTTP/2, and drop the body."""

    def data_received(self, data: bytes) -> None:
        is_in_a_body = self.cycle and self.cycle.more_body and not self.cycle.response_complete
        if not is_in_a_body and b"h2c" in data:
            head, gap, body = data.partition(b"\r\n\r\n")
            data = _WISH.sub(b"", head + gap) + body
        super().data_received(data)
