"""JupyterHub for a class: each member of the group `studenti` gets a copy of the course in their home folder."""

import sys

c = get_config()  # noqa: F821

c.PAMAuthenticator.allowed_groups = {"studenti"}
c.Spawner.cmd = [sys.executable, "-m", "zcourse", "lab"]
