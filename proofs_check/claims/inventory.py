"""The parts of the paper, by line of its LaTeX source (arXiv 1803.08200)."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Item:
    """A section, a numbered environment or a display. ``name`` is empty if it prints none."""

    first: int
    last: int
    name: str = ""
    label: str = ""

    def __contains__(self, line: int) -> bool:
        return self.first <= line <= self.last


SECTIONS = (
    Item(95, 137, "1", "sec:main"),
    Item(138, 198, "2.1", "sec:prelim"),
    Item(199, 260, "2.2", "ssec:rate_criteria"),
    Item(261, 321, "3", "sec:prior"),
    Item(322, 331, "4", "sec:4"),
    Item(332, 451, "4.1", "ssec:lyapunov1"),
    Item(452, 518, "4.2", "ssec:lyapunov2and3"),
    Item(519, 567, "5", "sec:experiments"),
    Item(576, 590, "A", "app:lemm-gamma-proof"),
    Item(591, 683, "B"),
    Item(684, 705, "C", "app:ccd"),
    Item(706, 737, "D", "app:rcd-bound"),
    Item(738, 837, "E", "app:pot6"),
)

ENVIRONMENTS = (
    Item(257, 259, "Remark 2.1"),
    Item(270, 275, "Theorem 3.1", "theo-oswald"),
    Item(289, 301, "Theorem 3.2", "prop: slower, iterates"),
    Item(305, 314, "Theorem 3.3", "thm-rpcd-ima"),
    Item(358, 367, "Lemma 4.1", "lem:wright_lemma"),
    Item(375, 378, "Lemma 4.2", "lemm-gamma"),
    Item(415, 425, "Proposition 4.3", "thm-monotonic-rpcd-speedup"),
    Item(427, 438, "Figure 1", "fig:s"),
    Item(444, 450, "Proposition 4.4", "thm:ccd"),
    Item(459, 468, "Proposition 4.5", "lemma-rcd-upper bound"),
    Item(470, 480, "Figure 2"),
    Item(482, 486, "Remark 4.6"),
    Item(490, 499, "Proposition 4.7", "theo-subopt-rpcd"),
    Item(501, 511, "Figure 3"),
    Item(522, 549, "Figure 4", "fig:worst"),
    Item(551, 566, "Figure 5", "fig:random"),
    Item(585, 586, "Lemma A.1", "lem-sum-rule"),
)

EQUATIONS = (
    Item(97, 99, "(1)", "eq:f"),
    Item(140, 142, "(2)", "eq:obj1"),
    Item(144, 147, "(3)", "def-muL"),
    Item(154, 156, "(4)", "eq:cd-exact"),
    Item(164, 166, "(5)", "eq:ccd"),
    Item(170, 172, "(6)", "eq:split"),
    Item(174, 176, "(7)", "eq:ccd-pi"),
    Item(180, 182, "(8)", "eq:rcd-definition"),
    Item(184, 186, "(9)", "eq:Brcd"),
    Item(190, 192, "(10)", "eq:rpcd"),
    Item(194, 196, "(11)", "eq:Brpcd"),
    Item(220, 222, "(12)", "eq:rmk1"),
    Item(263, 265, "(13)", "eq:unit-diag"),
    Item(272, 274, "(14)", "eq:oswald_rpcd"),
    Item(278, 280, "(15)", "eq:rcd.rate.R"),
    Item(284, 286, "(16)", "eq:Ainvariant"),
    Item(295, 300, "(17)", "ite, compare CD with others"),
    Item(307, 309, "(18)"),
    Item(311, 313, "(19)"),
    Item(317, 319, "(20)", "eq:Ainvariant-generalized"),
    Item(324, 326, "(21)", "def-An"),
    Item(328, 329, "(22)", "eq:t-definition"),
    Item(336, 338, "(23)", "eq:CCDEqualsCCDpi"),
    Item(348, 350, "(24)", "eqn-gamma-inv"),
    Item(364, 366, "(25)", "eq:wright-lemma"),
    Item(370, 372, "(26)", "eq:expected-gamma-inverse-matrix"),
    Item(396, 398, "(27)", "eq-rho-RPCD"),
    Item(410, 412, "(28)", "eq:s-definition"),
    Item(446, 448, "(29)"),
    Item(454, 456, "(30)", "eq:mu-definition"),
    Item(461, 463, "(31)", "eq:upper bound-rcd norm square"),
    Item(465, 467, "(32)", "eq:upper bound-rcd subopt"),
    Item(492, 494, "(33)", "eq:upper bound-rpcd norm square"),
    Item(496, 498, "(34)", "eq:rpcd-f-upper-bound"),
    Item(601, 603, "(35)", "eq:prop1-step1"),
    Item(617, 619, "(36)", "eq:prop1-step2"),
    Item(629, 635, "(37)", "def-g-lower-bound"),
    Item(637, 637, "(38)", "def-z"),
    Item(639, 640, "(39)", "def-y-bar"),
    Item(642, 645, "(40)", "def-z-upper-bound"),
    Item(650, 652, "(41)", "ineq-to-prove"),
    Item(690, 692, "(42)", "eq:ccd_req"),
    Item(718, 720, "(43)", "eq-example-rcd-decay"),
    Item(722, 725, "(44)", "eq-Q-norm"),
    Item(752, 754, "(45)", "eq:expected iterate square for rpcd"),
    Item(760, 762, "(46)", "eq:rho-S"),
    Item(764, 769, "(47)", "eq-ccd iter matrix for ex"),
    Item(775, 777, "(48)", "eq-rowsum"),
    Item(795, 797, "(49)", "eq:norm-G"),
    Item(800, 802, "(50)", "eq:app6-step1"),
    Item(815, 817, "(51)", "eq:app6-step2"),
    Item(819, 823, "(52)", "eq:app6-step3"),
)

#: Parts of one numbered equation.
SUBEQUATIONS = (Item(297, 297, "(17a)", "compare CD with RCD, coro"), Item(298, 298, "(17b)"))

_UNNUMBERED = (
    (160, 162), (201, 205), (211, 213), (215, 217), (226, 228), (232, 235), (237, 240),
    (244, 248), (250, 252), (291, 293), (340, 342), (344, 346), (352, 355), (360, 362),
    (376, 376), (381, 383), (385, 387), (389, 394), (402, 404), (406, 408), (421, 423),
    (484, 484), (514, 516), (578, 582), (585, 585), (593, 595), (597, 599), (605, 607),
    (609, 611), (613, 615), (621, 623), (625, 627), (647, 648), (666, 668), (670, 672),
    (674, 676), (678, 680), (686, 688), (694, 699), (701, 703), (708, 710), (712, 716),
    (727, 734), (740, 742), (744, 746), (748, 750), (756, 758), (771, 773), (779, 781),
    (786, 793), (804, 813), (825, 827), (829, 835),
)  # fmt: skip
DISPLAYS = tuple(Item(first, last) for first, last in _UNNUMBERED)

#: Lines that define something and assert nothing.
DEFINITIONS = {
    97: "the problem of minimising f",
    140: "the objective f",
    144: "the extreme eigenvalues μ and L",
    170: "the splitting of the permuted matrix",
    184: "the expected iteration matrix of RCD",
    194: "the expected epoch matrix of RPCD",
    201: "the three improvement sequences",
    263: "the assumption of a unit diagonal",
    291: "the relative error that Theorem 3.2 counts epochs for",
    317: "Lee and Wright's larger family, of which nothing is asserted",
    625: "the lines q₀ and q₁",
}


def items_at(lines: tuple[int, ...]) -> list[Item]:
    return [
        item
        for item in (*ENVIRONMENTS, *EQUATIONS, *SUBEQUATIONS, *DISPLAYS)
        if any(x in item for x in lines)
    ]


def section_of(lines: tuple[int, ...]) -> Item | None:
    return next((section for section in SECTIONS if lines and lines[0] in section), None)


def heading_of(section: Item) -> str:
    return f"{'Appendix' if section.name.isalpha() else 'Section'} {section.name}"


def place_of(lines: tuple[int, ...]) -> str:
    """Where a reader of the printed paper finds these lines."""
    section = section_of(lines)
    if section is None:
        return "beyond the paper"
    names = [item.name for item in items_at(lines[:1]) if item.name]
    if names and names[0][0] != "(":
        return " ".join(dict.fromkeys([names[0], *names[1:][-1:]]))
    heading = heading_of(section)
    if names:
        return f"{heading} {names[0]}"
    earlier = [
        item.name for item in EQUATIONS if section.first <= item.first and item.last < lines[0]
    ]
    return f"{heading}, after {earlier[-1]}" if earlier else heading
