from flpdesigner.solvers import Notice, kernel_groups
from flpdesigner.solvers.waiting import WAITING
from tests.gui.driving import wait_until_idle
from tests.solvers.compiling import hold_back


def test_the_status_bar_says_so_while_the_projects_kernels_compile(window, monkeypatch):
    loader = hold_back(monkeypatch, *kernel_groups.GROUPS)
    window.status.prepare_kernels()
    assert window.status.compiling.isVisible()
    loader.loaded.set()
    window.status.prepare_kernels()
    assert not window.status.compiling.isVisible()
    window.status._kernel_watch.stop()  # It would go on to load the real ones.


def test_the_clock_stands_while_waiting_and_a_stand_in_says_so(qtbot, window, puppet, shop, better):
    window.commands["optimise"].trigger()
    puppet.send(Notice(WAITING))
    qtbot.waitUntil(lambda: WAITING in window.status.hint.text())
    assert window.solving.task.search_seconds == 0
    puppet.find(shop, better)
    puppet.end(shop, better, stand_in=True)
    wait_until_idle(qtbot, window)
    assert window.status.currentMessage().endswith("another search may do better.")
