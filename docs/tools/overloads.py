"""A stub's overloaded method has no implementation, and would be missing from the reference."""

from typing import Any

import griffe


class LastOverload(griffe.Extension):
    """Lets the last overload, which has the docstring, stand for the method."""

    def on_class_members(self, *, cls: griffe.Class, **_: Any) -> None:
        for name, overloads in cls.overloads.items():
            if overloads and name not in cls.members:
                cls.set_member(name, overloads[-1])
