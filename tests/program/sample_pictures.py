"""Small files that pass for pictures, and where the server keeps them."""

import secrets
import struct
import zlib


def jpeg(filling=b"sample"):
    """It begins and ends as one does, which is all that the server looks at."""
    return b"\xFF\xD8\xFF\xE0" + filling + b"\xFF\xD9"


def png():
    def chunk(body):
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))
    return (b"\x89PNG\r\n\x1A\n" + chunk(b"IHDR" + struct.pack(">IIBBBBB", 1, 1, 8, 0, 0, 0, 0))
            + chunk(b"IDAT" + zlib.compress(b"\0\x80")) + chunk(b"IEND"))


def put_car(data, moment, content=jpeg()):
    """Lays a car's picture in a data folder as if it was taken at that time, in UTC."""
    name = f"car-{moment:%Y%m%dT%H%M%S}-{secrets.token_hex(6)}.jpg"
    file = data / "pictures/cars" / f"{moment:%Y%m%dT%H}" / name
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(content)
    return file


def photos_in(data):
    return sorted(file.name for file in data.glob("pictures/people/*"))
