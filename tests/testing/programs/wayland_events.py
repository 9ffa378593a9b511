"""A GTK 3 window that writes each event as a line of JSON to the file that its argument names.

It is white, with a red subsurface of 60 by 40 at (200, 100).
"""
import json
import sys

import gi

gi.require_version("Gdk", "3.0")
gi.require_version("Gtk", "3.0")
from gi.repository import Gdk, Gtk

log = open(sys.argv[1], "w", buffering=1)
AXES = ["pressure", "xtilt", "ytilt", "distance", "rotation", "slider"]


def report(event):
    line = {"type": event.type.value_nick, "window": event.get_window().get_width()}
    for name, (found, *values) in {
        "at": event.get_coords(),
        "button": event.get_button(),
        "scroll": event.get_scroll_deltas(),
    }.items():
        if found:
            line[name] = values
    found, key = event.get_keyval()
    if found:
        line.update(key=Gdk.keyval_name(key), ctrl=bool(event.get_state()[1] & Gdk.ModifierType.CONTROL_MASK))
    if line["type"].startswith("pad-button"):
        line["button"] = [event.pad_button.button]
    tool = event.get_device_tool()
    if tool:
        line.update(tool=tool.get_tool_type().value_nick, serial=tool.get_serial(), id=tool.get_hardware_id())
        for name in AXES:
            found, value = event.get_axis(getattr(Gdk.AxisUse, name.upper()))
            if found:
                line[name] = round(value, 2)
    print(json.dumps(line), file=log)
    Gtk.main_do_event(event)


style = Gtk.CssProvider()
style.load_from_data(b"window { background: white; } #red { background: red; } decoration { box-shadow: none; }")
Gtk.StyleContext.add_provider_for_screen(Gdk.Screen.get_default(), style, Gtk.STYLE_PROVIDER_PRIORITY_USER)

window = Gtk.Window(title="Events", decorated=False, default_width=400, default_height=300)
window.add_events(Gdk.EventMask.ALL_EVENTS_MASK & ~Gdk.EventMask.POINTER_MOTION_HINT_MASK)
window.show_all()
window.get_window().set_event_compression(False)

# GTK makes a subsurface of a popup that has a parent and is no menu.
patch = Gtk.Window(type=Gtk.WindowType.POPUP, name="red", transient_for=window, default_width=60, default_height=40)
patch.add_events(Gdk.EventMask.BUTTON_PRESS_MASK | Gdk.EventMask.BUTTON_RELEASE_MASK)
patch.move(200, 100)
patch.show()

Gdk.event_handler_set(report)
Gtk.main()
