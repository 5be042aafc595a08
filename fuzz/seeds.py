"""Usage: seeds.py FOLDER. Writes each fuzz target's first inputs to FOLDER/TARGET/."""

import functools
import io
import json
import operator
import pathlib
import re
import sys
import zipfile

ROOT = pathlib.Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests/program"))
import table_forms  # noqa: E402
import camera_pushes  # noqa: E402
import captures  # noqa: E402
import workbooks  # noqa: E402
from simulator import door_frame  # noqa: E402
from wg64 import frame as wg64_frame  # noqa: E402

# The flags of fuzz.h.
FROM_DEVICE, VARIANT, MEND = 1, 4, 8


def exchanges(pairs):
    for request, reply in pairs:
        for variant in (0, VARIANT):
            yield bytes([MEND | variant, 0]) + request
            yield bytes([MEND | variant | FROM_DEVICE, len(request)]) + request + reply


def door():
    header = (ROOT / "include/gatehouse/door_proto.h").read_text()
    entry = bytes.fromhex("0100F126FE0121009F650140E201")
    status = bytes.fromhex("200829062036020300000100123E15901D2976A400FF")
    for code in re.findall(r"= (0x1[01]..),", header):
        yield door_frame(60001, int(code, 16), entry), door_frame(60001, int(code, 16), status)
    read_page = door_frame(60001, 0x10F8, bytes.fromhex("0004000455AA55AA"))
    yield read_page, read_page[:9] + entry[2:].ljust(16, b"\0") * 32 + bytes(3)


def wg64():
    header = (ROOT / "include/gatehouse/wg64_proto.h").read_text()
    card = "B1B98301 20310102 20311231 01001DFE 3F420F 09"
    event = "07000000 01010201 B1B98301 20310303090000 01"
    for code in re.findall(r"= (0x..),", header[header.index("enum gh_wg64_function"):]):
        for data in ("", card, "55AAAA55 300006"):
            yield wg64_frame(int(code, 16), data), wg64_frame(int(code, 16), event)
    reading = bytes.fromhex("24100000 07000000 00000000 01003819 00810200")
    yield reading, b"\x24\x11" + reading[2:] + b"\x0D\x7E".ljust(1024, b"\0")


def tcc202():
    def checked(data):
        return data + bytes([functools.reduce(operator.xor, data, 0)])

    for command in (0x20, *range(0x31, 0x46)):
        for size in (0, 2, 4, 7, 8, 14, 27, 32):
            data = bytes.fromhex("17120818313605" * 6)[:size]
            data = checked(data) if size > 2 else data[:1] * size
            yield bytes([0xDA, 1, 1, command, command]) + data, b"\xDC00" + data


def lanehub():
    def frame(body):
        return b"\xAA" + len(body).to_bytes(2, "little") + body + bytes([sum(body) % 256, 0x55])

    text = b"\x1A\x1B" + "欢迎".encode("gb2312") + b"\x01\x1C\x1D"
    for first in b"BCDEFHKMOPQRSd":
        for second in b"\0BST":
            for data in (b"\x33\x01", b"\x80" + bytes(7), b"\x33" + text):
                yield (frame(bytes([first, second]) + data),) * 2


def reader():
    for function, (sent, got) in enumerate(zip((0, 0, 0, 1, 0, 4, 12, 1, 17, 6, 2, 0),
                                               (0, 0, 0, 2, 4, 0, 0, 16, 0, 0, 0, 0))):
        data = [{3: 0x52, 6: 0x60, 9: 0xC0}.get(function, 7)] * sent
        yield bytes([0x7F, function, *data, 0xF7]), bytes([0x7F, *range(got), 0xF7])
    yield b"\x01", b"\xAA"


def logs():
    for family in (door, tcc202, lanehub, reader):
        request, reply = next(family())
        yield f"12:00:01.5 OUT: {request.hex(' ')}\n# noise 0D\n< {reply.hex()} XX\n"
    yield "0000: 0x7E, 0x9D 32H |...|\n发 7f:0b:f7"


def capture_files():
    host, device = captures.HOST, captures.DEVICE
    for family in (door, tcc202, lanehub, reader):
        request, reply = next(family())
        datagrams = [captures.udp(host, device, request), captures.udp(device, host, reply)]
        yield captures.pcapng([bytes(12) + b"\x08\x00" + each for each in datagrams], 1)
        yield captures.pcap([captures.tcp(host, device, 0, flags=captures.SYN),
                             captures.tcp(host, device, 3, request[2:]),
                             captures.tcp(host, device, 1, request[:3]),
                             captures.tcp(device, host, 9, reply)])
        for link, wrap in ((220, captures.usbmon), (249, captures.usbpcap)):
            yield captures.pcap([wrap(0x02, request), wrap(0x81, b"\x01\x60" + reply)], link)


ROWS = [["Card", "Name", "To"], [25409969, "示例 01", "2027-12-31"],
        ["254,09970", workbooks.Merged, True]]


def tables():
    for separator, encoding in zip(",\t;,", ("utf-8", "utf-16", "gb18030", "utf-8-sig")):
        yield ('Title\r\nCard|姓名|To\r\n="0016656113"|"示例 ""01""\n"|31/12/2027\r\n'
               .replace("|", separator).encode(encoding))


