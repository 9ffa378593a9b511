"""A GTK 3 program that prints each thing it gets as a line of JSON. With --splash, a splash screen comes first."""
import json
import sys

import gi

gi.require_version("Gdk", "3.0")
gi.require_version("Gtk", "3.0")
from gi.repository import Gdk, GLib, Gtk

AXES = {"pressure": Gdk.AxisUse.PRESSURE, "xtilt": Gdk.AxisUse.XTILT, "ytilt": Gdk.AxisUse.YTILT, "wheel": Gdk.AxisUse.WHEEL}


def report(what, **fields):
    print(json.dumps({"what": what, **fields}), flush=True)


def on_pointer(_widget, event, what):
    tool = event.get_device_tool()
    report(
        what,
        x=event.x,
        y=event.y,
        button=event.get_button()[1],
        source=event.get_source_device().get_source().value_nick,
        serial=tool and tool.get_serial(),
        **{name: event.get_axis(use) for name, use in AXES.items()},
    )


def show_dialog(_button):
    dialog = Gtk.Dialog(title="Rename layer", transient_for=window)
    entry = Gtk.Entry()
    dialog.get_content_area().add(entry)
    dialog.add_button("Apply", Gtk.ResponseType.OK)
    dialog.connect("response", lambda *_: (report("renamed", text=entry.get_text()), dialog.destroy()))
    dialog.show_all()


canvas = Gtk.DrawingArea(expand=True)
canvas.add_events(Gdk.EventMask.POINTER_MOTION_MASK | Gdk.EventMask.BUTTON_PRESS_MASK | Gdk.EventMask.BUTTON_RELEASE_MASK)
for signal, what in [("motion-notify", "move"), ("button-press", "down"), ("button-release", "up")]:
    canvas.connect(f"{signal}-event", on_pointer, what)
button = Gtk.Button(label="Rename")
button.connect("clicked", show_dialog)
column = Gtk.Box(orientation=Gtk.Orientation.VERTICAL)
column.add(canvas)
column.add(button)
window = Gtk.Window(title="Probe", default_width=400, default_height=300)
window.add(column)
window.connect("key-press-event", lambda _, event: event.keyval != Gdk.KEY_Control_L and report(
    "key", name=Gtk.accelerator_name(event.keyval, event.state)))

if "--splash" in sys.argv:
    splash = Gtk.Window(title="Loading", type_hint=Gdk.WindowTypeHint.SPLASHSCREEN, default_width=500, default_height=350)
    splash.show()
    GLib.timeout_add(1500, lambda: (window.show_all(), splash.destroy()) and False)
else:
    window.show_all()
Gtk.main()
