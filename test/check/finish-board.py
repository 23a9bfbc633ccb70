"""Does to a board what its user would in KiCad: places parts, gives tracks the widths of their net classes, fills, and saves.

usage: finish-board.py BOARD.kicad_pcb < parts.json (a list of the Part of kicad.ts). A track that is 1 um wide takes
the width of its net class.
"""
import json
import sys

import pcbnew

path = sys.argv[1]
board = pcbnew.LoadBoard(path)
for part in json.load(sys.stdin):
    footprint = pcbnew.FootprintLoad(part["library"], part["name"])
    board.Add(footprint)
    footprint.SetReference(part["reference"])
    if part.get("flipped"):
        footprint.Flip(footprint.GetPosition(), pcbnew.FLIP_DIRECTION_TOP_BOTTOM)
    footprint.SetOrientationDegrees(part.get("angle", 0))
    footprint.SetPosition(pcbnew.VECTOR2I_MM(*part["at"]))
    for pad in footprint.Pads():
        if pad.GetNumber() in part["nets"]:
            pad.SetNet(board.FindNet(part["nets"][pad.GetNumber()]))

classes = board.GetDesignSettings().m_NetSettings
for track in board.GetTracks():
    if track.GetClass() != "PCB_VIA" and track.GetWidth() == 1000:
        track.SetWidth(classes.GetEffectiveNetClass(track.GetNetname()).GetTrackWidth())
board.BuildConnectivity()
pcbnew.ZONE_FILLER(board).Fill(board.Zones())
pcbnew.SaveBoard(path, board, True)
