"""However a file was saved, it gives what the clean one gives."""

import io
import zipfile

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from sellthrough import InputError
from sellthrough_service.files import limits, read_sales
from tests.service.files.saved import HEADER, ROWS, SAVERS, as_csv, as_xlsx, assert_clean, read

CLEAN = as_csv([HEADER, *ROWS])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(
    ("separator", "end"), [(",", "\n"), (";", "\r\n"), ("\t", "\r"), ("|", "\n")]
)
def test_encodings_separators_and_line_ends(encoding, separator, end):
    file = read(as_csv([HEADER, *ROWS], separator).replace("\n", end).encode(encoding))
    assert_clean(file)
    assert [w.code for w in file.report.warnings] == ["encoding_guessed"] * (encoding == "cp1252")


def test_another_script_is_recognised_and_an_encoding_may_be_named():
    russian = "Дата;Товар;Цена;Количество\n13.01.2024;Молоко цельное;89,5;3\n"
    assert read(russian.encode("cp1251")).history.ids == ("Молоко цельное",)
    polish = CLEAN.replace("Crème brûlée", "Masło").encode("cp1250")
    assert read(polish, encoding="cp1250").history.ids == ("Masło",)


@pytest.mark.parametrize(
    "rows",
    [
        [["Sales, March"], ["Store:", 12, "Date:", "2024-04-01"], [], HEADER, *ROWS],
        [HEADER, [], *ROWS[:2], ["", "", "", ""], *ROWS[2:], []],
        [HEADER, *ROWS, ["Total", "", "", 1210], ["Printed on 1 April"]],
        [HEADER, *ROWS, ["", "", 1267, 1210]],
        [HEADER, *ROWS[:2], ["Total week 11", "all", 9, 1203], *ROWS[2:]],
        [HEADER, ROWS[0], [ROWS[0][0], "Subtotal", "", 3], *ROWS[1:]],
        [HEADER, *ROWS[:2], HEADER, *ROWS[2:]],
        [[" DATE", "Product_Name", "Unit price (EUR)", "QtySold", ""], *ROWS],
        [["Datum", "Artikel", "Preis €", "Menge"], *reversed(ROWS)],
        [["when", "Producto", "Precio", "Cantidad"], *ROWS],
        [HEADER, *ROWS, ROWS[0]],
        [HEADER, [ROWS[0][0], " Cre\u0300me\xa0brûlée ", *ROWS[0][2:]], *ROWS[1:]],
    ],
)
@pytest.mark.parametrize("save", [as_csv, lambda rows: as_xlsx(Sales=rows)], ids=["csv", "xlsx"])
def test_titles_blanks_totals_and_headings(rows, save):
    assert_clean(read(save(rows)))


def test_a_spreadsheets_separator_line_is_obeyed():
    assert_clean(read("sep=;\n" + as_csv([HEADER, *ROWS], ";")))


def test_a_product_may_be_called_total():
    assert read(CLEAN.replace("Crème brûlée", "Total")).history.sold.sum() == 1210


def test_the_only_sheet_of_sales_is_found_and_two_are_not_chosen_between():
    assert_clean(read(as_xlsx(Notes=[["Read me"]], Sales=[HEADER, *ROWS], Spare=[])))
    both = as_xlsx(Old=[HEADER, ROWS[0]], New=[HEADER, *ROWS])
    with pytest.raises(InputError, match=r"sheet: .*'Old', 'New'"):
        read(both)
    assert_clean(read(both, sheet="new"))


def test_a_workbooks_numbers_need_no_decimal_mark_and_its_rows_keep_their_numbers():
    rows = [["t", "price", "sold"], [1, 1.234, 2]]
    assert read(as_xlsx(S=rows), decimal="comma").history.price.tolist() == [1.234]
    with pytest.raises(InputError, match="row 6, column 'price'"):
        read(as_xlsx((3, 2), S=[*rows, [2, "dear", 2]]))


