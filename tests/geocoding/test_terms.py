import pytest

from fieldroutes.geocoding import credit, policy
from fieldroutes.model.errors import InputError
from fieldroutes.model.settings import Settings


def text(**options):
    return " ".join(map(str, policy(Settings(**options))))


def test_the_public_nominatim_comes_with_its_policy():
    assert "https://operations.osmfoundation.org/policies/nominatim/" in text(geocoder="nominatim")
    assert "OpenStreetMap contributors" in str(credit(Settings(geocoder="nominatim")))


def test_another_server_is_named_without_its_key():
    words = text(geocoder="nominatim", geocoder_url="http://me:secret@localhost:8080/?key=secret")
    assert "localhost:8080" in words
    assert "secret" not in words
    assert "policy" not in words


def test_nothing_is_chosen_by_default():
    assert (policy(Settings()), credit(Settings())) == ((), None)


@pytest.mark.parametrize("url", ["localhost:8080", "file:///map", "http://", "http://localhost:x"])
def test_a_url_that_is_no_web_address_is_refused(url):
    with pytest.raises(InputError, match="cannot be understood"):
        text(geocoder="photon", geocoder_url=url)
