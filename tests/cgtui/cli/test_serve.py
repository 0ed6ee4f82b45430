import asyncio
import re
import socket
import subprocess
import sys

import psutil
import pytest

pytest.importorskip("textual_serve")
aiohttp = pytest.importorskip("aiohttp")


@pytest.fixture
def server(tmp_path):
    command = [sys.executable, "-m", "cgtui", "serve", "(x-1)^2 + y^2", "--paused", "--port", "0", "--visitors", "1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=tmp_path) as process:
        try:
            yield psutil.Process(process.pid), re.search(r"http\S+", process.stdout.readline())[0]
        finally:
            process.kill()


async def wait_for(screen, text):
    drawn = b""
    while text.encode() not in drawn:
        drawn += await screen.receive_bytes(timeout=30)


@pytest.mark.skipif(sys.platform == "win32", reason="ends the server with a signal")
async def test_a_visitor_gets_a_guests_screen_on_loopback_while_a_seat_is_free(server):
    process, url = server
    assert [connection.laddr.ip for connection in process.net_connections()] == ["127.0.0.1"]
    async with aiohttp.ClientSession(raise_for_status=True) as client:
        page = await (await client.get(url)).text()
        for link in re.findall(r'(?:src|href|url)[=(]"([^"]+)"', page):
            if link != "data:,":
                assert link.startswith("static/")
                await (await client.get(url + link)).read()
        with pytest.raises(aiohttp.ClientResponseError, match="403"):
            await client.ws_connect(url + "ws", origin="http://127.0.0.1:1")
        screen = await client.ws_connect(url + "ws?width=100&height=30", origin=url.rstrip("/"))
        await wait_for(screen, "paused")
        await screen.send_json(["stdin", "w"])
        await wait_for(screen, "guest")
        with pytest.raises(aiohttp.ClientResponseError, match="503"):
            await client.ws_connect(url + "ws")
        (visitors,) = process.children()
        process.terminate()
        async for _ in screen:
            pass
    assert await asyncio.to_thread(process.wait, 30) == 0
    assert not visitors.is_running()


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["--port", "70000"], "--port must be"),
        (["--visitors", "0"], "at least 1"),
        (["--host", ""], "--host is empty"),
        (["watch", "mine.py"], "cannot be served"),
        (["raydan-1", "-n", "20000"], "n is at most 10,000"),
    ],
)
def test_the_host_is_told_of_a_mistake_before_anyone_visits(cli, arguments, expected):
    reply = cli("serve", "--port", "0", *arguments)
    assert reply.status == 2
    assert expected in reply.err


async def test_a_port_in_use_is_named():
    from cgtui.errors import InputError
    from cgtui.ui.web.server import GuestServer

    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(InputError, match=rf"port {port}: .*another --port"):
            await GuestServer("cgtui", 1).serve("127.0.0.1", port, pytest.fail)
