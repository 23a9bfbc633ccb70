"""Loaded by KiCad's board editor as a plugin of its own. It chooses each of our entries from the menu, as a user would.

For each it prints one line of JSON: the entry, the addresses that were given to the browser, and the messages shown.
The editor then stays open, with the server that it started, until standard input closes.
"""

import json
import os
import sys
import webbrowser

import pcbnew
import wx

ENTRIES = ["Design an RF transition", "Check this board's RF nets"]


def find_entry(menu, label):
    for item in menu.GetMenuItems():
        if item.GetItemLabelText() == label:
            return item
        found = item.GetSubMenu() and find_entry(item.GetSubMenu(), label)
        if found:
            return found
    return None


def press(frame, label):
    seen = {"entry": label, "opened": [], "told": []}
    webbrowser.open = lambda address: seen["opened"].append(address) is None
    wx.MessageBox = lambda message, *_: seen["told"].append(message)
    entries = [find_entry(menu, label) for menu, _ in frame.GetMenuBar().GetMenus()]
    for entry in filter(None, entries):
        frame.ProcessEvent(wx.CommandEvent(wx.wxEVT_MENU, entry.GetId()))
    os.write(1, f"{json.dumps(seen)}\n".encode())


def press_all():
    frame = wx.FindWindowByName("PcbFrame")
    if not (frame and frame.IsShown() and frame.IsEnabled() and pcbnew.GetBoard() and pcbnew.GetBoard().GetFileName()):
        wx.CallLater(200, press_all)
        return
    for label in ENTRIES:
        press(frame, label)
    # As if for another board, which has no server yet, on a machine with no Node.
    os.environ["TAPERSMITH_NODE"] = os.path.join(os.path.dirname(__file__), "no-node")
    servers = sys.modules["tapersmith.launcher"]._servers
    servers["the first board"] = servers.popitem()[1]
    press(frame, ENTRIES[0])
    wx.CallLater(200, leave_when_input_ends)


def leave_when_input_ends():
    """Abruptly, as in a crash, which the server must not outlive either."""
    os.read(0, 1)
    os._exit(0)


wx.CallLater(200, press_all)
