"""The panels in which a planner types: tables, the site, the RPM and the inspector."""

from flpdesigner.gui.panels.building import BuildingPanel
from flpdesigner.gui.panels.demand.products import ProductsPanel
from flpdesigner.gui.panels.departments import DepartmentsPanel
from flpdesigner.gui.panels.flows import FlowsPanel
from flpdesigner.gui.panels.panel import finish_typing
from flpdesigner.gui.panels.relations import RelationsPanel
from flpdesigner.gui.panels.rules import RulesPanel
from flpdesigner.gui.panels.selection import SelectionPanel
from flpdesigner.gui.panels.site import SitePanel

__all__ = [
    "BuildingPanel",
    "DepartmentsPanel",
    "FlowsPanel",
    "ProductsPanel",
    "RelationsPanel",
    "RulesPanel",
    "SelectionPanel",
    "SitePanel",
    "finish_typing",
]
