"""Try docs/jupyterhub_config.py on loopback with two accounts, and measure each student's memory.

    python -m benchmarks.hub ENVIRONMENT

Run it as root on a machine that can be thrown away: it makes two local accounts and removes them afterwards.
ENVIRONMENT is a virtual environment that every user can read, set up as docs/server.md says.
"""

import os
import secrets
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from tests.browser.lab import chromium, free_port, new_page

ACCOUNTS = ("zcourse-prova1", "zcourse-prova2")


def study(browser, address, account, password):
    page = new_page(browser)
    page.goto(f"{address}/hub/login")
    page.fill("#username_input", account)
    page.fill("#password_input", password)
    page.click("#login_submit")
    page.get_by_role("heading", name="Benvenuto").wait_for(timeout=180_000)
    page.locator("a[href*='06_poli']").first.click()
    page.get_by_role("heading", name="Poli e andamento").wait_for()
    page.wait_for_timeout(8000)
    page.locator(".lm-MenuBar-item").nth(3).click()
    page.locator(".lm-Menu [data-command='runmenu:run-all']").click()
    page.locator(".zc-handle[data-name=pole]").press("ArrowDown")
    page.locator(".zc-demo[data-turn='1']").wait_for()
    assert Path(f"~{account}/corso-zeta/notebooks/06_poli_e_tempo.ipynb").expanduser().owner() == account


def main(environment):
    password, ports, made = secrets.token_hex(12), [free_port() for _ in range(3)], []
    flags = [
        "--ip=127.0.0.1",
        f"--port={ports[0]}",
        f"--JupyterHub.hub_port={ports[1]}",
        f"--ConfigurableHTTPProxy.api_url=http://127.0.0.1:{ports[2]}",
    ]
    config = Path(__file__).resolve().parents[1] / "docs/jupyterhub_config.py"
    subprocess.run(["groupadd", "studenti"], check=True)
    try:
        for account in ACCOUNTS:
            subprocess.run(["useradd", "--create-home", "--groups", "studenti", account], check=True)
            made.append(account)
            subprocess.run(["chpasswd"], input=f"{account}:{password}", text=True, check=True)
        with tempfile.TemporaryDirectory() as folder, chromium() as browser:
            path = {"PATH": f"{environment}/bin:{os.environ['PATH']}"}
            hub = subprocess.Popen(
                [f"{environment}/bin/jupyterhub", "-f", config, "--log-level=WARN", *flags],
                cwd=folder,
                env=os.environ | path,
            )
            try:
                time.sleep(10)
                for account in ACCOUNTS:
                    study(browser, f"http://127.0.0.1:{ports[0]}", account, password)
                for account in ACCOUNTS:
                    own = [each for each in psutil.process_iter() if each.username() == account]
                    sizes = [round(each.memory_full_info().pss / 2**20) for each in own]
                    print(f"{account}: own copy, live demo, {sum(sizes)} MB in processes of {sizes} MB")
            finally:
                hub.terminate()
                hub.wait(60)
    finally:
        for account in made:
            subprocess.run(["userdel", "--force", "--remove", account], check=False, stderr=subprocess.DEVNULL)
        subprocess.run(["groupdel", "studenti"], check=False)


if __name__ == "__main__":
    main(sys.argv[1])
