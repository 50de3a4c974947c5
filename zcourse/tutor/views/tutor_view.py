"""What the tutor's views have in common."""

from pathlib import Path

from zcourse.widgets.assets import HELPER, Assets
from zcourse.widgets.view import View


class TutorView(View):
    """A view whose browser half is in this package's `static` folder."""

    assets = Assets("zcourse-tutor", Path(__file__).with_name("static"), HELPER)
