"""STORAGE_URL is only read here. Nothing connects."""

import pytest
from django.core.exceptions import ImproperlyConfigured

from portal.storage import address


@pytest.fixture
def configured(monkeypatch):
    def read(url, key="a key"):
        monkeypatch.setenv("STORAGE_URL", url)
        monkeypatch.setenv("SECRET_KEY", key)
        return address.file_storage()

    return read


def test_a_secret_is_taken_as_it_is_typed(configured):
    options = configured("s3://KEY:a/b+c@d?e#f@rules/live/2/?endpoint=http://127.0.0.1:9000&timeout=2.5")[
        "OPTIONS"
    ]
    assert (options["access_key"], options["secret_key"]) == ("KEY", "a/b+c@d?e#f")
    assert (options["bucket_name"], options["location"], options["timeout"]) == ("rules", "live/2", 2.5)
    assert (options["endpoint_url"], options["addressing_style"]) == ("http://127.0.0.1:9000", "path")
    assert configured("s3://rules?endpoint=http://rules")["OPTIONS"]["endpoint_url"] == "http://rules"
    assert "access_key" not in configured("s3://rules")["OPTIONS"]


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("rules", "does not begin with a scheme"),
        ("https://key:hush@rules", "unknown scheme"),
        ("s3://key:hush@", "names no bucket"),
        ("s3://key:hush@127.0.0.1:9000/rules", "a server in its place"),
        ("s3://hush@rules", "both the key and its secret"),
        ("s3://key:hush@rules/../other", "prefix"),
        ("s3://key:hush@rules?colour=red", "unknown option"),
        ("s3://key:hush@rules?endpoint=127.0.0.1:9000", "endpoint"),
        ("s3://key:hush@rules?endpoint=http://127.0.0.1:99999", "endpoint"),
        ("s3://key:hush@rules?endpoint=http://my_store", "endpoint"),
        ("s3://key:hush@rules?endpoint=http://127.0.0.1:9000/rules/", "at the end of its endpoint"),
        ("s3://key:hush@rules?region=eu_1", "region"),
        ("s3://key:hush@rules?timeout=0", "timeout"),
        ("s3://key:hush@rules?addressing_style=short", "addressing_style"),
        ("s3://key:hush@rules?ca_certs=/no/such.pem", "ca_certs cannot be read"),
    ],
)
def test_what_cannot_work_is_refused_without_the_secret(configured, url, cause):
    with pytest.raises(ImproperlyConfigured, match=f"STORAGE_URL.*{cause}") as refusal:
        configured(url)
    assert "hush" not in str(refusal.value)


def test_a_bucket_needs_the_extra_and_a_key_for_all_machines(configured, monkeypatch):
    with pytest.raises(ImproperlyConfigured, match="SECRET_KEY must be set too"):
        configured("s3://rules", key="")
    monkeypatch.setattr(address, "find_spec", lambda name: None)
    with pytest.raises(ImproperlyConfigured, match="Install the extra"):
        configured("s3://rules")
    assert configured("") == {"BACKEND": "portal.storage.folder.Folder"}
