"""KiCad loads this package at start. It adds two buttons to the board editor."""

from .actions import CheckBoard, DesignTransition

DesignTransition().register()
CheckBoard().register()
