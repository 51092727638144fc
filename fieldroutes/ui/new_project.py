"""What a new project starts with. A project that was saved before keeps its own settings."""

from __future__ import annotations

from fieldroutes import store
from fieldroutes.model.settings import Mode, Settings
from fieldroutes.ui import lunch, tab

SETTINGS = Settings(shift="09:00-18:00", days="mon-fri", balance="time")
LUNCH_MINUTES = 45
STATE = "mode-chosen"  # the mode that we chose; absent once the user has chosen one


def start(name: str) -> None:
    tab.switch_to(store.create_project(name))
    tab.save(settings=SETTINGS, states={lunch.STATE: LUNCH_MINUTES, STATE: SETTINGS.mode})


def is_new() -> bool:
    return not tab.project().plans()


def chosen_mode() -> Mode | None:
    return tab.project().state(STATE)


def suit_mode() -> None:
    """The mode follows the list until the user picks one or makes a plan."""
    from fieldroutes.planning.advice import suitable_mode

    shops, was = tab.project().shops, chosen_mode()
    if was is None or shops is None:
        return
    if tab.project().settings.mode != was or not is_new():
        tab.save(states={STATE: None})
    elif (mode := tab.memo("mode", shops, lambda: suitable_mode(shops))) != was:
        tab.change_settings(mode=mode)
        tab.save(states={STATE: mode})
        tab.reset_widgets()