def workbook_parts():
    styled = [workbooks.styled(46000.5, workbooks.DATE_STYLE),
              workbooks.styled(16656113, workbooks.TEN_DIGIT_STYLE),
              workbooks.Raw('t="inlineStr"><is><r><t>_x000D_</t></r><rPh><t>a</t></rPh></is>'),
              workbooks.Raw('t="e"><f>1/0</f><v>#N/A</v>')]
    book = workbooks.xlsx({"Notes": [["Card"]], "Cards": [*ROWS, styled]}, hidden=["Notes"])
    for file in (book, *table_forms.xlsx_files().values(), workbooks.ods(table_forms.ODS_SHEETS)):
        with zipfile.ZipFile(io.BytesIO(file)) as archive:
            yield b"".join(name.encode() + b"\0" + archive.read(name) + b"\0"
                           for name in archive.namelist())


def dumps():
    blocks = ["FFFFFFFFFFFFFF078069FFFFFFFFFFFF" if n % 4 == 3 else "01A062BD7E" + "00" * 11
              for n in range(64)]
    yield bytes.fromhex("".join(blocks))
    yield "\n".join(blocks)
    yield json.dumps({"blocks": dict(enumerate(blocks))})
    yield "+Sector: 0\n" + "-" * 32 + "\n" + "\n".join(blocks[1:4])
    yield "Filetype: Flipper NFC device\nBlock 0: " + "?? " * 16
    yield "# keys\nA0A1A2A3A4A5\n"
    yield b"\xFF" * 192


def early_sheets():
    """BIFF2, 3 and 4: a format, a style, a header and a number."""
    def record(kind, body):
        return kind.to_bytes(2, "little") + len(body).to_bytes(2, "little") + body

    end, row = record(0x0A, b""), b"\1\0\0\0"
    yield (record(0x09, b"\0\0\x10\0") + record(0x1E, b"\3d/m") + record(4, bytes(7) + b"\4Card")
           + record(2, row + bytes(3) + b"\xFF\1") + end)
    for version in (0x200, 0x400):
        yield (record(version | 9, b"\0\0\x10\0") + record(version | 0x43, bytes(12))
               + record(0x204, bytes(6) + b"\4\0Card") + record(version | 6, row + bytes(14)) + end)


def pushes(model):
    for kind, body in (camera_pushes.read(model, "京ATEST1"), camera_pushes.heartbeat(model),
                       camera_pushes.read(model, "蓝京A·TEST2", stored=True, direction="reverse")):
        yield f"{kind}\n".encode() + body
    yield '\n{"AlarmGioIn":{"result":{"TriggerResult":{"source":0,"value":1}}},"SerialData":{}}'


SEEDS = {
    **{model: pushes(model) for model in camera_pushes.MODELS},
    **{family.__name__: exchanges(family()) for family in (door, wg64, tcc202, lanehub, reader)},
    "log": logs(),
    "capture": capture_files(),
    "link": ["udp://localhost", "tcp://[::1]:4001?baud=4800", "/dev/ttyUSB0?baud=38400"],
    "card_number": ["25409969", "254,09969", "0016656113", "0xFE26F1", " ２５４，０９９６９"],
    "dates": ["2027-12-31", "2026-03-29T01:30:00.5+01:00", "31/12/27 9:30 PM", "2027年1月2日",
              "2 Jan 2027", "20271231", "46000.5", "24:00"],
    "values": ['="0012"', "2.5409969E7", "25,409,969", "京A12345", "ic:1688", "delay.2", "2.5",
               "duress,fire", "请付费12.5元", "Ｙ"],
    "csv": tables(),
    "xlsx": workbook_parts(),
    "encoding": tables(),
    # These four targets put the mark of their format before each input.
    "xls": (file[8:] for file in table_forms.xls_files().values()),
    "html": (page[1:] for page in table_forms.web_pages().values()),
    "excel_xml": [table_forms.EXCEL_XML.removeprefix("<Workbook")],
    "ods": [workbooks.ods_content(table_forms.ODS_SHEETS, ["Old"])
            .removeprefix("<office:document")],
    "xls_records": [*table_forms.xls_streams().values(), *early_sheets()],
    "tariff": (json.dumps(json.loads(path.read_bytes())["rules"])
               for path in sorted((ROOT / "src/rules/parking/presets").iterdir())),
    "holidays": ["BEGIN:VCALENDAR\r\nBEGIN:VEVENT\r\nDTSTART;VALUE=DATE:20201126\r\n"
                 "DURATION:P2D\r\nSUMMARY:春节（休）\r\n"
                 "RRULE:FREQ=YEARLY;BYMONTH=11;BYDAY=-1TH;UNTIL=20400101\r\n"
                 "EXDATE:20271125T160000Z\r\nEND:VEVENT\r\nEND:VCALENDAR\r\n",
                 "Name,From,To,Type,Day off\n春节,2027-02-05,2027/2/12,休,Y\n,20/2/2027,,fri,\n"],
    "dump": dumps(),
    "language": ["zh-CN,en;q=0.8", "board 1: the link 门 broke: Broken pipe",
                 "authentication failed: that is not key A of sector 1"],
    "fields": ['{"name":" 门 ","note":null,"pin":"1234","count":3,"on":true,"kind":"in"}',
               '{"day":"2027-01-02","card":25409969,"rules":{"a":1}}',
               '[{"from":"2027-01-02T09:00:00+08:00","doors":["Front"]}]', "0x10"],
}

for target, seeds in SEEDS.items():
    folder = pathlib.Path(sys.argv[1], target)
    folder.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds):
        (folder / f"seed-{number}").write_bytes(seed.encode() if isinstance(seed, str) else seed)
