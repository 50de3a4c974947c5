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
    page.get_by_label("La tua matricola").fill("123456", timeout=180_000)
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Esercizi: 6.").click()
    page.get_by_role("textbox", name="x(n)").first.fill("δ(n+9)")
    page.keyboard.press("Enter")
    page.get_by_text("Sbagliata.").wait_for()
    page.get_by_role("link", name="Lezione", exact=True).click()
    page.locator(".zc-handle[data-name=pole]").press("ArrowDown")
    page.locator(".zc-demo[data-turn='1']").wait_for()
    sheet = Path(f"~{account}/corso-zeta/exercises/06_poli_e_tempo.ipynb").expanduser()
    assert sheet.owner() == account
    assert all(text in sheet.read_text(encoding="utf-8") for text in ("123456", "δ(n+9)"))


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
                    print(f"{account}: own copy, saved answer, live demo, {sum(sizes)} MB in processes of {sizes} MB")
            finally:
                hub.terminate()
                hub.wait(60)
    finally:
        for account in made:
            subprocess.run(["userdel", "--force", "--remove", account], check=False, stderr=subprocess.DEVNULL)
        subprocess.run(["groupdel", "studenti"], check=False)


if __name__ == "__main__":
    main(sys.argv[1])
