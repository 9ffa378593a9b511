"""A GTK 3 window with a title bar and the menu Pen > Size > Small, Medium, Large. It prints the item that is chosen."""
import gi

gi.require_version("Gtk", "3.0")
from gi.repository import Gtk


def item(label, *children):
    made = Gtk.MenuItem(label=label)
    if children:
        made.set_submenu(Gtk.Menu())
        for child in children:
            made.get_submenu().append(child)
    else:
        made.connect("activate", lambda _: print("chose", label, flush=True))
    return made


bar = Gtk.MenuBar(valign=Gtk.Align.START)
bar.append(item("Pen", item("Reset"), item("Size", item("Small"), item("Medium"), item("Large"))))
window = Gtk.Window(title="Menus", default_width=400, default_height=300)
window.add(bar)
window.show_all()
Gtk.main()
