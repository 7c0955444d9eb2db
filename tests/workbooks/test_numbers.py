import pytest
from hypothesis import given
from hypothesis import strategies as st

from weldlife_workbooks.tables.numbers import NotANumberError, parse

SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@given(
    st.integers(0, 10**12),
    st.text("0123456789", max_size=6),
    st.sampled_from([("", "."), ("", ","), (" ", ","), ("\u202f", ","), (",", "."), (".", ",")]),
    st.sampled_from(["", "-", "−", "+"]),
)
def test_every_notation_gives_the_number_or_admits_two_readings(whole, decimals, marks, sign):
    group, mark = marks
    text = sign + f"{whole:,}".replace(",", group) + (mark + decimals if decimals else "")
    expected = float(f"{sign.replace('−', '-')}{whole}.{decimals}")
    assert parse(text, mark).value == expected
    try:
        assert parse(text).value == expected
    except NotANumberError as error:
        assert "may mean" in str(error) and text[-4] in ".,"


@given(st.integers(1, 9999), st.integers(-20, 20), st.sampled_from("·⋅×xх*"))
def test_powers_of_ten(digits, power, times):
    mantissa = f"{digits // 1000},{digits % 1000:03}"
    expected = float(f"{digits}e{power - 3}")
    for tail in (f"{times}10^{power}", f" {times} 10{str(power).translate(SUPERSCRIPT)}"):
        assert parse(mantissa + tail).value == expected
    assert parse(f"{mantissa}E{power}").value == expected


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_what_python_prints_reads_back(number):
    assert parse(repr(number), ".").value == number


@given(st.text("0123456789 .,-+eE^·x²%a", max_size=12))
def test_any_text_gives_a_finite_number_or_a_refusal(text):
    try:
        assert abs(parse(text).value) < float("inf")
    except NotANumberError as error:
        assert text in str(error)


@pytest.mark.parametrize(
    "text", ["", "nan", "inf", "1e999", "1 2", "12 34", "1,2,3", "1.2.2025", "5²", "1_000", "--5"]
)
def test_refused(text):
    with pytest.raises(NotANumberError):
        parse(text)
