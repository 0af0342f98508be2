import pytest

from tests.appraisals.orchard.device import Device, new_stand


@pytest.fixture
def phone(adjuster, claim):
    """The adjuster's device, with the claim taken along."""
    device = Device(adjuster, claim)
    device.send()
    return device


@pytest.fixture
def tablet(supervisor, claim):
    return Device(supervisor, claim)


@pytest.fixture
def stand(phone, claim):
    sent = new_stand(claim)
    phone.send(sent)
    return sent
