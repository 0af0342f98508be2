import socket

from tests.operations.processes import wait_until


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def connect(port, process):
    """A connection to the port, once the process listens on it."""

    def attempt():
        assert process.poll() is None, f"{process.args[0]} stopped"
        try:
            return socket.create_connection(("127.0.0.1", port))
        except ConnectionRefusedError:
            return None

    return wait_until(attempt)
