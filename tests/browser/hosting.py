"""A plain file host for an exported site: under a sub-path, with no compression and no header of its own."""

import threading
from contextlib import contextmanager
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

PLACE = "/~docente/corso%20zeta/"
# What would scroll sideways on a phone, or is too small to read.
SIDEWAYS = """() => {
  for (const each of document.querySelectorAll('details')) each.open = true;
  const scrolls = (each) => each.clientWidth && each.scrollWidth > each.clientWidth + 2;
  const tiny = (each) => each.checkVisibility() && parseFloat(getComputedStyle(each).fontSize) < 10.5;
  const named = (each) => each.querySelector('[alttext]')?.getAttribute('alttext') ?? each.textContent;
  const all = (css) => [...document.querySelectorAll(css)];
  return [...all('html, main, .block, p, pre, table').filter(scrolls), ...all('.zc-long').filter(tiny)]
    .map((each) => `${each.tagName}: ${named(each).slice(0, 100)}`);
}"""


@contextmanager
def hosted(folder):
    """The server, with its `address` and the name and size of each file `sent`. While `is_down` it answers nothing."""

    class Files(SimpleHTTPRequestHandler):
        def handle(self):
            if not server.is_down:
                super().handle()

        def translate_path(self, path):
            self.directory = str(folder)
            return super().translate_path(path.removeprefix(PLACE[:-1]) if path.startswith(PLACE) else "/outside")

        def copyfile(self, source, target):
            server.sent.append((self.path.removeprefix(PLACE), len(data := source.read())))
            target.write(data)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Files) as server:
        server.address, server.sent, server.is_down = f"http://127.0.0.1:{server.server_port}{PLACE}", [], False
        server.handle_error = lambda *_: None  # A browser that leaves a page drops its downloads.
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def awake(page):
    page.wait_for_selector("html:is([data-zcourse=awake], [data-zcourse=failed])", state="attached")
    assert page.locator("html").get_attribute("data-zcourse") == "awake"
    return page
