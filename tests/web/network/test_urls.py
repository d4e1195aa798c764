import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from crawlcomm.web.network.urls import normalise

BASE = "http://a.test/d/"
seeded = settings(derandomize=True, max_examples=200, deadline=None, database=None)


@pytest.mark.parametrize(
    ("reference", "name"),
    [
        (" p#top ", "http://a.test/d/p"),
        ("HTTP://A.Test:80/x/../%7euser", "http://a.test/~user"),
        ("https://a.test:443", "https://a.test/"),
        ("//me:secret@a.test:8080/", "http://a.test:8080/"),
        ("\\x\\y", "http://a.test/x/y"),
        ("/caf%c3%a9?q=é", "http://a.test/caf%C3%A9?q=%C3%A9"),
        ("/a%2Fb?x=%26", "http://a.test/a%2Fb?x=%26"),
        ("/Mercury_%28planet%29", "http://a.test/Mercury_(planet)"),
        ("/100%", "http://a.test/100%25"),
        ("http://köln.test/", "http://xn--kln-sna.test/"),
        ("http://0x7f.1/", "http://127.0.0.1/"),
        ("p?", "http://a.test/d/p"),
        ("p?b=1&UTM_Source=x&fbclid=1&gclid=2&msclkid=3&a=2", "http://a.test/d/p?b=1&a=2"),
        ("p;jsessionid=A1?PHPSESSID=2&sessionid=abc123", "http://a.test/d/p"),
        ("p?sid=" + "3f" * 16, "http://a.test/d/p"),
        ("p?sid=12&session_id=7&ref=main", "http://a.test/d/p?sid=12&session_id=7&ref=main"),
        ("mailto:a@a.test", None),
        ("ftp://a.test/", None),
        ("http://[bad", None),
        ("http://a.test:99999/", None),
    ],
)
def test_names(reference, name):
    assert normalise(reference, BASE) == name


PIECES = [*"/\\?&=#;:@%. \t|'[é~a2", "..", "%2e", "%25", "%7E", "utm_a", ";jsessionid=", "http:"]


@seeded
@given(st.lists(st.sampled_from(PIECES) | st.characters(), max_size=14).map("".join))
def test_a_name_is_its_own_name(reference):
    name = normalise(reference, BASE)
    assert name is None or (normalise(name) == name and name.isascii() and "#" not in name)


@seeded
@given(st.lists(st.text("abcXY09-_~é語", min_size=1, max_size=5), max_size=4), st.randoms())
def test_spellings_of_one_address_agree(segments, random):
    def respell(character):
        escaped = "".join(f"%{byte:02x}" for byte in character.encode())
        return random.choice([character, escaped, escaped.upper()])

    host = random.choice(["http://a.test", "HTTP://A.TEST:80", "//u:p@a.test", ""])
    steps = (random.choice(["/", "/./", "/x/../"]) + "".join(map(respell, s)) for s in segments)
    tail = random.choice(["", "?", "#top", "?utm_medium=a&gclid=b#c", ";jsessionid=1"])
    plain = "".join(f"/{segment}" for segment in segments)
    assert normalise(f"{host}{''.join(steps)}/p{tail}", BASE) == normalise(f"{plain}/p", BASE)
