from flpdesigner.solvers import kernel_groups, waiting
from flpdesigner.solvers.compiled import background


def hold_back(monkeypatch, *groups):
    """The groups seem to be compiling, until the test sets `loaded` on the loader returned."""
    loader, start = background.Loader(), kernel_groups.start_loading
    loader.looked.set()
    held = {kernel_groups.GROUPS[group].module for group in groups}
    monkeypatch.setattr(kernel_groups, "start_loading", lambda m: loader if m in held else start(m))
    monkeypatch.setattr(waiting, "_did_without", [])
    return loader
