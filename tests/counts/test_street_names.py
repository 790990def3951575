import pytest

from rsuplan.counts.match import Likeness, likeness


@pytest.mark.parametrize(
    ("counted", "mapped", "expected"),
    [
        ("10TH STREET NW", "10th St NW", "SAME"),
        ("10 ST", "West 10th Street", "SAME"),
        ("N ST NW", "N Street Northwest", "SAME"),
        ("N ST NW", "S St NW", "OTHER"),
        ("I ST NW", "I- 395", "UNKNOWN"),
        ("IH0045", "I- 45", "SAME"),
        ("US0059", "US Hwy 59", "SAME"),
        ("A6", "Stockport Road", "UNKNOWN"),
        ("5th Ave", "5th St", "UNKNOWN"),
        ("Goethestr.", "Goethestraße", "SAME"),
        ("Avenida Sao Joao", "Av. São João", "SAME"),
        ("OAK ROAD / ELM AVENUE / -", "Elm Ave", "SAME"),
        ("Oak Road & Elm Avenue", "Ash Ave", "OTHER"),
        ("U", "Elm Ave", "UNKNOWN"),
        ("", "Elm Ave", "UNKNOWN"),
        ("Elm Ave", "", "UNKNOWN"),
    ],
)
def test_likeness(counted, mapped, expected):
    assert likeness(counted, mapped) == Likeness[expected]
