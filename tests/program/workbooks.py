"""Writes small xlsx and xls files from their specifications, with no code of the program's."""

import io
import struct
import zipfile
from xml.sax.saxutils import escape

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
DATE_STYLE, TEN_DIGIT_STYLE = 1, 2
STYLES = (f'<styleSheet xmlns="{MAIN}"><numFmts><numFmt numFmtId="164" formatCode="0000000000"/>'
          '</numFmts><cellStyleXfs><xf numFmtId="0"/></cellStyleXfs><cellXfs><xf numFmtId="0"/>'
          '<xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>')


class Raw(str):
    """A cell's own XML, from its attributes to just before its closing tag."""


class Merged:
    """A cell that is merged with the one above it."""


def styled(number, style):
    return Raw(f's="{style}"><v>{number}</v>')


def sheet_xml(rows, strings):
    def cell(value):
        if isinstance(value, Raw):
            return value
        if isinstance(value, bool):
            return f't="b"><v>{value:d}</v>'
        if not isinstance(value, str):
            return f"><v>{value}</v>"
        strings.append(value)
        return f't="s"><v>{len(strings) - 1}</v>'

    body = "".join(
        f'<row r="{number}">' + "".join(
            f'<c r="{chr(ord("A") + column)}{number}" {cell(value)}</c>'
            for column, value in enumerate(row) if value not in ("", Merged)) + "</row>"
        for number, row in enumerate(rows, 1))
    merges = "".join('<mergeCell ref="{0}{1}:{0}{2}"/>'.format(chr(ord("A") + column), at, at + 1)
                     for at, row in enumerate(rows)
                     for column, value in enumerate(row) if value is Merged)
    return (f'<worksheet xmlns="{MAIN}"><sheetData>{body}</sheetData>'
            f"<mergeCells>{merges}</mergeCells></worksheet>")


def xlsx(sheets, hidden=(), date1904=False):
    """`sheets` maps names to rows, or to an iterable of the sheet's XML in bytes."""
    strings, listed, file = [], "", io.BytesIO()
    links = "".join(f'<Relationship Id="{name}" Type="{RELATIONS}/{name}" Target="{name}.xml"/>'
                    for name in ("styles", "sharedStrings"))
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for number, (name, rows) in enumerate(sheets.items(), 1):
            state = "hidden" if name in hidden else "visible"
            listed += f'<sheet name="{name}" state="{state}" r:id="r{number}"/>'
            links += (f'<Relationship Id="r{number}" Type="{RELATIONS}/worksheet" '
                      f'Target="/xl/s{number}.xml"/>')
            with archive.open(f"xl/s{number}.xml", "w") as part:
                part.writelines([sheet_xml(rows, strings).encode()] if isinstance(rows, list)
                                else rows)
        archive.writestr("xl/workbook.xml",
                         f'<workbook xmlns="{MAIN}" xmlns:r="{RELATIONS}"><workbookPr date1904='
                         f'"{date1904:d}"/><sheets>{listed}</sheets></workbook>')
        archive.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>")
        archive.writestr("xl/styles.xml", STYLES)
        archive.writestr("xl/sharedStrings.xml", f'<sst xmlns="{MAIN}">' + "".join(
            f"<si><t>{escape(text)}</t></si>" for text in strings) + "</sst>")
    return file.getvalue()


def claiming_size(workbook, size):
    """The same workbook, whose directory gives that size for its first part."""
    at = workbook.index(b"PK\x01\x02") + 24
    return workbook[:at] + struct.pack("<I", size) + workbook[at + 4:]


def record(kind, body=b""):
    return struct.pack("<HH", kind, len(body)) + body


class Formula:
    """An xls cell with a formula, and the number that it last gave."""

    def __init__(self, result):
        self.result = result


def biff8(rows):
    """The Workbook stream: its globals, and one sheet."""
    strings, cells = [], b""
    for number, row in enumerate(rows):
        for column, value in enumerate(row):
            place = struct.pack("<HHH", number, column, 0)
            if value is Merged:
                cells += record(0x00E5, struct.pack("<5H", 1, number - 1, number, column, column))
            elif isinstance(value, Formula):
                cells += record(0x0006, place + struct.pack("<dHIH", value.result, 0, 0, 0))
            elif isinstance(value, bool):
                cells += record(0x0205, place + bytes([value, 0]))
            elif not isinstance(value, str):
                cells += record(0x0203, place + struct.pack("<d", value))
            elif value:
                cells += record(0x00FD, place + struct.pack("<I", len(strings)))
                strings.append(struct.pack("<HB", len(value), 1) + value.encode("utf-16le"))

    def begin(kind):
        return record(0x0809, struct.pack("<HHHHII", 0x0600, kind, 0, 0, 0, 0))

    def book(sheet_offset):
        return (begin(0x0005) + record(0x0042, struct.pack("<H", 1200)) + record(0x00E0, bytes(20))
                + record(0x0085, struct.pack("<IHBB", sheet_offset, 0, 5, 0) + b"Cards")
                + record(0x00FC, struct.pack("<II", len(strings), len(strings)) + b"".join(strings))
                + record(0x000A))

    size = record(0x0200, struct.pack("<IIHHH", 0, len(rows), 0, max(map(len, rows)), 0))
    return book(len(book(0))) + begin(0x0010) + size + cells + record(0x000A)


def xls(rows):
    """A compound file of 512-byte sectors: the FAT, the directory, and then the stream."""
    free, end, fat_sector = 0xFFFFFFFF, 0xFFFFFFFE, 0xFFFFFFFD
    stream = biff8(rows)
    count = max(8, -(-len(stream) // 512))
    chain = [fat_sector, end, *range(3, count + 2), end]

    def entry(name, kind, child, start, size):
        return struct.pack("<64sHBBIII36xIQ", name.encode("utf-16le"), 2 * len(name) + 2, kind, 1,
                           free, free, child, start, size)

    header = struct.pack("<8s16xHHHHH10xIIIIIIIII", bytes.fromhex("D0CF11E0A1B11AE1"), 0x3E, 3,
                         0xFFFE, 9, 6, 1, 1, 0, 4096, end, 0, end, 0, 0)
    directory = entry("Root Entry", 5, 1, end, 0) + entry("Workbook", 2, free, 2, count * 512)
    return (header.ljust(512, b"\xFF") + struct.pack(f"<{len(chain)}I", *chain).ljust(512, b"\xFF")
            + directory.ljust(512, b"\0") + stream.ljust(count * 512, b"\0"))
