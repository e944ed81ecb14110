"""A design to look at: as a page that works offline, and as a still picture."""

from .command import report
from .writers import Page, Picture, PngPicture

__all__ = ["Page", "Picture", "PngPicture", "report"]
