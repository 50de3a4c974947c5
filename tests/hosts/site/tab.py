"""A browser tab without the browser: it asks a native host what the page would, and keeps each exchange."""

import base64
import json

from zcourse.hosts.site.host import Host
from zcourse.tutor.notebook.cells import Template
from zcourse.tutor.notebook.worksheets import worksheet


class Tab:
    def __init__(self, files=None, solutions=True, assigned=()):
        notebooks = {sheet.id: worksheet(sheet, solved=False, embedded=True).as_json() for sheet in assigned}
        self.host = Host({"solutions": solutions, "assigned": notebooks})
        self.files, self.sent, self.exchanges = dict(files or {}), {}, []

    def ask(self, action, *arguments):
        changed = {name: text for name, text in self.files.items() if self.sent.get(name) != text}
        request = json.dumps({"action": action, "arguments": arguments, "files": changed})
        reply = json.loads(self.host.handle(request))
        self.exchanges.append((request, reply))
        self.files |= reply["written"]
        self.sent = dict(self.files)
        for view, state in reply["states"].items():
            self.states[int(view)] = state
        return reply

    def open(self, page, kind="sheet", argument=None):
        self.page, self.views, self.states = page, [], {}
        self.ask("open", page)
        return self.mount(kind, argument)

    def mount(self, kind, argument):
        """The first view."""
        result = self.ask("mount", kind, argument)["result"]
        self.blank, self.html = result["blank"], "".join(each.get("html", "") for each in result["blocks"])
        views = [each for each in result["blocks"] if "view" in each]
        self.views += views
        self.states |= {each["view"]: each["state"] for each in views}
        return views[0]

    def state(self, view):
        return self.states[view["view"]]

    def post(self, view, *events):
        reply = self.ask("events", view["view"], events)
        for message in (each["message"] for each in reply["messages"] if "rewrite" in each["message"]):
            self.rewrite(dict(message["rewrite"]))
            self.open(self.page)
        return reply

    def rewrite(self, edits):
        notebook = json.loads(self.files.get(self.page, self.blank))
        for cell in notebook["cells"]:
            cell["source"] = edits.get(cell["source"], cell["source"])
        self.files[self.page] = json.dumps(notebook)

    def box(self, key):
        return next(each for each in self.views if each["state"].get("title", "").endswith(f"esercizio {key}"))

    def answer(self, key, texts):
        """Type in a box and check; return each part's status."""
        box = self.box(key)
        cell, now = box["state"]["cell"], json.loads(self.files.get(self.page, self.blank))["cells"][box["cell"]]
        self.rewrite({now["source"]: Template(cell["pieces"], cell["slots"]).filled(texts)})
        self.post(
            box, *({"kind": "type", "name": name, "value": text} for name, text in texts.items()), {"kind": "check"}
        )
        return [part["status"] for part in self.state(box)["parts"]]

    def download(self):
        [message] = self.post(self.views[-1], {"kind": "download"})["messages"]
        return base64.b64decode(message["buffers"][0])

    def load(self, data):
        return self.ask("load", base64.b64encode(data).decode())
