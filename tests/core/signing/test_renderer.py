import signal

import pytest

from pecanclaims.core.signing.layout import lay_out
from pecanclaims.core.signing.renderer import Renderer

FORM = ("<p>Peña ✓</p>", ["p { font-size: 9pt }"])


@pytest.fixture
def renderer():
    renderer = Renderer()
    renderer.apart = True
    yield renderer
    renderer.dismiss_helper()


def test_the_helper_prints_the_same_bytes_and_ends_when_its_pipe_closes(renderer):
    assert renderer.lay_out(*FORM) == lay_out(*FORM)
    renderer.helper.stdin.close()
    assert renderer.helper.wait(60) == 0


def test_a_form_still_prints_when_the_helper_has_died(renderer):
    pdf = renderer.lay_out(*FORM)
    renderer.helper.kill()
    assert renderer.lay_out(*FORM) == pdf
    assert renderer.helper is None


def test_a_helper_that_hangs_is_ended_and_the_next_form_gets_a_new_one(renderer, monkeypatch):
    pdf = renderer.lay_out(*FORM)
    hung = renderer.helper
    hung.send_signal(signal.SIGSTOP)
    with monkeypatch.context() as patch, pytest.raises(TimeoutError):
        patch.setattr("pecanclaims.core.signing.renderer.MOST_SECONDS", 0.2)
        renderer.lay_out(*FORM)
    assert hung.poll() is not None
    assert renderer.lay_out(*FORM) == pdf
