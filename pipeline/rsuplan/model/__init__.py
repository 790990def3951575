"""The model of message delivery, on arrays alone: it knows no files and no settings.

Read `eq1` (a segment's delay), `radio` (who hears whom), `links` (which wireless units are linked) and
`coverage` (which segments get the message in time), in that order. `problem` and `layout` hold the types, and
`flood` plays a message over moving vehicles instead of segments.
"""