def archive(**parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as packed:
        for name, content in parts.items():
            packed.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("date,price,sold\n", "no rows"),
        ("date,price,sold\n2024-01-01,1,5,3\n", "row 2 has more cells"),
        ('date,price,sold\n2024-01-01,1,3\n2024-01-02,"1,3\n2024-01-03,1,3\n', "row 3 has a quote"),
        ("date,price,sold,price\n2024-01-01,1,3,2\n", "2 columns are called 'price'"),
        ("<html><table>", "HTML"),
        (b"\x89PNG\r\n\x1a\n\0\0", "binary"),
        (b"\xd0\xcf\x11\xe0", "damaged"),
        (CLEAN.encode() + b"\xe9", "encoding: line 6"),
        (archive(readme="text"), "no xlsx workbook"),
        (as_xlsx(S=[HEADER, *ROWS])[:-50], "damaged"),
        (as_xlsx(S={0: HEADER, 1_000_000: [""] * 150 + [1]}), "spans more than"),
        (",".join(map(str, range(201))), "200 columns"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unreadable_file_is_refused_with_its_cause(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize("save", SAVERS.values(), ids=SAVERS)
@pytest.mark.parametrize(
    ("limit", "message"), [("bytes", "larger than"), ("rows", "3 rows"), ("cells", "3 cells")]
)
def test_each_limit_is_enforced(save, limit, message):
    with pytest.raises(InputError, match=message):
        read_sales(save([HEADER, *ROWS]), limits=limits.SERVED._replace(**{limit: 3}))


@pytest.mark.parametrize("kind", ["gz", "zip", "xlsx", "ods", "parquet"])
def test_a_small_file_that_unpacks_to_much_is_refused(monkeypatch, kind):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 50_000)
    rows = [[*HEADER, "note"], *([*row, str(i) * 30_000] for i, row in enumerate(ROWS))]
    with pytest.raises(InputError, match="unpacks to"):
        read_sales(SAVERS[kind](rows), limits=limits.SERVED._replace(bytes=50_000))


@pytest.mark.parametrize("save", SAVERS.values(), ids=SAVERS)
def test_every_kind_of_file_gives_the_same(save):
    assert_clean(read(save([HEADER, *ROWS])))


def test_a_zip_of_several_tables_needs_a_name():
    content = archive(**{"a.csv": CLEAN, "b.csv": "t,price,sold\n1,2,3\n"})
    with pytest.raises(InputError, match="sheet: name one of the archive's files"):
        read(content)
    assert_clean(read(content, sheet="a.csv"))


@pytest.mark.parametrize(
    ("value", "form"),
    [(2958465.99999997, "yyyy-mm-dd hh:mm:ss"), (4001234567890, "[h]:mm"), (-1e15, "d/m/yy")],
)
def test_an_impossible_date_in_an_unused_cell_does_no_harm(value, form):
    with xlsxwriter.Workbook(file := io.BytesIO(), {"default_date_format": "d/m/yy"}) as book:
        sheet = book.add_worksheet()
        for i, row in enumerate([[*HEADER, "note"], *ROWS]):
            sheet.write_row(i, 0, row)
        sheet.write_number(2, 4, value, book.add_format({"num_format": form}))
    assert_clean(read(file.getvalue()))


def test_a_shared_text_counts_once_for_each_cell_that_shows_it(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 100_000)
    rows = [["t", "price", "sold", "note"], *([t, 2, 3, "x" * 30_000] for t in range(4))]
    assert len(read(as_xlsx(S=rows[:2])).history) == 1
    with pytest.raises(InputError, match="unpacks to"):
        read(as_xlsx(S=rows))


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.data())
def test_a_damaged_file_is_read_or_refused_but_never_crashes(data):
    text = CLEAN
    for _ in range(3):
        at, cut = data.draw(st.integers(0, len(text))), data.draw(st.integers(0, 12))
        text = text[:at] + data.draw(st.text('019,.;"-e: \nW²٣', max_size=3)) + text[at + cut :]
    try:
        history = read(text).history
    except InputError:
        return
    assert (history.price > 0).all()
