"""Delimited text, and how it writes numbers and dates. A value may be refused, but never misread."""

import csv
import io
from contextlib import suppress

from hypothesis import example, given, settings
from hypothesis import strategies as st

from pecanclaims.core.parsing import tidy
from pecanclaims.core.tables.problems import TableError
from pecanclaims.core.tables.text import SEPARATORS
from pecanclaims.core.tables.writing import write_csv
from tests.core.tables.files import CLEAN, HEADER, rows, table

from .strategies import dates, decimals, mistyped, typing

HEADINGS = HEADER.strip().split(",")
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
SWAP_MARKS = str.maketrans(".,", ",.")

names = st.text('abZñ’樹 ,;|\t"\n.', max_size=12).map(lambda rest: f"P{rest}")
records = st.lists(
    st.tuples(
        names,
        st.integers(0, 999).map("{:03}".format),
        decimals(0, "999999.99", 2) | decimals(0, 9999, 0),
        decimals(0, 1, 3),
        st.integers(0, 9_999_999) | st.integers(0, 9999),
        dates,
    ),
    min_size=1,
    max_size=3,
)


def saved(cells, separator=",", **dialect):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, **dialect).writerows([HEADINGS, *cells])
    return out.getvalue()


def as_read(written):
    return [[tidy(name), *rest] for name, *rest in written]


@given(
    records,
    st.sampled_from(SEPARATORS),
    st.sampled_from(ENCODINGS),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from(["\r\n", "\n"]),
)
def test_a_table_is_read_whatever_its_separator_encoding_and_quoting(
    written, separator, encoding, quoting, ending
):
    text = saved(written, separator, quoting=quoting, lineterminator=ending)
    assert rows(text.encode(encoding)) == as_read(written)


@given(records)
def test_our_own_exports_are_read_back(written):
    assert rows(write_csv(HEADINGS, written)) == as_read(written)


@settings(max_examples=2 * settings().max_examples)
@given(records, st.booleans(), st.booleans(), st.booleans(), st.sampled_from(["%m/%d/%Y", "%d/%m/%Y"]))
def test_a_countrys_notation_is_read_right_or_questioned(written, decimal_comma, grouped, trimmed, order):
    def number(value):
        text = format(value, "," if grouped else "")
        text = text.rstrip("0").rstrip(".") if trimmed and "." in text else text
        return text.translate(SWAP_MARKS) if decimal_comma else text

    cells = [[name, code, *map(number, numbers), f"{day:{order}}"] for name, code, *numbers, day in written]
    read = table(saved(cells, ";" if decimal_comma else ","))
    for row in read.rows:
        assert list(row.values.values()) == as_read(written)[row.number - 2]
    assert {each.number for each in read.rows} | {each.row for each in read.problems} == {
        number for number, _ in enumerate(written, 2)
    }


cells = st.lists(st.lists(typing, min_size=5, max_size=7), max_size=3)
spoiled = st.builds(saved, cells, st.sampled_from(SEPARATORS)) | mistyped(mistyped(st.just(CLEAN)))


@example(f'{HEADER}A,095,"1,５",.5,1,'.encode(), b"")
@given(st.builds(str.encode, spoiled, st.sampled_from(ENCODINGS)), st.binary(max_size=8))
def test_any_file_gives_rows_problems_or_a_refusal(content, tail):
    with suppress(TableError):
        read = table(content + tail)
        assert not {row.number for row in read.rows} & {problem.row for problem in read.problems}
        "".join(map(str, read.problems)).encode()


def test_full_width_digits_tell_the_decimal_mark_as_others_do():
    assert [row[2] for row in rows(f'{HEADER}A,095,"１２，５",50%,1,\nB,095,1.250,50%,1,')] == [12.5, 1250]
