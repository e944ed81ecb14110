"""Readers for the formats that networks are published in."""

from ndpvc.plugin import Reader, hookimpl

from .sndlib_native import SndlibNative
from .sndlib_xml import SndlibXml

NDPVC_API = 1


@hookimpl
def ndpvc_readers() -> list[type[Reader]]:
    return [SndlibNative, SndlibXml]
