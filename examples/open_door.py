#!/usr/bin/python3
"""Opens a door through libgatehouse, with ctypes: open_door.py udp://127.0.0.1:60000 60001 1"""

import argparse
import contextlib
import ctypes
import sys
from collections.abc import Iterator
from ctypes import POINTER, byref, c_char, c_char_p, c_int, c_uint, c_uint16, c_void_p

GH_OK = 0
GH_DOOR_AUTO = 0


class Error(ctypes.Structure):
    _fields_ = [("status", c_int), ("field", c_char * 64), ("message", c_char * 512)]


class LinkDefaults(ctypes.Structure):
    _fields_ = [("baud", c_uint), ("port", c_uint16)]


class GatehouseError(Exception):
    """A call did not return GH_OK."""


lib = ctypes.CDLL("libgatehouse.so.0")
lib.gh_door_link_defaults.argtypes = [c_uint]
lib.gh_door_link_defaults.restype = LinkDefaults
lib.gh_link_new.argtypes = [c_char_p, POINTER(LinkDefaults), POINTER(c_void_p), POINTER(Error)]
lib.gh_door_new.argtypes = [c_void_p, c_uint, c_int, POINTER(c_void_p), POINTER(Error)]
lib.gh_door_open.argtypes = [c_void_p, c_uint, POINTER(Error)]
for free in (lib.gh_link_free, lib.gh_door_free):
    free.argtypes = [c_void_p]
    free.restype = None


def call(name: str, *arguments: object) -> None:
    """Calls a function that ends in a gh_error, and raises its failure."""
    error = Error()
    if getattr(lib, name)(*arguments, byref(error)) != GH_OK:
        raise GatehouseError(error.message.decode())


@contextlib.contextmanager
def door_board(address: str, serial: int) -> Iterator[c_void_p]:
    link, board = c_void_p(), c_void_p()
    try:
        call("gh_link_new", address.encode(), byref(lib.gh_door_link_defaults(serial)), byref(link))
        call("gh_door_new", link, serial, GH_DOOR_AUTO, byref(board))
        yield board
    finally:
        lib.gh_door_free(board)
        lib.gh_link_free(link)


def main() -> None:
    parser = argparse.ArgumentParser(description="Opens a door.")
    parser.add_argument("link")
    parser.add_argument("serial", type=int)
    parser.add_argument("door", type=int)
    given = parser.parse_args()
    try:
        with door_board(given.link, given.serial) as board:
            call("gh_door_open", board, given.door)
    except GatehouseError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
