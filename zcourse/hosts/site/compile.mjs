// Run by Node while a site is built: only Pyodide's own Python can write the bytecode that it will load.
//   node compile.mjs PYODIDE FOLDER                  replaces each source under FOLDER with its bytecode
//   node compile.mjs PYODIDE FOLDER WHEELS MODULE…   then imports the modules, and prints all that this loaded
import { join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";

const [home, folder, wheels, ...modules] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(home, "pyodide.mjs")));
const pyodide = await loadPyodide({ indexURL: home, env: { PYTHONHASHSEED: "0", PYTHONNODEBUGRANGES: "1" } });
pyodide.mountNodeFS("/new", folder);
if (wheels) pyodide.mountNodeFS("/wheels", wheels);
pyodide.globals.set("modules", pyodide.toPy(modules));
pyodide.runPython(`
import importlib, json, marshal, os, sys, warnings
from importlib.util import MAGIC_NUMBER

warnings.simplefilter("ignore")
for root, _, names in os.walk("/new"):
    for path in (f"{root}/{name}" for name in names if name.endswith(".py")):
        with open(path, "rb") as source:
            # Docstrings would be much of the download, as would the columns of tracebacks.
            code = compile(source.read(), path.removeprefix("/new"), "exec", optimize=2)
        with open(f"{path}c", "wb") as compiled:
            compiled.write(MAGIC_NUMBER + bytes(12) + marshal.dumps(code))
        os.remove(path)
sys.dont_write_bytecode = True
sys.path += ["/new", "/wheels"]
for module in modules:
    importlib.import_module(module)
print(json.dumps(sorted(sys.modules)))
`);
