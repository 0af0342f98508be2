import pytest

from tests.browser.chromium import launch_options
from tests.browser.orchard.network import Network
from tests.browser.orchard.phone import OPTIONS, Phone


@pytest.fixture
def new_phone(playwright, browser, live_server, transactional_db):
    """Each phone has a network of its own. One with a `profile` folder keeps its storage over a restart."""
    phones, errors = [], []

    def make(user=None, *, profile=None, network=None, **options):
        network = network or Network(live_server.url)
        options |= OPTIONS | {"base_url": network.url}
        if profile:
            context = playwright.chromium.launch_persistent_context(profile, **launch_options(), **options)
        else:
            context = browser.new_context(**options)
        phones.append(Phone(context, network, errors))
        if user:
            phones[-1].start_session(user)
        return phones[-1]

    yield make
    for phone in phones:
        phone.context.close()
    for network in {phone.network for phone in phones}:
        network.close()
    assert not errors


@pytest.fixture
def phone(new_phone, adjuster, claim):
    """On the tally of a stand that the server knows, with no signal."""
    phone = new_phone(adjuster)
    phone.take_along(claim)
    phone.add_stand()
    phone.all_sent()
    phone.lose_signal()
    return phone
