"""The rpcd-verify explorer. Open a saved copy with ``marimo edit``."""

import marimo

app = marimo.App(width="medium", app_title="rpcd-verify explorer")

with app.setup:
    from collections.abc import Callable
    from html import escape
    from typing import Any

    import marimo as mo
    import numpy as np

    import proofs_check as rpcd

    SIZES = sorted({*range(2, 10), *(m * 10**k for k in range(1, 12) for m in (1, 2, 5)), 10**12})
    WEIGHTS = np.concatenate([[0.002, 0.01], np.arange(1, 20) / 20, [0.998]])
    COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7")  # safe for colour-blind readers


@app.function
def chart(
    title: str,
    axis: str,
    x: Any,
    curves: list[Any],
    marks: list[Any],
    log_x: bool = False,
    log_y: bool = False,
) -> str:
    """A line chart as SVG, which redraws fast enough for a slider.

    ``curves`` are (label, values, colour, dashed), and ``marks`` are points (x, y).
    """

    def scale(values: list[float], log: bool, start: int, end: int) -> tuple[Any, Any]:
        with np.errstate(all="ignore"):
            warp = np.log10 if log else np.asarray
            known = warp(np.asarray(values, dtype=float))
        known = known[np.isfinite(known)]
        low, high = (known.min(), known.max()) if known.size else (0, 1)
        pad = 0.04 * (high - low) if high - low > 1e-12 * abs(high) else abs(high) / 10 or 1
        low, high = low - pad, high + pad
        unit = 10 ** np.floor(np.log10((high - low) / 6))
        step = next(m * unit for m in (1, 2, 5, 10, 20) if (high - low) / (m * unit) <= 7)
        step = max(1, round(step)) if log else step
        ticks = np.arange(np.ceil(low / step), np.floor(high / step) + 1) * step + 0.0

        def place(value: Any) -> Any:
            with np.errstate(all="ignore"):
                return start + (warp(np.asarray(value, dtype=float)) - low) / (high - low) * (
                    end - start
                )

        labels = [f"1e{tick:.0f}" if log else f"{tick:.6g}" for tick in ticks]
        return place, zip(place(10**ticks if log else ticks), labels, strict=True)

    across, x_ticks = scale([*x, *(m[0] for m in marks)], log_x, 62, 452)
    heights = [*(y for curve in curves for y in curve[1]), *(m[1] for m in marks)]
    up, y_ticks = scale(heights, log_y, 250, 28)
    parts = [f'<text x="257" y="16" text-anchor="middle" font-weight="600">{escape(title)}</text>']
    for at, label in x_ticks:
        parts.append(f'<path d="M{at:.1f} 28V250" stroke="#8883"/>')
        parts.append(f'<text x="{at:.1f}" y="266" text-anchor="middle">{label}</text>')
    for at, label in y_ticks:
        parts.append(f'<path d="M62 {at:.1f}H452" stroke="#8883"/>')
        parts.append(f'<text x="57" y="{at + 4:.1f}" text-anchor="end">{label}</text>')
    parts.append(f'<text x="257" y="282" text-anchor="middle">{escape(axis)}</text>')
    for k, (label, values, colour, dashed) in enumerate(curves):
        pen = f'fill="none" stroke="{COLOURS[colour]}" stroke-width="2"'
        pen += ' stroke-dasharray="5 4"' * dashed
        path, drawing = "", False
        for a, b in zip(across(x), up(values), strict=True):
            path += f"{'L' if drawing else 'M'}{a:.1f} {b:.1f}" if np.isfinite(b) else ""
            drawing = np.isfinite(b)
        left, top = 40 + 215 * (k % 2), 298 + 16 * (k // 2)
        parts.append(f'<path d="{path}M{left} {top}h22" {pen}/>')
        parts.append(f'<text x="{left + 28}" y="{top + 4}">{escape(label[:28])}</text>')
    for a, b in ((across(a), up(b)) for a, b in marks):
        if np.isfinite(a + b):
            parts.append(f'<circle cx="{a:.1f}" cy="{b:.1f}" r="4.5"/>')
    frame = 'viewBox="0 0 460 330" font-size="13" fill="currentColor"'
    frame += ' style="flex:1 1 300px;max-width:460px"'
    return f'<svg {frame} role="img" aria-label="{escape(title)}">{"".join(parts)}</svg>'


@app.function
def side_by_side(*charts: str) -> mo.Html:
    return mo.Html(
        f'<div style="display:flex;flex-wrap:wrap;margin-top:1em">{"".join(charts)}</div>'
    )


@app.function
def plain(text: str) -> mo.Html:
    """Text that is never read as Markdown or HTML."""
    return mo.Html(f'<pre style="white-space:pre-wrap;overflow-wrap:anywhere">{escape(text)}</pre>')


@app.function
def guarded(build: Callable[[], mo.Html]) -> mo.Html:
    """Bad input shows its message where the result would be."""
    try:
        return build()
    except rpcd.InputError as error:
        return mo.callout(plain(str(error)), kind="danger")


@app.cell
def _():
    view = mo.ui.tabs(
        dict.fromkeys(["Limit of g", "Rates", "Expression", "Statement", "Claims"], "")
    )
    size = mo.ui.slider(steps=SIZES, value=10, label="n", show_value=True, full_width=True)
    weight = mo.ui.slider(0.01, 0.99, 0.01, value=0.5, label="t", show_value=True, full_width=True)
    expression = mo.ui.text("n*(E - 1 - g)", label="Expression (press Enter)", full_width=True)
    statement = mo.ui.text("s > 1.6", label="Statement (press Enter)", full_width=True)
    where = mo.ui.text(placeholder="n >= 3, t <= 1/2", label="Where", full_width=True)
    setting = mo.ui.dropdown(["family", "delta", "unit", "general"], "family", label="Setting")
    only_errata = mo.ui.checkbox(label="Errata only")
    mo.vstack([mo.md("# Randomness and permutations in coordinate descent"), view])
    return expression, only_errata, setting, size, statement, view, weight, where


@app.cell
def _(only_errata):
    _titles = {
        f"{name}: {title}": name
        for name, title in rpcd.list_claims(errata=only_errata.value).items()
    }
    _first = next(
        (title for title in _titles if title.startswith("lemma-4.2")), next(iter(_titles))
    )
    claim = mo.ui.dropdown(_titles, value=_first, searchable=True, label="Claim", full_width=True)
    return (claim,)


@app.cell
def _(claim, expression, only_errata, setting, statement, view, where):
    _controls = {
        "Expression": [expression],
        "Statement": [statement, where, setting],
        "Claims": [only_errata, claim],
    }
    mo.vstack(_controls.get(view.value, []))


@app.cell
def _(size, view, weight):
    _both = [size, weight]
    mo.vstack({"Limit of g": [size], "Rates": _both, "Expression": _both}.get(view.value, []))


@app.cell
def _():
    g_limit = rpcd.limit("g", "n->oo")
    g_gap, g_error = f"{g_limit.limit} - g", f"{g_limit.series} - g"
    g_curves = {text: rpcd.evaluate(text, SIZES) for text in ("g", g_limit.limit, g_gap, g_error)}
    return g_curves, g_error, g_gap, g_limit


@app.cell
def _(g_curves, g_error, g_gap, g_limit, size, view):
    mo.stop(view.value != "Limit of g")
    _n = int(size.value)
    _g, _series = (rpcd.evaluate(text, _n, digits=20) for text in ("g", g_limit.series))
    _gap, _error = (rpcd.evaluate(text, _n, digits=6) for text in (g_gap, g_error))
    mo.vstack(
        [
            mo.md(
                "As diagonal dominance fades, random permutations need $g(n)$ times fewer epochs "
                "than sampling with replacement.\n\n"
                f"$$g(n) = {rpcd.latex(g_limit.series)} + \\cdots$$\n\n"
                f"| g({_n:,}) | gap to e − 1 | series | its error |\n|---|---|---|---|\n"
                f"| {_g} | {_gap} | {_series} | {_error} |"
            ),
            side_by_side(
                chart(
                    "g(n) approaches e − 1",
                    "n",
                    SIZES,
                    [
                        ("g(n)", g_curves["g"], 0, False),
                        ("e − 1", g_curves[g_limit.limit], 1, True),
                    ],
                    [(_n, float(_g))],
                    log_x=True,
                ),
                chart(
                    "How far off",
                    "n",
                    SIZES,
                    [
                        ("e − 1 − g(n)", g_curves[g_gap], 0, False),
                        ("series − g(n)", g_curves[g_error], 2, False),
                    ],
                    [(_n, float(_gap)), (_n, float(_error))],
                    log_x=True,
                    log_y=True,
                ),
            ),
        ]
    )


@app.cell
def _(size, view):
    mo.stop(view.value != "Rates")
    panels = {
        "Speed-up of RPCD over RCD": [("s", 0, False), ("s_tilde", 1, True)],
        "Mean iterate: rate per epoch": [
            ("rho_ccd", 2, False),
            ("rho_rpcd", 0, False),
            ("rho_rcd", 1, False),
        ],
        "Mean square: exact rates, and bounds": [
            ("ms_rpcd", 0, False),
            ("norm_S", 0, True),
            ("ms_rcd", 1, False),
            ("norm_Q^n", 1, True),
        ],
    }
    rates = {
        title: [(name, rpcd.evaluate(name, size.value, WEIGHTS), *pen) for name, *pen in curves]
        for title, curves in panels.items()
    }
    return (rates,)


@app.cell
def _(rates, size, weight):
    _t = round(weight.value, 2)
    _at = {
        c[0]: rpcd.evaluate(c[0], size.value, [_t])[0] for curves in rates.values() for c in curves
    }
    mo.vstack(
        [
            mo.md(
                "\n".join(
                    [
                        f"| {' | '.join(f'`{name}`' for name in _at)} |",
                        "|---" * len(_at) + "|",
                        f"| {' | '.join(f'{value:.6f}' for value in _at.values())} |",
                    ]
                )
            ),
            side_by_side(
                *(
                    chart(title, "t", WEIGHTS, curves, [(_t, _at[curve[0]]) for curve in curves])
                    for title, curves in rates.items()
                )
            ),
        ]
    )


@app.cell
def _(expression, size, view, weight):
    mo.stop(view.value != "Expression")

    def _values() -> mo.Html:
        text, n, t = expression.value, int(size.value), round(weight.value, 2)
        value, latex = rpcd.evaluate(text, n, t), rpcd.latex(text, formulas=False)
        if isinstance(value, rpcd.MatrixValue):
            return plain(repr(value))
        y = float(value) if value.text else 0
        in_n, in_t = rpcd.evaluate(text, SIZES, t), rpcd.evaluate(text, n, WEIGHTS)
        return mo.vstack(
            [
                mo.md(f"$${latex}$$\n\n```latex\n{latex}\n```"),
                plain(f"At n = {n}, t = {t}: {value}"),
                side_by_side(
                    chart(
                        f"At t = {t}", "n", SIZES, [(text, in_n, 0, False)], [(n, y)], log_x=True
                    ),
                    chart(f"At n = {n:,}", "t", WEIGHTS, [(text, in_t, 0, False)], [(t, y)]),
                ),
            ]
        )

    guarded(_values)


@app.cell
def _(expression, view):
    mo.stop(view.value != "Expression")

    def _limit(approach: str) -> mo.Html | None:
        try:
            found = rpcd.limit(expression.value, approach, order=0)
        except rpcd.InputError:
            return None  # the message is shown above, or there is no value near that end
        if not (found.confirmed and found.limit):
            return plain(f"{approach}: {found.note}")
        arrow = approach.replace("->", r" \to ").replace("oo", r"\infty")
        value = (
            found.limit.replace("oo", r"\infty")
            if "oo" in found.limit
            else rpcd.latex(found.limit, formulas=False)
        )
        tends = mo.md(f"As ${arrow}$ it tends to $\\displaystyle {value}$.")
        return mo.vstack([tends, plain(found.note)], gap=0)

    mo.vstack([item for item in map(_limit, ("n->oo", "t->0", "t->1")) if item])


@app.cell
def _(setting, statement, view, where):
    mo.stop(view.value != "Statement")

    def _verdict() -> mo.Html:
        with mo.status.spinner("Searching for a proof"):
            outcome = rpcd.prove(statement.value, where.value, setting=setting.value, timeout=15)
        kind: Any = {"proved": "success", "refuted": "danger"}.get(outcome.verdict, "warn")
        shown: list[mo.Html] = [mo.callout(plain(repr(outcome)), kind=kind)]
        if isinstance(outcome.counterexample, tuple):
            n, t = outcome.counterexample
            ts = sorted({*WEIGHTS, *([float(t)] if 0 < float(t) < 1 else [])})
            ns = sorted({*SIZES, min(n, 10**300)})
            marks = [float(rpcd.evaluate(side, n, t).text or 0) for side in outcome.sides]

            def panel(
                title: str, axis: str, x: list[float], at: float, sizes: Any, weights: Any
            ) -> str:
                curves = [
                    (s, rpcd.evaluate(s, sizes, weights), k, k == 1)
                    for k, s in enumerate(outcome.sides)
                ]
                return chart(title, axis, x, curves, [(at, y) for y in marks], log_x=axis == "n")

            shown.append(
                side_by_side(
                    panel("The counterexample, along t", "t", ts, float(t), n, ts),
                    panel(
                        "The counterexample, along n",
                        "n",
                        [*map(float, ns)],
                        float(min(n, 10**300)),
                        ns,
                        t,
                    ),
                )
            )
        return mo.vstack(shown)

    guarded(_verdict)


@app.cell
def _(claim, view):
    mo.stop(view.value != "Claims" or claim.value is None)
    with mo.status.spinner("Checking the claim, and all that it uses"):
        _result = rpcd.show(claim.value)
    _details = {
        "Domain": _result.domain,
        "Reading": _result.reading,
        "Evidence": "\n".join(f"{link['verdict']}: {link['evidence']}" for link in _result.links),
        "Remark": _result.remark,
        "Consequences": "\n".join(_result.consequences),
        "Uses": ", ".join(_result.uses),
    }
    mo.vstack(
        [
            mo.md(f"**{_result.verdict}** ({_result.place})\n\n$${_result.latex()}$$"),
            *(
                mo.Html(f"<p><b>{k}.</b> {escape(v).replace(chr(10), '<br>')}</p>")
                for k, v in _details.items()
                if v
            ),
        ]
    )


if __name__ == "__main__":
    app.run()
