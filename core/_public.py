"""Where each name of ``reachbay.core.__all__`` lives."""

from reachbay.core.access.assessment import assess as assess
from reachbay.core.access.reach.survey import check_reach as check_reach
from reachbay.core.access.removal.plan import plan_removal as plan_removal
from reachbay.core.access.removal.survey import planned_repair as planned_repair
from reachbay.core.cad.export_file import export_cad as export_cad
from reachbay.core.cad.exporting.moves import part_moves as part_moves
from reachbay.core.cad.import_file import import_cad as import_cad
from reachbay.core.cost.estimate import estimate_cost as estimate_cost
from reachbay.core.errors import InputError as InputError
from reachbay.core.files.examples import load_example as load_example
from reachbay.core.files.importing.bay.importer import import_components as import_components
from reachbay.core.files.project_file import load_project as load_project
from reachbay.core.files.project_file import save_project as save_project
from reachbay.core.files.table_export import export_table as export_table
from reachbay.core.lifecycle.simulation import run_study as run_study
from reachbay.core.lifecycle.simulation import simulate_lifecycle as simulate_lifecycle
from reachbay.core.model.project import Project as Project
from reachbay.core.optimize.solve import optimize
from reachbay.core.optimize.solve import optimize_goals as optimize_goals
from reachbay.core.present.access.tables import score_table as score_table
from reachbay.core.running import Stopped as Stopped
from reachbay.core.worth.layouts import layout_worth as layout_worth

optimize_layout = optimize  # the name "optimize" is the package's
