import sys
from pathlib import Path


def main() -> int:
    a = sys.argv[1:]
    from zcourse.classroom import launch, notebooks

    if a[0] == "lab":
        launch.launch(launch.prepare(Path(a[1])), a[2:])
    if a[0] == "present":
        f = launch.prepare(Path(a[2]))
        launch.launch(f, a[3:], launch.find_lesson(a[1], f))
    if a[0] == "build":
        for p in a[1:]:
            notebooks.rebuild(Path(p))
    return 0
