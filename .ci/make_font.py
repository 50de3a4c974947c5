"""Cut the course's maths font out of Latin Modern Math: python .ci/make_font.py latinmodern-math.otf

Every feedback page carries a copy, so it keeps only the signs that a course on signals may need.
"""

import sys
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

TARGET = Path(__file__).resolve().parents[1] / "zcourse/tutor/font/math.woff2"
NAMES = dict.fromkeys([1, 3, 4, 16], "zcourse Math") | {6: "zcourseMath"}
RANGES = [
    (0x20, 0x7E),  # ASCII
    (0x1D434, 0x1D467),  # Italic Latin letters, which a browser puts in place of a variable's name
    (0x1D6FC, 0x1D714),  # Italic Greek letters
]
SIGNS = (
    "\xa0àèéìòùÈ°ℎ𝜕𝜖𝜗𝜙ΓΔΘΛΠΣΦΨΩ𝛤𝛥𝛩𝛬𝛱𝛴𝛷𝛹𝛺ℓ𝒵ℒℱℂℕℝℤℜℑ"
    "±∓·⋅×÷−∗⊛∘∞∠∅∀∃∈∉∩∪⊂⊆⊃⊇∖≈≠≡≤≥≪≫∼∝∎…⋯⋮′″"
    "↑→←↔⇒⇔↦⟶⟷⟹⟺√∑∏∫∮∣‖⌊⌋⌈⌉⟨⟩⏟―¯‾\u0302\u0303\u0305\u0332"
)

font = TTFont(sys.argv[1], recalcTimestamp=False)
cutter = subset.Subsetter(subset.Options(layout_features=[], hinting=False, desubroutinize=True))
cutter.populate(unicodes=[code for first, last in RANGES for code in range(first, last + 1)], text=SIGNS)
cutter.subset(font)  # Keeps the MATH table, with the larger sizes and the pieces of each sign that stretches.
for record in font["name"].names:  # The licence asks a derived font to change its name.
    record.string = NAMES.get(record.nameID, record.string)
outlines = font["CFF "].cff
outlines.fontNames, outlines[0].FullName, outlines[0].FamilyName = [NAMES[6]], NAMES[4], NAMES[1]
font.flavor = "woff2"
font.save(TARGET)
print(f"{len(font.getGlyphOrder())} glyphs, {TARGET.stat().st_size} bytes")
