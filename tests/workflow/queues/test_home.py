import pytest


@pytest.mark.parametrize("role", ["adjuster", "supervisor", "administrator"])
def test_every_role_has_a_home_and_a_list(client, claim, role, request):
    client.force_login(request.getfixturevalue(role))
    assert "What needs you" in client.get("/").text
    assert claim.number in client.get("/claims/").text
