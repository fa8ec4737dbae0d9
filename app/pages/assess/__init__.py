from reachbay.app.pages.workspace import Context, Workspace


def build(context: Context) -> Workspace:
    return Workspace()
