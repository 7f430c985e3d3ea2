"""A request waits until the service is ready, and its work stops if its client does not wait."""

import asyncio

from fastapi import HTTPException, Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from sellthrough_service.web.guard import right_needed
from sellthrough_service.web.problems import respond

# Most requests are answered sooner, and so never pay for being watched.
_WATCHED_AFTER = 0.25


class Waiting:
    """Middleware."""

    def __init__(self, app: ASGIApp, ready: asyncio.Event) -> None:
        self._app, self._ready = app, ready

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        if not self._ready.is_set() and right_needed(scope["method"], scope["path"]):
            await self._ready.wait()
        watch = _Watch(receive, send)
        if scope["method"] == "GET":
            watch.start()
        try:
            await self._app(scope, watch.receive, watch.send)
        except asyncio.CancelledError:
            if not watch.has_stopped_it:
                raise
            gone = HTTPException(400, "The connection closed before the answer was ready.")
            await (await respond(Request(scope), gone))(scope, receive, send)
        finally:
            watch.stop()


class _Watch:
    """Once the body has been read, the only message left is that the client has gone."""

    has_stopped_it = False
    _pending: asyncio.TimerHandle | asyncio.Task[None] | None = None

    def __init__(self, receive: Receive, send: Send) -> None:
        self._receive, self._send = receive, send
        self._request = asyncio.current_task()

    async def receive(self) -> Message:
        message = await self._receive()
        if not message.get("more_body"):
            self.start()
        return message

    async def send(self, message: Message) -> None:
        self.stop()
        await self._send(message)

    def start(self) -> None:
        self._pending = self._pending or asyncio.get_running_loop().call_later(
            _WATCHED_AFTER, self._begin_listening
        )

    def stop(self) -> None:
        if self._pending:
            self._pending.cancel()

    def _begin_listening(self) -> None:
        self._pending = asyncio.create_task(self._listen())

    async def _listen(self) -> None:
        while (await self._receive())["type"] != "http.disconnect":
            continue
        if self._request:
            self.has_stopped_it = self._request.cancel()
